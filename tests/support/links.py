"""A link on the practice terrain that reaches its level by Anlage 2, but not by P.1812."""

from core.scenario import LinkScenario, Station

_YAGI = {"kind": "beam", "gain_dbd": 10, "beamwidth_h_deg": 50, "beamwidth_v_deg": 44}
DOUBTED = LinkScenario(
    tx=Station(name="Testkogel", lat=47.5596, lon=-20.3719, height_m=30, loss_db=2, **_YAGI),
    rx=Station(name="Weitenfeld", lat=47.8554, lon=-20.3344, height_m=15, loss_db=1.5, **_YAGI),
    frequency_mhz=450,
    power_w=1,
)
