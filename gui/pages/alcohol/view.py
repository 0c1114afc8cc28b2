"""One sample: the form of its instrument, and the result."""

from collections.abc import Sequence

from tripoint.engine.alcohol import form
from tripoint.engine.job import Job
from tripoint.engine.numbers import localised
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import mark, tr
from tripoint.gui.jobs.form_view import FormJobView
from tripoint.gui.jobs.registration import JobKind
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets.basic import ems, label, say
from tripoint.gui.widgets.fields import CheckField, ChoiceField, NumberField, TextField

KIND = JobKind(
    "alcohol",
    "alcohol_sample",
    form.EQUIPMENT_KINDS,
    form.DEFAULTS,
    serial_title=mark("Sample number"),
    maker_title=mark("Producer"),
    model_title=mark("Product"),
)
_WEIGHINGS = ("empty", "filled", "in_air", "immersed")
_NUMBERS = range(1, form.MOST_DETERMINATIONS + 1)


class SampleView(FormJobView):
    def __init__(self, session: JobSession) -> None:
        super().__init__(session, KIND, large=2)
        self.result.working.table.setMinimumHeight(ems(self, 32))
        self._numbers: dict[str, NumberField] = {}
        self.in_use = label(role="muted")
        self._choice("instrument")
        self.form.add_widget(self.in_use)
        self._choice("density_unit", "count")
        for number in _NUMBERS:
            self.form.add_heading(tr("Determination {number}", number=number), f"d{number}")
            self._number(f"d{number}.reading", "")
            for name in _WEIGHINGS:
                shared = number > 1 and name in ("empty", "in_air")
                self._number(f"d{number}.{name}", "g", "weight", tr("as in the first") if shared else "")
            self._number(f"d{number}.t", "°C", "temperature")
        self._number("largest_range", "% vol", placeholder=tr("optional"))

        self.form.add_heading(tr("Corrections"))
        self._choice("glass", "air")
        self._number("air_t", "°C", "air_temperature")
        self._number("air_p", "hPa", "pressure")
        self._number("air_humidity", "%", "humidity")
        for key in ("its90", "tension"):
            self.form.add(key, "", CheckField(tr(form.LABELS[key])))
        self._number("stem_mm", "mm")
        self._number("mm_per_unit", "")

        self.form.add_heading(tr("The lot"))
        self._choice("quantity")
        self._number("volume_dm3", "dm³")
        self._number("weighed_kg", "kg")
        self._number("bulk_t", "°C", placeholder=tr("as the sample"))
        self._choice("vessel")
        self._number("vessel_expansion", "× 10⁻⁶/°C")
        self.form.add("remarks", tr("Remarks"), TextField())

    def _choice(self, *keys: str) -> None:
        for key in keys:
            options = {value: tr(text) for value, text in form.CHOICES[key].items()}
            self.form.add(key, tr(form.LABELS[key]), ChoiceField(options))

    def _number(self, key: str, unit: str, role: str = "", placeholder: str = "") -> None:
        title = tr(form.LABELS[key.rpartition(".")[2]])
        self._numbers[key] = self.form.add(key, title, NumberField(unit, placeholder, role))

    def equipment_kinds(self, job: Job) -> Sequence[str]:
        return form.kinds_in_use(job)

    def adapt(self, job: Job, outcome: Outcome) -> None:
        keys, count, unit = form.keys_in_use(job), form.count_of(job), form.reading_unit(job)
        for key, field in self.form.fields.items():
            self.form.set_visible(key in keys, key)
            if key in form.DEFAULTS:
                field.set_value(form.chosen(job, key))
        for number in _NUMBERS:
            self.form.set_visible(count > 1 and number <= count, f"d{number}")
            self._numbers[f"d{number}.reading"].unit.setText(unit)
        self._numbers["mm_per_unit"].unit.setText("mm/(kg/m³)" if form.instrument_of(job).shows_density else "mm/%")
        for key in ("stem_mm", "mm_per_unit"):
            self._numbers[key].editor.setPlaceholderText(localised(form.registered(job, key)))
        names = "; ".join(record.title for record in form.equipment_in_use(job))
        none = tr("Tick the instrument and the thermometer below to apply their certificates.")
        say(self.in_use, tr("In use: {names}", names=names) if names else "" if job.closed else none)
