"""What is read before and after a measurement: the standard resistor's temperature, and the barometer."""

from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.meter import Meter
from tripoint.engine.thermometry.session.scheme import Barometer
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import ems
from tripoint.gui.widgets.fields import NumberField


class Conditions(EntryForm):
    def __init__(self, session: JobSession, key: str) -> None:
        super().__init__(session)
        self._key = key
        for suffix, title, unit, role in (
            ("resistor_start_c", tr("Resistor, before"), "°C", "temperature"),
            ("p_start", tr("Barometer, before"), "hPa", "pressure"),
            ("tb_start_c", tr("Mercury, before"), "°C", ""),
            ("resistor_end_c", tr("Resistor, after"), "°C", "temperature"),
            ("p_end", tr("Barometer, after"), "hPa", "pressure"),
            ("tb_end_c", tr("Mercury, after"), "°C", ""),
            ("overpressure_mm", tr("Overpressure"), "mmH₂O", ""),
        ):
            field = self.add(f"{key}.{suffix}", title, NumberField(unit, role=role))
            field.editor.setMinimumWidth(ems(self, 6.5))

    def show_for(self, meter: Meter, barometer: Barometer | None, problems: dict[str, str], *, active: bool) -> None:
        self.refresh(problems)
        shown = {
            "resistor": meter.kind != "bridge",
            "p": barometer is not None,
            "tb": bool(barometer and barometer.site),
            "overpressure": barometer is not None,
        }
        for key, field in self.fields.items():
            what = key.rsplit(".", 1)[1].split("_")[0]
            self.set_visible(shown[what], key)
            field.setEnabled(active)
            if what == "p" and barometer and isinstance(field, NumberField):
                field.unit.setText(barometer.unit)
        self.setVisible(any(shown.values()))
