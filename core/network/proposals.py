"""Complete stations and links to start from: each passes if an output can make it pass."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..errors import PlanningError
from ..explanation import IN_HAND_DB
from ..height.assessment import HeightAssessment
from ..height.remedies import quick_remedies
from ..height.service import Need
from ..interference.channels import channel_changes
from ..interference.remedies import free_channels
from ..link.antennas import beamwidths_deg
from ..link.assessment import LinkAssessment
from ..link.outputs import ceilings_w
from ..methods import bfv
from ..office import Office
from ..scenario import HeightScenario, LinkScenario, Station
from ..scenario.application import Application, Enquiry, NetworkSite
from ..terrain import Terrain
from ..text.numbers import rounded_up
from ..units import db_to_power
from .editing import application_of, with_member

_EMISSIONS = {False: "11K0F3E", True: "7K60FXE"}
_LEAST_W, _MOST_W = 1, 25  # what usual radios can be set to
_MAST_M, _CABLE_DB, _VEHICLE_W, _PORTABLE_W, _LINK_MHZ = 15, 2, 6, 2, 440
_USUAL = {"polarisation": "vertical", "mode": "simplex", "selective_call": "keiner", "frequency_pending": True}


def _with_fitting_outputs(base: HeightScenario, terrain: Terrain, office: Office, *, fleet: bool) -> HeightScenario:
    """With what the area needs for the weakest class, lowered by the remedies. With `fleet`, the mobiles' too."""
    base, office = base.replace(power_w=_LEAST_W), _without_register(office)
    if isinstance(need := HeightAssessment(base, terrain, office).need, Need):
        weakest_db = min([0, *(mobiles.gain_dbd for mobiles in base.mobile_classes)])
        needed_w = db_to_power(need.erp_dbw + IN_HAND_DB - weakest_db - base.tx.erp_dbw_at(1))
        base = base.replace(power_w=min(max(rounded_up(needed_w, 2), _LEAST_W), _MOST_W))
    remedies, _ = quick_remedies(HeightAssessment(base, terrain, office))
    changes = {path: value for remedy in remedies for path, value in remedy.changes.items()}  # the last spares most
    return base.with_changes(
        {path: value for path, value in changes.items() if path == "power_w" or (fleet and path.endswith("power_w"))}
    )


def _without_register(office: Office) -> Office:
    """A conflict is met by another channel, and not by less output."""
    return replace(office, register=None, practice_register=None)


def _free_channel(assessment: HeightAssessment | LinkAssessment) -> dict[str, Any]:
    """The changes that put the working frequency on a free channel nearby; none if it is free, or none is."""
    free = free_channels(assessment.compatibility)
    return channel_changes(assessment.scenario, free[0].frequency_mhz) if free else {}


def enquired_base(enquiry: Enquiry) -> HeightScenario:
    """The base station with usual equipment, but no output yet."""
    stated: dict[str, Any] = _USUAL | {"antenna_type": "Rundstrahler", "emission": _EMISSIONS[enquiry.digital]}
    stated |= {"occupancy": "shared", "coordination_wanted": "yes"}
    stated |= {"mobile_count": enquiry.vehicle_count or None, "portable_count": enquiry.portable_count or None}
    base = HeightScenario.taken_from(
        enquiry,
        tx=Station.taken_from(enquiry.base, loss_db=_CABLE_DB),
        service_area={"kind": "circle", "radius_km": enquiry.radius_km},
        application=stated,
    )
    outputs_w = {
        "mobiles.power_w": enquiry.vehicle_count and _VEHICLE_W,
        "portables.power_w": enquiry.portable_count and _PORTABLE_W,
    }
    return base.with_changes({path: power_w for path, power_w in outputs_w.items() if power_w})


def proposed_application(enquiry: Enquiry, terrain: Terrain, office: Office) -> Application:
    base = _with_fitting_outputs(enquired_base(enquiry), terrain, office, fleet=True)
    return application_of(base.with_changes(_free_channel(HeightAssessment(base, terrain, office))))


def _station_at(site: NetworkSite, **fields: Any) -> Station:
    return Station.taken_from(site, height_m=_MAST_M, loss_db=_CABLE_DB, **fields)


def with_proposed_base(application: Application, site: str, terrain: Terrain, office: Office) -> Application:
    """With a round antenna at that site, and the band, mobiles and radius of the first base station."""
    scenarios, tx = application.scenarios.values(), _station_at(application.site_named(site))
    first = next((each for each in scenarios if isinstance(each, HeightScenario)), None) or enquired_base(
        Enquiry(base=tx)
    )
    area = {"kind": "circle", "radius_km": first.service_area.radius_km}
    stated = first.application.replace(antenna_type="Rundstrahler")
    base = first.replace(tx=tx, service_area=area, application=stated, paper_profile=None, direction_deg=None)
    return with_member(application, f"Basis {site}", [site], _with_fitting_outputs(base, terrain, office, fleet=False))


def with_proposed_link(
    application: Application, ends: tuple[str, str], terrain: Terrain, office: Office
) -> Application:
    """With § 13's antennas at those sites, and an output that § 10 permits and that spares coordination if it can."""
    gain_dbd, _ = bfv.link_antenna_limits(_LINK_MHZ) or (0, 0)
    horizontal_deg, vertical_deg = beamwidths_deg(gain_dbd)
    yagi = {"kind": "beam", "gain_dbd": gain_dbd, "beamwidth_h_deg": horizontal_deg, "beamwidth_v_deg": vertical_deg}
    tx, rx = (_station_at(application.site_named(name), **yagi) for name in ends)
    emission = next(iter(application.scenarios.values())).application.emission or _EMISSIONS[False]
    stated = _USUAL | {"antenna_type": "Yagi", "emission": emission}
    link = LinkScenario.model_validate({"tx": tx, "rx": rx, "frequency_mhz": _LINK_MHZ, "application": stated})
    with suppress(PlanningError):  # the member then says which ground is missing
        case = LinkAssessment.of(link, terrain, office)
        needed_w = case.hops[0].needed_power_w * db_to_power(case.excesses_db[0] + IN_HAND_DB)
        (free_w,), (allowed_w,) = ceilings_w(case, uncoordinated=True), ceilings_w(case)
        link = link.replace(power_w=(free_w if free_w >= needed_w else allowed_w) or None)
        link = link.with_changes(_free_channel(LinkAssessment.of(link, terrain, office)))
    return with_member(application, " – ".join(ends), ends, link)
