"""Records for calculations that are smaller than a page."""

from typing import Annotated

from .common import DISTANCE, Area, MinField, Radius, ReceiverHeight, Service
from .fields import Number
from .models import Model, TimePercentage
from .record import Record
from .stations import POWER, Antenna, CurveFrequency, FeederLoss, Gain, HeightAboveGround, Site

Erp = Annotated[float, Number("E.R.P.", "W", 1e-20, 1e14)]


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


class CoverageCase(Site, Antenna):
    """One transmitter's map. `erp_w` is radiated in the main direction, so the antenna's gain does not count."""

    frequency_mhz: CurveFrequency
    erp_w: Erp
    radius_km: Radius
    model: Model
    rx_height_m: ReceiverHeight = 10
    time_pct: TimePercentage = 50
