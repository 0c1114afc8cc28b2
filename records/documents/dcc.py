"""A calibration certificate as a PTB Digital Calibration Certificate, schema 3.3.0."""

import re
from collections.abc import Sequence
from datetime import date
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tripoint.engine.job import AMENDS, Job
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.budget import COVERAGE_PERCENT, Budget, matched
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import parts
from tripoint.records.documents.calibration import DETAILS
from tripoint.records.documents.model import Digital

# A unit that is not here is named in words beside a value of unit one.
_D_SI = {
    "": r"\one",
    "°C": r"\degreecelsius",
    "K": r"\kelvin",
    "mK": r"\milli\kelvin",
    "Ω": r"\ohm",
    "mΩ": r"\milli\ohm",
    "mA": r"\milli\ampere",
    "°C⁻¹": r"\kelvin\tothe{-1}",
    "°C⁻²": r"\kelvin\tothe{-2}",
    "°C⁻⁴": r"\kelvin\tothe{-4}",
    "kg/m³": r"\kilogram\metre\tothe{-3}",
    "g/cm³": r"\gram\centi\metre\tothe{-3}",
}
_CONFORMITY = {
    "pass": "pass",
    "conditional pass": "conditionalPass",
    "conditional fail": "conditionalFail",
    "fail": "fail",
}
_SCALED = re.compile("× 10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+) ?(.*)")
_EXPONENT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def digital_certificate(
    job: Job,
    outcome: Outcome,
    digital: Digital,
    laboratory: Laboratory,
    *,
    number: str,
    day: date,
    language: str,
    version: str,
    remarks: Sequence[str],
) -> bytes:
    """`remarks`, such as the watermark, become statements."""
    root = Element(
        "dcc:digitalCalibrationCertificate",
        {"xmlns:dcc": "https://ptb.de/dcc", "xmlns:si": "https://ptb.de/si", "schemaVersion": "3.3.0"},
    )
    data = _add(root, "administrativeData")
    software = _named(_add(data, "dccSoftware"), "software", "Tripoint")
    _add(software, "release", version)
    _core(_add(data, "coreData"), job, laboratory, number, day, language)
    _item(_named(_add(data, "items"), "item", digital.subject), job)
    _contact(_add(data, "calibrationLaboratory"), "contact", laboratory.name, laboratory.address)
    people = _add(data, "respPersons")
    signer = _add(people, "respPerson")
    _named(signer, "person", job.text("calibration.authorised"))
    _add(signer, "mainSigner", "true")
    _named(_add(people, "respPerson"), "person", job.header.operator)
    _contact(data, "customer", job.header.customer.name, job.header.customer.address)
    statements = _add(data, "statements")
    for remark in (*remarks, parts.coverage_statement()):
        _text(_add(statements, "statement"), "declaration", remark)
    for conformity in outcome.conformity:
        statement = _add(statements, "statement")
        _text(statement, "declaration", conformity.stated)
        if conformity.decision:
            _add(statement, "conformity", _CONFORMITY[conformity.decision])
    _results(_named(_add(root, "measurementResults"), "measurementResult", digital.subject), job, outcome, digital)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _add(parent: Element, tag: str, text: str | None = None) -> Element:
    element = SubElement(parent, tag if ":" in tag else f"dcc:{tag}")
    if text is not None:
        element.text = " ".join(_NOT_XML.sub("\ufffd", text).split()) or "—"  # the schema allows no empty text
    return element


def _text(parent: Element, tag: str, text: str) -> None:
    _add(_add(parent, tag), "content", text)


def _named(parent: Element, tag: str, name: str) -> Element:
    element = _add(parent, tag)
    _text(element, "name", name)
    return element


def _contact(parent: Element, tag: str, name: str, address: str) -> None:
    _text(_add(_named(parent, tag, name), "location"), "further", address)


def _identify(parent: Element, *values: tuple[str, str, str]) -> None:
    identifications = _add(parent, "identifications")
    for issuer, value, name in values:
        identification = _add(identifications, "identification")
        _add(identification, "issuer", issuer)
        _add(identification, "value", value)
        _text(identification, "name", name)


def _core(core: Element, job: Job, laboratory: Laboratory, number: str, day: date, language: str) -> None:
    _add(core, "countryCodeISO3166_1", laboratory.country_code)
    _add(core, "usedLangCodeISO639_1", language)
    _add(core, "mandatoryLangCodeISO639_1", language)
    _add(core, "uniqueIdentifier", number)
    _identify(core, ("customer", job.header.request, tr("Request number")))
    days = parts.measurement_days(job) or [day]
    _add(core, "beginPerformanceDate", days[0].isoformat())
    _add(core, "endPerformanceDate", days[-1].isoformat())
    _add(core, "performanceLocation", "laboratory")
    _add(core, "issueDate", day.isoformat())
    if replaced := job.text(AMENDS):
        change = _add(core, "reportAmendedSubstituted")
        _add(change, "typeOfChange", "substituted")
        _add(change, "replacedUniqueIdentifier", replaced)


def _item(element: Element, job: Job) -> None:
    item = job.header.item
    _text(element, "description", job.text("calibration.state"))
    if item.maker:
        _named(element, "manufacturer", item.maker)
    if item.model:
        _add(element, "model", item.model)
    _identify(element, ("manufacturer", item.serial, tr("Serial number")))


def _results(element: Element, job: Job, outcome: Outcome, digital: Digital) -> None:
    _named(_add(element, "usedMethods"), "usedMethod", digital.method)
    if job.header.equipment:
        listed = _add(element, "measuringEquipments")
        for record in job.header.equipment:
            known = (
                ("manufacturer", record.serial, tr("Serial number")),
                ("other", record.certificate, tr("Certificate")),
            )
            _identify(_named(listed, "measuringEquipment", record.name), *known)
    conditions = _named(
        _add(element, "influenceConditions"), "influenceCondition", tr(DETAILS["calibration.conditions"])
    )
    _text(_add(conditions, "data"), "text", job.text("calibration.conditions"))
    data = _add(_named(_add(element, "results"), "result", digital.subject), "data")
    for budget in outcome.budgets:
        _measured(data, budget)
    for quantity in digital.quantities:
        _real(data, quantity.name, f"{quantity.value:.12g}", quantity.unit)


def _real(data: Element, name: str, value: str, unit: str) -> Element:
    quantity = _named(data, "quantity", name if unit in _D_SI else f"{name}, {unit}")
    real = _add(quantity, "si:real")
    _add(real, "si:value", value)
    _add(real, "si:unit", _D_SI.get(unit, r"\one"))
    return real


def _measured(data: Element, budget: Budget) -> None:
    assert budget.expanded, "a calibration certificate is issued only with every U"
    value, expanded = matched(budget.value, budget.expanded)
    power, unit = "", budget.unit
    if scaled := _SCALED.fullmatch(unit):  # a machine must find the power of ten in the value, not in a name
        power, unit = f"e{scaled[1].translate(_EXPONENT)}", scaled[2]
    real = _real(data, budget.label, f"{value:f}{power}", unit)
    uncertainty = _add(_add(real, "si:measurementUncertaintyUnivariate"), "si:expandedMU")
    _add(uncertainty, "si:valueExpandedMU", f"{expanded:f}{power}")
    _add(uncertainty, "si:coverageFactor", f"{budget.k:.2f}")
    _add(uncertainty, "si:coverageProbability", f"{COVERAGE_PERCENT / 100:.4f}")
