"""The laboratory, its operators, customers, items, reference equipment and limits."""

from datetime import date
from typing import TypeVar

import msgspec
from msgspec import Struct, structs
from sqlalchemy import Connection, select

from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.job import Customer, Item
from tripoint.engine.limits import LimitSet, default_limits, limit_defaults
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.records.book import schema
from tripoint.records.book.audit import record_change
from tripoint.records.book.database import Database, to_json

Property = TypeVar("Property")


class Laboratory(Struct, frozen=True):
    """`logo` is a PNG or SVG file. `sample` marks the demo's book, whose documents are all watermarked."""

    name: str = ""
    address: str = ""
    place: str = ""
    logo: bytes = b""
    sample: bool = False
    country: str = ""

    @property
    def country_code(self) -> str:
        """`country` as a code of ISO 3166-1, or nothing if it is none."""
        return (
            self.country.upper() if len(self.country) == 2 and self.country.isascii() and self.country.isalpha() else ""
        )


class Registers:
    def __init__(self, database: Database) -> None:
        self._database = database

    def laboratory(self) -> Laboratory:
        return self.stored("laboratory", Laboratory) or Laboratory()

    def save_laboratory(self, laboratory: Laboratory, operator: str) -> None:
        self.store("laboratory", laboratory, operator)

    def limits(self, name: str) -> LimitSet:
        """The confirmed set; the defaults, unconfirmed, until there is one or when a release has added a limit."""
        defaults, stored = default_limits(name), self.stored(f"limits.{name}", LimitSet)
        if stored and stored.values.keys() >= defaults.values.keys():
            return stored
        return LimitSet(name, {**defaults.values, **(stored.values if stored else {})})

    def confirm_limits(self, name: str, values: dict[str, str], operator: str, day: date) -> LimitSet:
        from tripoint.engine.arrays import checked

        if not operator.strip():
            raise InputError(tr("Name the person who confirms the limits."), "operator")
        confirmed = {}
        for key, limit in limit_defaults()[name].limits.items():
            number = parse_number(values.get(key, ""), key)
            try:
                checked(float(number), limit.low, limit.high, tr(limit.label), limit.unit)
            except InputError as error:
                raise InputError(str(error), key) from None
            confirmed[key] = format(number, "f")
        limits = LimitSet(name, confirmed, operator, day)
        self.store(f"limits.{name}", limits, operator)
        return limits

    def operators(self) -> list[str]:
        table = schema.operators
        with self._database.reading() as connection:
            return list(connection.scalars(select(table.c.name).where(table.c.active).order_by(table.c.name)))

    def set_operator(self, name: str, *, active: bool = True) -> None:
        with self._database.writing() as connection:
            enrol(connection, name, active=active)

    def customers(self) -> list[Customer]:
        table = schema.customers
        with self._database.reading() as connection:
            return [Customer(row.name, row.address) for row in connection.execute(select(table).order_by(table.c.name))]

    def items(self, kind: str) -> list[Item]:
        """The latest few thousand, for a field to suggest."""
        table = schema.items
        with self._database.reading() as connection:
            rows = connection.execute(select(table).where(table.c.kind == kind).order_by(table.c.id.desc()).limit(5000))
            return [Item(row.kind, row.serial, row.maker, row.model) for row in rows]

    def equipment(self, *kinds: str) -> list[Equipment]:
        """The equipment in use: all of it, or that of the given kinds."""
        table = schema.equipment
        with self._database.reading() as connection:
            rows = connection.execute(select(table).where(table.c.active).order_by(table.c.id)).all()
            records = [structs.replace(msgspec.json.decode(row.data, type=Equipment), id=row.id) for row in rows]
        return [record for record in records if not kinds or record.kind in kinds]

    def save_equipment(self, record: Equipment, operator: str, *, active: bool = True) -> Equipment:
        """Add a record, or replace the one with its id; jobs keep their own copies."""
        if not record.name.strip():
            raise InputError(tr("Enter a value."), "name")
        if record.certificate and record.valid_until is None:
            raise InputError(tr("Enter the last day on which the certificate is valid."), "valid_until")
        if len(dict(record.corrections)) < len(record.corrections):
            raise InputError(tr("Each indication may have one correction only."), "corrections")
        if record.uncertainty is not None and not record.uncertainty > 0:
            raise InputError(tr("An uncertainty is greater than zero."), "uncertainty")
        if not 1 <= record.coverage <= 14:
            raise InputError(tr("Enter {low} to {high}.", low=1, high=14), "coverage")
        with self._database.writing() as connection:
            table, row = schema.equipment, {"data": to_json(record), "active": active}
            if record.id:
                connection.execute(table.update().where(table.c.id == record.id), row)
            else:
                record = structs.replace(record, id=connection.scalar(table.insert().returning(table.c.id), row))
            record_change(
                connection, operator, "equipment" if active else "equipment retired", record, {table: [record.id]}
            )
        return record

    def stored(self, name: str, kind: type[Property]) -> Property | None:
        """A property of the laboratory, kept as JSON under a name."""
        with self._database.reading() as connection:
            return read_property(connection, name, kind)

    def store(self, name: str, value: object, operator: str) -> None:
        with self._database.writing() as connection:
            write_property(connection, name, value, operator)


def read_property(connection: Connection, name: str, kind: type[Property]) -> Property | None:
    data = connection.scalar(select(schema.properties.c.data).where(schema.properties.c.name == name))
    return None if data is None else msgspec.json.decode(data, type=kind)


def write_property(connection: Connection, name: str, value: object, operator: str) -> None:
    table = schema.properties
    connection.execute(table.delete().where(table.c.name == name))
    connection.execute(table.insert(), {"name": name, "data": to_json(value)})
    record_change(connection, operator, name, value, {table: [name]})


def enrol(connection: Connection, name: str, *, active: bool = True) -> None:
    if not name.strip():
        raise InputError(tr("Enter a value."), "operator")
    table = schema.operators
    if not connection.execute(table.update().where(table.c.name == name), {"active": active}).rowcount:
        connection.execute(table.insert(), {"name": name, "active": active})


def customer_id(connection: Connection, customer: Customer) -> int:
    """The customer's row, made if new; it keeps the latest address."""
    table = schema.customers
    found = connection.scalar(select(table.c.id).where(table.c.name == customer.name))
    if found is None:
        return int(connection.execute(table.insert().returning(table.c.id), structs.asdict(customer)).scalar_one())
    connection.execute(table.update().where(table.c.id == found), {"address": customer.address})
    return int(found)


def item_id(connection: Connection, item: Item) -> int:
    table, row = schema.items, structs.asdict(item)
    found = connection.scalar(select(table.c.id).filter_by(**row))
    return int(found or connection.execute(table.insert().returning(table.c.id), row).scalar_one())
