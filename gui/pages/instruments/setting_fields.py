"""The fields of port settings and of a profile, and the way from their text to the settings and back."""

import re

import msgspec
from msgspec import structs

from tripoint.devices.ports import PortSettings
from tripoint.devices.profile import Profile
from tripoint.devices.reading import UNITS
from tripoint.devices.station import ROLES
from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import label
from tripoint.gui.widgets.fields import ChoiceField, LinesField, NumberField, TextField
from tripoint.gui.widgets.form import Form

_TEXTS = ("quantity", "unit", "query", "reply", "decimal_mark", "identify", "identity")
_LISTS = ("setup", "release", "errors")
PROFILE_KEYS = (*_TEXTS, *_LISTS, "profile_hint")


def number(values: dict[str, str], key: str, low: float, high: float, *, whole: bool = False) -> float:
    value = float(parse_number(values[key], key))
    if whole and not value.is_integer():
        raise InputError(tr("Enter a whole number above zero."), key)
    try:
        return float(checked(value, low, high, tr("Value")))
    except InputError as error:
        raise InputError(str(error), key) from None


def add_port_fields(form: Form) -> None:
    parities = {"N": tr("none"), "E": tr("even"), "O": tr("odd"), "M": tr("mark"), "S": tr("space")}
    handshakes = {"none": tr("none"), "xonxoff": "XON/XOFF", "rtscts": "RTS/CTS", "dsrdtr": "DTR/DSR"}
    endings = {"CR": "CR", "LF": "LF", "CRLF": "CR LF", "none": tr("none")}
    form.add("baud", tr("Baud rate"), NumberField())
    form.add("data_bits", tr("Data bits"), ChoiceField({bits: bits for bits in "5678"}))
    form.add("parity", tr("Parity"), ChoiceField(parities))
    form.add("stop_bits", tr("Stop bits"), ChoiceField({bits: bits for bits in ("1", "1.5", "2")}))
    form.add("handshake", tr("Handshake"), ChoiceField(handshakes))
    form.add("ending", tr("Commands end with"), ChoiceField(endings))
    form.add("timeout_s", tr("Wait for a reply"), NumberField("s"))


def show_port(form: Form, settings: PortSettings) -> None:
    """All but the port's name."""
    for key, value in structs.asdict(settings).items():
        if key != "port":
            form.fields[key].set_value(f"{value:g}" if isinstance(value, float) else str(value))


def read_port(values: dict[str, str]) -> PortSettings:
    numbers = {
        "baud": int(number(values, "baud", 50, 4_000_000, whole=True)),
        "timeout_s": number(values, "timeout_s", 0.01, 600),
    }
    texts = {key: values[key] for key in PortSettings.__struct_fields__}
    return msgspec.convert(texts | numbers, PortSettings, strict=False)


def add_profile_fields(form: Form) -> None:
    form.add("quantity", tr("Quantity"), ChoiceField({name: tr(ROLES[name].label) for name in UNITS}), "temperature")
    form.add("unit", tr("Unit of the reply"), TextField(), "°C")
    form.add("query", tr("Command that reads"), TextField("READ? {channel}"))
    form.add("reply", tr("Form of the reply"), TextField(), "{value}")
    hint = tr(
        "Write the reply as it looks, with {value} for the number ({scientific} if it always has an exponent), and "
        "{unit}, {channel} or {any} for other parts. In a command, <27> is the character with that code."
    )
    form.add_widget(label(hint, "muted"), "profile_hint")
    form.add("decimal_mark", tr("Decimal mark"), ChoiceField({".": tr("point"), ",": tr("comma")}), ".")
    form.add("setup", tr("Set-up commands"), LinesField(2, tr("one on each line")))
    form.add("release", tr("Closing commands"), LinesField(2, tr("one on each line")))
    form.add("errors", tr("Error replies contain"), LinesField(2, tr("one on each line")))
    form.add("identify", tr("Command that identifies"), TextField(tr("if there is one")))
    form.add("identity", tr("Its reply contains"), TextField())


def show_profile(form: Form, profile: Profile) -> None:
    for key in (*_TEXTS, *_LISTS):
        texts = getattr(profile, key) if key in _LISTS else [getattr(profile, key)]
        shown = (re.sub(r"[\0-\x1f]", lambda found: f"<{ord(found[0])}>", text) for text in texts)
        form.fields[key].set_value("\n".join(shown))


def read_profile(values: dict[str, str]) -> Profile:
    def plain(text: str) -> str:
        return re.sub(r"<([12]?[0-9]|3[01])>", lambda found: chr(int(found[1])), text.strip())

    table = {key: plain(values[key]) for key in _TEXTS}
    lists = {key: [plain(line) for line in values[key].splitlines() if line.strip()] for key in _LISTS}
    profile = msgspec.convert(table | lists | {"name": values["name"]}, Profile)
    return structs.replace(profile, port=structs.replace(read_port(values), port="")).check()
