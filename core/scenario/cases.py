"""Records for calculations that are smaller than a page."""

from typing import Annotated, Self

from pydantic import model_validator

from ..errors import InputError
from ..geodesy import course
from ..methods.p1812 import MAX_DISTANCE_KM
from .common import DISTANCE, Area, MinField, Radius, ReceiverHeight, Service
from .fields import Number, Text
from .models import Model, TimePercentage
from .p1812 import P1812Frequency, P1812Options, P1812Time, check_model_limits
from .record import Record
from .stations import POWER, Antenna, CurveFrequency, FeederLoss, Gain, HeightAboveGround, Site

Erp = Annotated[float, Number("E.R.P.", "W", 1e-20, 1e14)]
CoverFile = Annotated[str, Text("Raster für Bewuchs und Bebauung", max_length=4096)]


class BroadcastCase(Record):
    """Kathrein's calculation without terrain."""

    service: Service
    area: Area = "rural"
    min_field_dbuv_m: MinField = None
    power_w: Annotated[float, POWER]
    gain_dbd: Gain = 0
    loss_db: FeederLoss = 0
    height_m: HeightAboveGround
    distance_km: Annotated[float, DISTANCE]
    rx_height_m: ReceiverHeight = 10


class AntennaCase(Antenna):
    to_azimuth_deg: Annotated[float, Number("Zielazimut", "°", -360, 360)]
    to_elevation_deg: Annotated[float, Number("Zielelevation", "°", -90, 90)]


class CurvesCase(Record):
    frequency_mhz: CurveFrequency
    distance_km: Annotated[float, DISTANCE]
    effective_height_m: Annotated[float, Number("Wirksame Höhe", "m", -9000, 12_000)]
    erp_w: Erp
    time_pct: TimePercentage = 50
    rx_height_m: ReceiverHeight = 10
    roughness_m: Annotated[float | None, Number("Rauigkeit", "m", 0, 9000)] = None


class P1812Case(P1812Options):
    """One path. `erp_w` is radiated towards the receiver."""

    tx: Site
    rx: Site
    frequency_mhz: P1812Frequency
    erp_w: Erp
    time_pct: P1812Time = 50
    cover_file: CoverFile = ""

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if course(self.tx.point, self.rx.point).distance_m > 1000 * MAX_DISTANCE_KM:
            raise InputError(f"P.1812 reicht bis {MAX_DISTANCE_KM} km. Bitte die Koordinaten prüfen.", "rx.lat")
        return self


class ReceptionCase(P1812Case):
    """One path, among the transmitters of a list."""

    service: Service
    area: Area = "rural"
    min_field_dbuv_m: MinField = None
    register_file: Annotated[str, Text("Senderliste", max_length=4096)] = ""


class CoverageCase(P1812Options, Site, Antenna):
    """One transmitter's map. `erp_w` is radiated in the main direction, so the antenna's gain does not count."""

    frequency_mhz: P1812Frequency
    erp_w: Erp
    radius_km: Radius
    model: Model
    rx_height_m: ReceiverHeight = 10
    time_pct: P1812Time = 50
    cover_file: CoverFile = ""

    @model_validator(mode="after")
    def _check_model(self) -> Self:
        check_model_limits(self.model, self.frequency_mhz, self.time_pct)
        return self
