"""The members of an application that share a frequency, and so change their channel together."""

from collections.abc import Collection
from typing import NamedTuple

from ..interference.channels import channel_changes
from ..scenario.application import Application, Member
from ..scenario.entries import Entry
from .assessment import NetworkAssessment
from .fees import channels_of


class Sharers(NamedTuple):
    """`entries` are the members' transmitters and receivers, and `own_rows` the register's rows that are their own."""

    members: list[str]
    entries: list[Entry]
    own_rows: list[str]


def sharers_of(network: NetworkAssessment) -> list[Sharers]:
    """Members belong together through any frequency that they have in common. A group without an output is left out."""
    groups: list[tuple[set[str], set[float]]] = []
    for name, scenario in network.scenarios.items():
        names, used_mhz = {name}, {channel.frequency_mhz for channel in channels_of(scenario)}
        for other in [group for group in groups if group[1] & used_mhz]:
            groups.remove(other)
            names, used_mhz = names | other[0], used_mhz | other[1]
        groups.append((names, used_mhz))
    found = []
    for names, _ in groups:
        members = [name for name in network.scenarios if name in names]
        entries = [entry for name in members for entry in getattr(network.members[name].assessment, "entries", ())]
        rows = dict.fromkeys(row for name in members for row in network.scenarios[name].application.own_rows)
        found += [Sharers(members, entries, list(rows))] if entries else []
    return sorted(found, key=lambda each: list(network.scenarios).index(each.members[0]))


def with_channels_moved(application: Application, names: Collection[str], shift_mhz: float) -> Application:
    """With every frequency of those members that much higher, and no longer left to the assignment."""

    def moved(member: Member) -> Member:
        scenario = application.scenario_of(member)
        changes = channel_changes(scenario, round(scenario.frequency_mhz + shift_mhz, 6))
        return Member.of(
            member.name, member.sites, scenario.with_changes(changes | {"application.frequency_pending": False})
        )

    return application.replace(
        members=tuple(moved(each) if each.name in names else each for each in application.members)
    )
