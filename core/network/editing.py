"""Changes to an application. Each returns the changed one, and raises a ValueError if that cannot stand."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from ..errors import InputError, quoted
from ..geodesy import Point, course
from ..link.compute import swapped
from ..scenario import HeightScenario, Scenario
from ..scenario.application import ENDS, Application, Member, MemberScenario, NamedPoint, NetworkSite
from ..scenario.height import MOBILE_FIELDS
from ..scenario.moves import with_site_at
from ..scenario.particulars import Operation

_SITE_NAME_M, _POINT_NAME_M = 10_000, 3000  # how far a name goes with its place


class Edited(NamedTuple):
    """`notices` tell the user what else has changed, and hold none of the user's text."""

    application: Application
    notices: Sequence[str] = ()


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """The name, with a number after it if it is taken."""
    wanted, names = wanted.strip()[:110], set(taken)
    return next(name for n in count(1) if (name := f"{wanted} {n}" if n > 1 else wanted) not in names)


def _site_of(scenario: MemberScenario, end: str, name: str) -> NetworkSite:
    return NetworkSite.taken_from(getattr(scenario, end), name=name, address=getattr(scenario.application, ENDS[end]))


def _shared_by(scenario: MemberScenario) -> dict[str, object]:
    shared: dict[str, object] = {name: getattr(scenario, name) for name in Scenario.model_fields}
    return shared | {"application": Operation.taken_from(scenario.application)}


def application_of(scenario: MemberScenario) -> Application:
    """An application with the scenario as its one member."""
    sites: list[NetworkSite] = []
    for end, site, role in zip(ENDS, scenario.sites, ("Standort", "Gegenstelle"), strict=False):
        sites.append(_site_of(scenario, end, free_name(site.name.strip() or role, (each.name for each in sites))))
    name = "Basisstation" if isinstance(scenario, HeightScenario) else "Strecke"
    member = Member.of(name, (site.name for site in sites), scenario)
    return Application.model_validate({"named_sites": sites, "members": [member]} | _shared_by(scenario))


def written_out(application: Application) -> Application:
    """The same with each member's stored scenario brought up to date."""
    members = (Member.of(each.name, each.sites, application.scenario_of(each)) for each in application.members)
    return application.replace(members=tuple(members))


def with_member(application: Application, name: str, sites: Sequence[str], scenario: MemberScenario) -> Application:
    """With a further member at those named sites, under that name or the next free one."""
    name = free_name(name, (member.name for member in application.members))
    return written_out(application.replace(members=(*application.members, Member.of(name, sites, scenario))))


def with_case(application: Application, scenario: MemberScenario) -> Application:
    """With a page's case as a further member. Its ends become named sites, unless some lie there already."""
    own, names = application_of(scenario), []
    for site in own.named_sites:
        if not (there := next((each for each in application.named_sites if each.point == site.point), None)):
            there = site.replace(name=free_name(site.name, (each.name for each in application.named_sites)))
            application = application.replace(named_sites=(*application.named_sites, there))
        names.append(there.name)
    return with_member(application, own.members[0].name, names, scenario)


def _replacing(application: Application, name: str, *others: Member) -> Application:
    members = (new for member in application.members for new in (others if member.name == name else [member]))
    return application.replace(members=tuple(members))


def without_member(application: Application, member: Member) -> Application:
    return _replacing(application, member.name)


def with_member_named(application: Application, member: Member, name: str) -> Application:
    return _replacing(application, member.name, member.replace(name=name.strip()))


def _moved(scenario: MemberScenario, points: dict[str, Point]) -> tuple[MemberScenario, list[str]]:
    """The scenario with these ends at these points, less what belonged to the old places."""
    notices = []
    for end, point in points.items():
        if getattr(scenario, end).point != point:
            scenario, said = with_site_at(scenario, f"{end}.", point)
            notices += said
    return scenario, notices


def with_end_at(application: Application, member: Member, index: int, site: str) -> Edited:
    """With one end of the member at another named site. Choosing a link's other end swaps the two."""
    scenario, sites = application.scenario_of(member), list(member.sites)
    if site in sites:
        if sites[index] == site or isinstance(scenario, HeightScenario):
            return Edited(application)
        return Edited(_replacing(application, member.name, Member.of(member.name, sites[::-1], swapped(scenario))))
    sites[index] = site
    scenario, notices = _moved(scenario, {list(ENDS)[index]: application.site_named(site).point})
    return Edited(written_out(_replacing(application, member.name, Member.of(member.name, sites, scenario))), notices)


def with_site(application: Application, name: str, point: Point) -> Application:
    name = free_name(name or "Standort", (site.name for site in application.named_sites))
    return application.replace(named_sites=(*application.named_sites, NetworkSite(name=name, **point._asdict())))


def without_site(application: Application, name: str) -> Application:
    return application.replace(named_sites=tuple(site for site in application.named_sites if site.name != name))


def with_site_changed(application: Application, name: str, site: NetworkSite) -> Edited:
    """With that site in place of the one so named, in every member that stands there."""
    if site.name != name and any(each.name == site.name for each in application.named_sites):
        raise InputError(f"Den Namen {quoted(site.name)} gibt es schon.")
    members, notices = [], []
    for member in application.members:
        ends = {end: site.point for end, own in zip(ENDS, member.sites, strict=False) if own == name}
        scenario, said = _moved(application.scenario_of(member), ends)
        members.append(Member.of(member.name, (site.name if own == name else own for own in member.sites), scenario))
        notices += said
    sites = tuple(site if each.name == name else each for each in application.named_sites)
    changed = application.replace(named_sites=sites, members=tuple(members))
    return Edited(written_out(changed), list(dict.fromkeys(notices)))


def _name_after_move(
    place: NamedPoint, point: Point, among: Sequence[NamedPoint], plain: str, goes_m: float
) -> tuple[str, list[str]]:
    """The place's name, or after a long move a plain one and a notice."""
    if course(place.point, point).distance_m <= goes_m or place.name.startswith(plain):
        return place.name, []
    return free_name(plain, (each.name for each in among)), ["Der Name galt für den alten Ort und ist ersetzt."]


def with_site_moved(application: Application, name: str, point: Point) -> Edited:
    """The site's own ground height and address go as they would in a member."""
    site = application.site_named(name)
    stand_in = HeightScenario.model_validate(
        {"tx": site.model_dump(exclude={"address"}) | {"height_m": 0}, "frequency_mhz": 160}
        | {"application": {"address": site.address}}
    )
    moved, notices = _moved(stand_in, {"tx": point})
    new_name, renamed = _name_after_move(site, point, application.named_sites, "Standort", _SITE_NAME_M)
    edited = with_site_changed(application, name, _site_of(moved, "tx", new_name))
    return edited._replace(notices=list(dict.fromkeys([*notices, *renamed, *edited.notices])))


def _with_fleet_of(application: Application, base: HeightScenario) -> Application:
    """All base stations serve the same vehicles and portables, each on its own frequencies."""

    def joined(own: HeightScenario) -> HeightScenario:
        classes = {name: getattr(base, name) for name in MOBILE_FIELDS.values()}
        return own.replace(**{n: c.replace(frequency_mhz=getattr(own, n).frequency_mhz) for n, c in classes.items()})

    members = (each.replace(base=joined(each.base)) if each.base else each for each in application.members)
    return application.replace(members=tuple(members))


def with_scenario(application: Application, member: Member, scenario: MemberScenario) -> Edited:
    """With what was edited on the member's page.

    An end that now lies on a named site stands there. Any other has moved its site, for all who stand there.
    """
    before, by_point = application.scenario_of(member), {site.point: site.name for site in application.named_sites}
    names = [
        own if old.point == new.point else by_point.get(new.point, own)
        for own, old, new in zip(member.sites, before.sites, scenario.sites, strict=True)
    ]
    changed, notices = application.replace(**_shared_by(scenario)), list[str]()
    for index, (end, name) in enumerate(zip(ENDS, names, strict=False)):
        taken = (each.name for each in changed.named_sites if each.name != name)
        site, old = (
            _site_of(scenario, end, free_name(getattr(scenario, end).name.strip() or "Standort", taken)),
            changed.site_named(name),
        )
        if name == member.sites[index] and site != old:
            changed, said = with_site_changed(changed, name, site)
            names[index] = site.name
            if site.point != old.point and any(site.name in m.sites for m in changed.members if m.name != member.name):
                notices += ["Der Standort ist auch in den anderen Teilen des Antrags verschoben.", *said]
    changed = _replacing(changed, member.name, Member.of(member.name, names, scenario))
    if isinstance(scenario, HeightScenario):
        changed = _with_fleet_of(changed, scenario)
    return Edited(written_out(changed), notices)


def with_point(application: Application, name: str, point: Point) -> Application:
    name = free_name(name or "Punkt", (each.name for each in application.points))
    return application.replace(points=(*application.points, NamedPoint(name=name, **point._asdict())))


def with_point_changed(application: Application, name: str, *points: NamedPoint) -> Application:
    """With the given point in place of the one so named, or without it."""
    changed = (new for each in application.points for new in (points if each.name == name else [each]))
    return application.replace(points=tuple(changed))


def with_point_moved(application: Application, name: str, point: Point) -> Edited:
    old = next(each for each in application.points if each.name == name)
    new_name, notices = _name_after_move(old, point, application.points, "Punkt", _POINT_NAME_M)
    return Edited(with_point_changed(application, name, NamedPoint(name=new_name, **point._asdict())), notices)
