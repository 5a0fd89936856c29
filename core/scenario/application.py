"""A whole network as one application: what its members share, its named sites, and the members."""

from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import model_validator

from ..errors import InputError, quoted
from ..geodesy import Point
from .common import Scenario
from .fields import Choice, Coordinate, Count, Number, Text
from .height import Digital, HeightScenario
from .link import LinkScenario
from .particulars import Operation
from .record import Record
from .stations import ALTITUDE, Site

MAX_MEMBERS, MAX_SITES, MAX_POINTS = 30, 60, 50
ENDS = {"tx": "address", "rx": "rx_address"}
"""A member's ends in the order of its `sites`, each with the field of its address."""
BANDS = {160: "2 m (146 bis 174 MHz)", 450: "70 cm (406 bis 470 MHz)", 77: "4 m (68 bis 87,5 MHz)"}
"""By the working frequency in MHz at which an application is computed until one is assigned."""

MemberScenario = HeightScenario | LinkScenario
Name = Annotated[str, Text("Name")]


class NamedPoint(Record):
    name: Name
    lat: Annotated[float, Coordinate("Breite", "°", -90, 90, "lat")]
    lon: Annotated[float, Coordinate("Länge", "°", -180, 180, "lon")]

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)


class NetworkSite(NamedPoint):
    ground_m: Annotated[float | None, ALTITUDE] = None
    address: Annotated[str, Text("Anschrift", 200)] = ""


class Member(Record):
    """A base station or a link. `sites` names those of its ends."""

    name: Name
    sites: tuple[str, ...]
    base: HeightScenario | None = None
    link: LinkScenario | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.base) == bool(self.link):
            raise InputError("Ein Teil ist entweder eine Basisstation oder eine Strecke.")
        if not len(self.sites) == len(set(self.sites)) == len(self.stored.sites):
            raise InputError("Eine Basisstation hat einen Standort, eine Strecke zwei verschiedene.")
        return self

    @classmethod
    def of(cls, name: str, sites: Iterable[str], scenario: MemberScenario) -> "Member":
        kind = "base" if isinstance(scenario, HeightScenario) else "link"
        return cls.model_validate({"name": name, "sites": tuple(sites), kind: scenario})

    @property
    def stored(self) -> MemberScenario:
        """As it was last written; `Application.scenario_of` has it with today's sites and shared data."""
        scenario = self.base or self.link
        assert scenario
        return scenario


def _check_names(entries: Iterable[NamedPoint | Member], most: int, what: str) -> None:
    names = [entry.name for entry in entries]
    if len(names) > most:
        raise InputError(f"Ein Antrag kann höchstens {most} {what} haben.")
    if not all(name.strip() for name in names):
        raise InputError("Bitte einen Namen angeben.")
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Den Namen {quoted(twice[0])} gibt es schon.")


class Application(Scenario):
    """`points` must be served."""

    page = "application"

    application: Operation = Operation()
    named_sites: tuple[NetworkSite, ...]
    members: tuple[Member, ...]
    points: tuple[NamedPoint, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_names(self.members, MAX_MEMBERS, "Basisstationen und Strecken")
        _check_names(self.named_sites, MAX_SITES, "Standorte")
        _check_names(self.points, MAX_POINTS, "Pflichtpunkte")
        if not self.members:
            raise InputError("Ein Antrag braucht mindestens eine Basisstation oder Strecke.")
        named = {site.name for site in self.named_sites}
        if lacking := [name for member in self.members for name in member.sites if name not in named]:
            raise InputError(f"Den Standort {quoted(lacking[0])} gibt es nicht.")
        for member in self.members:
            self.scenario_of(member)
        return self

    def site_named(self, name: str) -> NetworkSite:
        return next(site for site in self.named_sites if site.name == name)

    def member_named(self, name: str | None) -> Member | None:
        return next((member for member in self.members if member.name == name), None)

    def scenario_of(self, member: Member) -> MemberScenario:
        """The member's complete scenario, at its named sites and with all that the application shares."""
        stored, stated = member.stored, dict(self.application)
        changes: dict[str, Any] = {name: getattr(self, name) for name in Scenario.model_fields}
        for (end, address), site in zip(ENDS.items(), map(self.site_named, member.sites), strict=False):
            changes[end] = getattr(stored, end).replace(**site.model_dump(exclude={"address"}))
            stated[address] = site.address
        return stored.replace(application=stored.application.replace(**stated), **changes)

    @property
    def scenarios(self) -> dict[str, MemberScenario]:
        """By the members' names."""
        return {member.name: self.scenario_of(member) for member in self.members}

    @property
    def sites(self) -> list[Site]:
        return [site for scenario in self.scenarios.values() for site in scenario.sites]

    @property
    def title(self) -> str:
        return self.application.network.strip() or self.applicant.strip() or self.named_sites[0].name


class Enquiry(Scenario):
    """What an applicant knows before anything is planned."""

    page = "enquiry"

    base: Site
    frequency_mhz: Annotated[int, Choice("Band", BANDS)] = 160
    digital: Digital = False
    radius_km: Annotated[float, Number("Radius des Einsatzgebiets", "km", 0.1, 100)] = 5
    vehicle_count: Annotated[float, Count("Fahrzeuge", "", 0, 100_000)] = 10
    portable_count: Annotated[float, Count("Handfunkgeräte", "", 0, 100_000)] = 0

    @property
    def sites(self) -> tuple[Site]:
        return (self.base,)
