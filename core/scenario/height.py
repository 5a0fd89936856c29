"""Every input of Wirksame Höhe."""

from typing import Annotated, Self

from pydantic import model_validator

from ..errors import InputError
from ..explanation import Party
from ..geodesy import bearings
from ..methods import bfv
from ..text.numbers import brief
from .common import (
    DISTANCE,
    Applicant,
    Direction,
    FileNumber,
    Frequency,
    PaperProfile,
    Priority,
    Scenario,
)
from .fields import Choice, Flag, Number, Spec, Text
from .particulars import Particulars
from .record import Record
from .service import AREA_RADIUS, MAX_REACH_KM, Group, Mobiles, ServiceArea
from .stations import POWER, Station

Digital = Annotated[bool, Flag("Digital")]
Continuous = Annotated[bool, Flag("Dauerträger", help="§ 8 gilt dann für 1 % statt 10 % der Zeit, wie bei HCM.")]
MOBILE_FIELDS = {Party.MOBILES: "mobiles", Party.PORTABLES: "portables"}
_AS_THE_BASE = "emission", "mode", "selective_call"
_LOOKING = Number("Richtung", "°", 0, 360, help="Von Nord im Uhrzeigersinn. Leer: die für § 11 maßgebliche.")


class HeightScenario(Scenario):
    page = "height"

    tx: Station
    frequency_mhz: Frequency
    direction_deg: Annotated[float | None, _LOOKING] = None
    distance_km: Annotated[float | None, DISTANCE] = None
    power_w: Annotated[float | None, POWER] = None
    digital: Digital = False
    priority: Priority = False
    continuous: Continuous = False
    step_deg: Annotated[int, Choice("Richtungen alle", {step: f"{step}°" for step in (1, 2, 5, 10, 15, 30)})] = 10
    paper_profile: Annotated[PaperProfile | None, Spec("Eigenes Profil")] = None
    service_area: Annotated[ServiceArea, Group("Einsatzgebiet")] = ServiceArea()
    mobiles: Annotated[Mobiles, Group("Mobilstationen")] = Mobiles()
    portables: Annotated[Mobiles, Group("Handfunkgeräte")] = Mobiles(height_m=1.5, gain_dbd=-6)
    application: Particulars = Particulars()
    height_first: Annotated[bool, Flag("")] = False
    """The first figure is h_eff, as format version 1 showed it, instead of the highest output."""

    @model_validator(mode="after")
    def _check_distance(self) -> Self:
        if self.distance_km is None and bfv.default_distance_km(self.frequency_mhz) is None:
            scope = "" if bfv.applies(self.frequency_mhz) else "; die BFV gilt von 29,7 bis 925 MHz"
            raise InputError(
                f"Für {brief(self.frequency_mhz, 'MHz')} nennt § 11 keine Nennreichweite{scope}. "
                "Bitte die Frequenz prüfen oder eine Entfernung angeben.",
                "distance_km",
            )
        return self

    @property
    def sites(self) -> tuple[Station]:
        return (self.tx,)

    def mobiles_of(self, party: Party) -> Mobiles:
        """The class with all that it takes over from the base station filled in."""
        own: Mobiles = getattr(self, MOBILE_FIELDS[party])
        texts = {name: getattr(own, name) or getattr(self.application, name) for name in _AS_THE_BASE}
        frequency_mhz = own.frequency_mhz or self.mobiles.frequency_mhz or self.frequency_mhz
        return own.model_copy(update=texts | {"frequency_mhz": frequency_mhz})

    @property
    def mobile_parties(self) -> list[Party]:
        """The classes whose output is stated."""
        return [party for party, name in MOBILE_FIELDS.items() if getattr(self, name).power_w]

    @property
    def mobile_classes(self) -> list[Mobiles]:
        return [self.mobiles_of(party) for party in self.mobile_parties]

    @property
    def azimuth_deg(self) -> float:
        """The direction looked at, once `core.height.compute.aimed` has filled it in."""
        assert self.direction_deg is not None
        return self.direction_deg % 360

    @property
    def distance_m(self) -> float:
        return round(1000 * (self.distance_km or bfv.default_distance_km(self.frequency_mhz) or 0), 6)

    @property
    def protected_dbuv_m(self) -> float | None:
        """§ 9's value. Where it has none for a digital network, the analogue one."""
        digital = self.digital and not self.protected_is_guide
        return bfv.protected_field_dbuv_m(self.frequency_mhz, digital=digital, priority=self.priority)

    @property
    def protected_is_guide(self) -> bool:
        """Whether the analogue value stands in."""
        return self.digital and bfv.protected_field_dbuv_m(self.frequency_mhz, digital=True, priority=False) is None

    @property
    def area_reach_m(self) -> float:
        """The distance from the site to the farthest point of the service area; 0 without one."""
        outlines = self.service_area.outlines(self.tx.point)
        return max((float(bearings(self.tx.point, *ring.T)[1].max()) for ring in outlines), default=0)

    @property
    def reach_m(self) -> float:
        """How far around the site all but § 8 read the terrain."""
        nominal_m, area_m = 1000 * (bfv.nominal_range_km(self.frequency_mhz) or 0), self.area_reach_m
        return max(self.distance_m, nominal_m, area_m if area_m <= 1000 * MAX_REACH_KM + 1 else 0)


class DirectionCase(HeightScenario):
    """A row of a list that judges one direction, which it must state."""

    direction_deg: Direction


class StationCase(Record):
    """A base station as a row of a list: all that its verdict depends on. `service_area` is what its file held."""

    applicant: Applicant = ""
    file_number: FileNumber = ""
    tx: Station
    frequency_mhz: Frequency
    power_w: Annotated[float, POWER]
    digital: Digital = False
    priority: Priority = False
    continuous: Continuous = False
    service_radius_km: Annotated[float | None, AREA_RADIUS] = None
    service_area_file: Annotated[str, Text("Gebietsdatei", 4096)] = ""
    service_area: ServiceArea = ServiceArea()
    mobiles: Mobiles = Mobiles()
    application: Particulars = Particulars()

    @model_validator(mode="after")
    def _check_area(self) -> Self:
        if self.service_radius_km and self.service_area_file:
            raise InputError("Bitte einen Radius oder eine Gebietsdatei angeben, nicht beides.", "service_area_file")
        return self

    @classmethod
    def of(cls, scenario: HeightScenario) -> "StationCase":
        area = scenario.service_area
        around_site = area.kind == "circle" and area.lat is None
        return cls.taken_from(scenario, service_radius_km=area.radius_km if around_site else None)

    @property
    def reach_m(self) -> float:
        return self.as_scenario().reach_m

    def as_scenario(self) -> HeightScenario:
        """Looking in the binding direction, and 20 km far where the frequency suggests no distance."""
        distance_km = None if bfv.nominal_range_km(self.frequency_mhz) else 20
        radius_km = self.service_radius_km
        area = ServiceArea(kind="circle", radius_km=radius_km) if radius_km else self.service_area
        return HeightScenario.taken_from(self, distance_km=distance_km, service_area=area)
