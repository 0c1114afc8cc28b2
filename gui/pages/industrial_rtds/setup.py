"""The Set-up tab: the sensors' type, the tests that are due, the temperatures and the equipment."""

from collections.abc import Mapping

from msgspec import structs
from PySide6.QtWidgets import QWidget

from tripoint.devices.rtd_run import reference_channel_key
from tripoint.engine.job import Job
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.boiling import NORMAL
from tripoint.engine.thermometry.rtd import setup as rules
from tripoint.engine.thermometry.rtd.classes import LIMIT_SETS, families_of
from tripoint.engine.thermometry.rtd.curves import SCALES
from tripoint.engine.thermometry.rtd.references import BAROMETER_KEYS, SITE_KEYS, THERMOMETER_KINDS, references_for
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, column, fill, label, scrolling
from tripoint.gui.widgets.fields import CheckField, ChoiceField, NumberField
from tripoint.records.site import load_site

_EQUIPMENT = ("bridge", "compensator", "resistor", *THERMOMETER_KINDS, "barometer", "megohmmeter", "strength_tester")
_DEFAULTS = {
    "r0_ohm": "100",
    "method": "bridge",
    "current_ma": "1",
    "cycles": "2",
    "measurements": "2",
    "hot_insulation": "yes",
}
KINDS = tuple(
    JobKind(procedure, "rtd_batch", (*_EQUIPMENT, "furnace", "cell"), _DEFAULTS, serial_title=mark("Name of the batch"))
    for procedure in LIMIT_SETS.values()
)


def _choice(options: Mapping[str, str]) -> ChoiceField:
    return ChoiceField({key: tr(text) for key, text in options.items()})


class SetupTab(QWidget):
    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self.sensors, self.points, self.conditions = (EntryForm(session) for _ in range(3))
        self.equipment = EquipmentChecklist(session, KINDS[0].equipment_kinds)
        self._session = session
        self._add_sensors(session.job)
        self._add_points()
        self._add_conditions()
        left = column(self.sensors, self.conditions, STRETCH, margin=4, spacing=14)
        right = column(self.equipment, self.points, STRETCH, margin=4, spacing=14)
        fill(self, (scrolling(left), 1), (scrolling(right), 1), across=True, margin=8, spacing=14)
        self.points.committed.connect(self._copy_site)

    def _add_sensors(self, job: Job) -> None:
        form = self.sensors
        form.add_heading(tr("The sensors"))
        form.add("verification", tr("Verification"), _choice(rules.VERIFICATIONS))
        curves = {name: curve.label for name, curve in rules.curves_of(job.procedure).items()}
        form.add("curve", tr("Nominal curve"), ChoiceField(curves))
        form.add("r0_ohm", tr("Resistance at 0 °C"), NumberField("Ω"))
        form.add("low_c", tr("Measuring range from"), NumberField("°C"))
        form.add("high_c", tr("Measuring range to"), NumberField("°C"))
        form.add("wires", tr("Inner wires"), ChoiceField({count: count for count in rules.WIRES}))
        form.add("family", tr("Classes"), ChoiceField({}))
        form.add("class", tr("Lowest class accepted"), ChoiceField({}))
        form.add("new", "", CheckField(tr("Newly made: test the dielectric strength (§8)")))
        form.add("multiple", "", CheckField(tr("Several circuits in one sheath: list each as a sensor")))
        form.add("hot_insulation", "", CheckField(tr("Measure the insulation at the upper limit too (§9)")))
        form.add("hot_insulation.hours", tr("Held there for"), NumberField("h"))

    def _add_points(self) -> None:
        form = self.points
        form.add_heading(tr("Temperatures"))
        for key, media in rules.MEDIA_OF.items():
            if key in rules.OTHER_POINTS:
                form.add(f"{key}.t_c", tr("Another temperature"), NumberField("°C", tr("none")))
            title = {"zero": tr("0 °C in"), "hundred": tr("100 °C in")}.get(key, f"    {tr('in')}")
            form.add(f"{key}.medium", title, _choice({medium: rules.MEDIA[medium] for medium in media}))
            form.add(f"{key}.by", f"    {tr('measured by')}", ChoiceField({}))
        form.add("thermometer_scale", tr("The thermometer's scale"), ChoiceField(SCALES))
        form.add("barometer.mercury", "", CheckField(tr("The barometer is a mercury one")))
        form.add("pressure_unit", tr("The barometer reads in"), ChoiceField({unit: unit for unit in NORMAL}))
        form.add("sensor_above_m", tr("Sensors above the barometer"), NumberField("m", "0"))
        form.add(SITE_KEYS[0], tr("Latitude"), NumberField("°"))
        form.add(SITE_KEYS[1], tr("Altitude"), NumberField("m"))

    def _add_conditions(self) -> None:
        form = self.conditions
        form.add_heading(tr("The measurement"))
        form.add("method", tr("Resistance measured by"), _choice(rules.METHODS))
        form.add("current_ma", tr("Measuring current"), NumberField("mA"))
        form.add("cycles", tr("Series at each temperature"), NumberField())
        form.add("measurements", tr("Measurements in a bath's series"), NumberField())
        form.add("depth_cm", tr("Depth of immersion"), NumberField("cm"))
        form.add("room_c", tr("Room temperature"), NumberField("°C", role="air_temperature"))
        form.add("equipment_fit", "", CheckField(tr("The equipment meets §§3 to 6")))
        demands = tr(
            "Resistance to 1 part in 10 000. Megohmmeter: 500 V, at least 20 MΩ. Strength tester: 250 V·A. Baths: "
            "300 mm deep, at most 0.05 °C/cm. Furnaces: 400 mm long for ageing and 500 mm for comparisons, at most "
            "0.1 °C/cm. Ice: 3 cm all round each tube."
        )
        form.add_widget(label(demands, "muted"))

    def _copy_site(self) -> None:
        """The job keeps copies, so that a later change of the laboratory's settings moves no result."""
        session = self._session
        if session.job.text("barometer.mercury") and not any(map(session.job.text, SITE_KEYS)):
            with session.workspace.reporting():
                site = structs.asdict(load_site(session.workspace.book.registers))
                session.work.set_many({f"site.{name}": value for name, value in site.items()})

    def refresh(self, job: Job, problems: dict[str, str]) -> None:
        implied = self._offer_classes(job) | self._offer_references(job) | {"pressure_unit": "hPa"}
        self.sensors.set_visible(bool(job.text("hot_insulation")), "hot_insulation.hours")
        for form in (self.sensors, self.points, self.conditions):
            form.refresh(problems)
            for key in implied.keys() & form.fields.keys():
                form.fields[key].set_value(job.text(key, implied[key]))
        self.equipment.refresh(problems.get("equipment", ""))

    def _offer(self, form: EntryForm, key: str, options: Mapping[str, str]) -> None:
        field = form.fields[key]
        assert isinstance(field, ChoiceField)
        field.set_options(options)

    def _offer_classes(self, job: Job) -> dict[str, str]:
        """This and the next return what an empty entry stands for."""
        families = families_of(job.text("curve"))
        usual = next(iter(families), "")
        chosen = families.get(job.text("family", usual))
        names = {name: tr("Class {name}", name=name) for name in (chosen.names if chosen else ())}
        self._offer(self.sensors, "family", {key: tr(family.label) for key, family in families.items()})
        self._offer(self.sensors, "class", {rules.ANY_CLASS: tr("Any class")} | names)
        return {"family": usual, "class": rules.ANY_CLASS}

    def _offer_references(self, job: Job) -> dict[str, str]:
        form, implied, used, media = self.points, dict[str, str](), {}, set()
        filled = [key for key in rules.OTHER_POINTS if job.text(f"{key}.t_c")]
        spare = next((key for key in rules.OTHER_POINTS if key not in filled), "")
        for key, options in rules.MEDIA_OF.items():
            active, medium = key in ("zero", "hundred", *filled), job.text(f"{key}.medium", options[0])
            offered = references_for(job, medium)
            implied |= {f"{key}.medium": options[0], f"{key}.by": next(iter(offered)) if len(offered) == 1 else ""}
            self._offer(form, f"{key}.by", {number: record.title for number, record in offered.items()})
            form.set_visible(active, f"{key}.medium")
            form.set_visible(active and medium != "ice", f"{key}.by")
            if key in rules.OTHER_POINTS:
                form.set_visible(active or key == spare, f"{key}.t_c")
            if active and medium != "ice" and (record := offered.get(job.text(f"{key}.by", implied[f"{key}.by"]))):
                used[record.id] = record
            media |= {medium} if active else set()
        kinds = {record.kind for record in used.values()}
        form.set_visible("thermometer" in kinds, "thermometer_scale")
        form.set_visible("barometer" in kinds, *BAROMETER_KEYS)
        form.set_visible("barometer" in kinds and bool(job.text("barometer.mercury")), *SITE_KEYS)
        self.conditions.set_visible("bath" in media, "measurements")
        scanned = {
            reference_channel_key(record.id): record
            for record in used.values()
            if record.kind not in ("thermometer", "barometer") and job.text("method") == "bridge"
        }
        for key in scanned.keys() - form.fields.keys():
            form.add(key, tr("Channel of {name}", name=scanned[key].serial or scanned[key].name), NumberField())
        for key in (key for key in form.fields if key.endswith(".channel")):
            form.set_visible(key in scanned, key)
        return implied
