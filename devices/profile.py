"""Any other instrument, described by a TOML profile. A profile is data: nothing in it is ever run."""

import json
import re
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

import msgspec
from msgspec import Struct

from tripoint.devices.driver import Driver
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import UNITS, Channel, base_unit
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr

_LARGEST_FILE = 64_000
_DIGITS = r"(?<![\d.+-])(?P<sign>[+-]?) *+(?P<value>(?:\d{0,12}+MARK\d{1,15}+|\d{1,12}+(?![.,]\d))EXPONENT)(?![\d.])"
_EXPONENTS = {"{value}": r"(?:[Ee][+-]?\d{1,3}+|(?![Ee]))", "{scientific}": r"[Ee][+-]?\d{2,3}+"}
_FIELDS = {"{unit}": r"(?P<unit>[^\s\d,;]{1,8}+)", "{any}": r".{0,80}?"}


class Profile(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """`reply` is the reply as it looks, with {value} or {scientific} for the number, and perhaps {unit}, {channel}
    and {any}. It is no regular expression, so that no profile can make the matching hang. A line that contains one
    of `errors` is no reading. `identify` asks for the identity, whose line must contain `identity`."""

    format: Literal[1] = 1
    name: str
    quantity: str
    unit: str
    query: str
    reply: str = "{value}"
    decimal_mark: Literal[".", ","] = "."
    setup: tuple[str, ...] = ()
    release: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()
    identify: str = ""
    identity: str = ""
    port: PortSettings = PortSettings()

    def check(self) -> "Profile":
        """Itself, or InputError naming the key at fault."""
        for key in ("name", "query", *(("identify", "identity") if self.identify or self.identity else ())):
            if not getattr(self, key).strip():
                raise InputError(tr("Enter a value."), key)
        if self.quantity not in UNITS:
            raise InputError(tr("Choose one of: {known}.", known=", ".join(UNITS)), "quantity")
        if base_unit(self.unit) != UNITS[self.quantity]:
            facts = {"unit": self.unit, "wanted": UNITS[self.quantity]}
            raise InputError(tr("A reading in {unit} cannot be given in {wanted}.", **facts), "unit")
        commands = {"query": [self.query], "identify": [self.identify], "setup": self.setup, "release": self.release}
        for key, texts in commands.items():
            if any(not text.isascii() or "\r" in text or "\n" in text for text in texts):
                raise InputError(tr("A command is one line of ASCII characters."), key)
        if not all(text.strip() for text in self.errors):
            raise InputError(tr("Enter a value."), "errors")
        fields = re.findall(r"\{[^{}]*\}", self.reply)
        known = set(fields) <= {*_EXPONENTS, *_FIELDS, "{channel}"} and len(self.reply) <= 200
        numbers = sum(field in _EXPONENTS for field in fields)
        if not known or numbers != 1 or fields.count("{unit}") > 1 or fields.count("{any}") > 3:
            rule = tr("The reply needs one {value} or {scientific}; it may have {unit}, {channel} and three {any}.")
            raise InputError(rule, "reply")
        return self

    def pattern(self, channel: int | None) -> str:
        digits = _DIGITS.replace("MARK", re.escape(self.decimal_mark))
        fields = _FIELDS | {name: digits.replace("EXPONENT", exponent) for name, exponent in _EXPONENTS.items()}
        fields["{channel}"] = rf"(?<!\d)0*{channel}(?!\d)"
        parts = re.split(r"(\{[^{}]*\}|\s+)", self.reply.strip())
        return "".join(r"\s*+" if part.isspace() else fields.get(part, re.escape(part)) for part in parts)

    def to_toml(self) -> str:
        def lines(table: dict[str, Any]) -> list[str]:  # JSON's strings, numbers and lists are TOML's too
            return [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in table.items()]

        table = msgspec.to_builtins(self)
        port = {key: value for key, value in table.pop("port").items() if key != "port"}
        return "\n".join([*lines(table), "", "[port]", *lines(port), ""]).replace("\x7f", "\\u007f")


def load_profile(path: Path) -> Profile:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
        if len(data) > _LARGEST_FILE:
            raise InputError(tr("The file is too large."))
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
        return msgspec.toml.decode(text, type=Profile).check()
    except UnicodeDecodeError as error:
        advice = tr("save it as UTF-8.")
        raise InputError(tr("{path} is no usable profile: {why}", path=path, why=advice)) from error
    except (OSError, ValueError, RecursionError, msgspec.MsgspecError) as error:
        why = f"{error.field}: {error}" if isinstance(error, InputError) and error.field else error
        raise InputError(tr("{path} is no usable profile: {why}", path=path, why=why)) from error


def profile_driver(profile: Profile) -> type[Driver]:
    errors = "".join(f"|.*{re.escape(text)}.*" for text in profile.check().errors)

    class ProfileDriver(Driver):
        label, quantities, port = profile.name, (profile.quantity,), profile.port
        channels = (*range(1, 1000), 0) if "{channel}" in profile.query + profile.reply else (1,)
        unique = False

        def identify(self) -> str:
            if not profile.identify:
                return ""
            return self.line.catch_up(profile.identify, f".*{re.escape(profile.identity)}.*")[0]

        def set_up(self) -> None:
            self.line.send(*profile.setup)

        def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
            query = profile.query.replace("{channel}", str(channel.number))
            pattern = profile.pattern(channel.number) + errors
            if self.line.unanswered:
                self.line.catch_up(query, pattern, distinct=False)
            reply = self.line.query(query, pattern)
            if any(text in reply[0] for text in profile.errors):
                raise self.no_value("error", reply[0])
            number = Decimal(reply["sign"] + reply["value"].replace(",", "."))
            return number, reply.groupdict().get("unit") or profile.unit, reply[0]

        def release(self) -> None:
            self.line.send(*profile.release)

    return ProfileDriver
