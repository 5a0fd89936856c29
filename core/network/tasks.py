"""An application's failures, open points and missing statements, each with the field that mends it."""

from typing import NamedTuple

from ..explanation import Finding, Outcome, Party, Rule
from ..procedure.area_class import AREA_CLASSES, suggested_area_class
from ..scenario import HeightScenario
from ..scenario.application import ENDS
from ..scenario.height import MOBILE_FIELDS
from ..text.numbers import german
from .anlage1 import is_shared, missing_statements
from .assessment import WHOLE, NetworkAssessment

_FIELDS = {
    Rule.RESULT: "tx.lat",
    Rule.SCOPE: "tx.lat",
    Rule.EMISSION: "application.emission",
    Rule.GROUND: "tx.ground_m",
    Rule.CONTINUOUS: "application.occupancy",
    Rule.SECOND_OPINION: "measured_loss_db",
    Rule.COVER: "measured_loss_db",
    Rule.COMPATIBILITY: "frequency_mhz",
    Rule.SERVICE: "service_area.kind",
    Rule.LINK_GAIN: "tx.gain_dbd",
    Rule.LINK_BEAM: "tx.beamwidth_h_deg",
    Rule.POINT: "site_search",
    Rule.RASTER: "return_frequency_mhz",
}
"""Any other finding leads to the output."""
_ADDRESSES = [f"application.{name}" for name in ENDS.values()]


class Task(NamedTuple):
    """`path` is a field of the member, or of the application for WHOLE. A missing statement has no `outcome`."""

    member: str
    text: str
    path: str
    outcome: Outcome | None = None
    suggestion: str = ""
    """A value for the field that the user need only confirm."""
    site: str = ""
    """The named site, if `path` is one of its fields."""


def _path(found: Finding) -> str:
    path = _FIELDS.get(found.rule, "power_w")
    if found.party.mobile:
        field = "emission" if found.rule is Rule.EMISSION else "power_w" if found.actual else ""
        if found.rule is Rule.MOBILE_ERP and found.margin is None:
            field = "frequency_mhz"
        return f"{MOBILE_FIELDS[found.party]}.{field}" if field else "service_area.kind"
    end = {Party.RX: "rx.", Party.RELAY: "relay."}.get(found.party)
    return end + path.removeprefix("tx.") if end and path.startswith("tx.") else path


def _task(member: str, found: Finding) -> Task:
    path = _path(found)
    text = f"{found.paragraph}, {found.subject}. {found.remedy or found.sentence}"
    return Task(member, text if member == WHOLE else f"{member}: {text}", path, found.outcome)


def tasks(network: NetworkAssessment) -> list[Task]:
    """The gravest first."""
    grave = (
        (name, f) for name, own in network.findings.items() for f in own if f.outcome in (Outcome.FAILED, Outcome.OPEN)
    )
    found = [_task(name, f) for name, f in sorted(grave, key=lambda entry: entry[1].outcome is Outcome.OPEN)]
    notes = (f for f in network.findings[WHOLE] if f.outcome is Outcome.NOTE and f.rule is not Rule.EXCLUSIVE)
    found += [_task(WHOLE, note) for note in notes]
    if doubt := network.area_class_doubt:
        found.append(
            Task(WHOLE, doubt, "application.area_class", Outcome.NOTE, suggested_area_class(network.inhabitants))
        )
    for part in missing_statements(network.scenarios, network.terrain):
        member = network.application.member_named(part.member)
        sites = dict(zip(_ADDRESSES, member.sites if member else (), strict=False))
        for label, _, path, _ in part.statements:
            if path in sites:
                found.append(Task(WHOLE, f"{sites[path]}: {label} fehlt.", "address", site=sites[path]))
            elif is_shared(path):
                found.append(Task(WHOLE, f"{label} fehlt.", path))
            else:
                found.append(Task(part.member, f"{part.title}: {label} fehlt.", path))
    has_area = any(isinstance(scenario, HeightScenario) for scenario in network.scenarios.values())
    if has_area and not network.application.application.area_class:
        text = (
            f"Gebietsklasse bestätigen. Die Orte im Gebiet haben {german(network.inhabitants, 0)} Einwohner; "
            f"vorgeschlagen ist „{AREA_CLASSES[network.area_class]['label']}“."
        )
        found.append(Task(WHOLE, text, "application.area_class", suggestion=network.area_class))
    return list({task.text: task for task in found}.values())
