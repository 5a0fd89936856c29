"""A base station and its mobiles as entries, to set against a register's."""

from ..explanation import Party
from ..hcm import HcmEnd
from ..interference.radios import assumed_mobiles
from ..scenario import HeightScenario
from ..scenario.entries import Entry
from ..terrain import Terrain
from ..units import db_to_power
from .mobiles import mobile_area
from .service import too_far


def own_entries(scenario: HeightScenario, terrain: Terrain) -> list[Entry]:
    """The base station first; nothing without its output. A polygon counts as the circle around it, as for § 8."""
    tx, stated, classes = scenario.tx, scenario.application, scenario.mobile_classes
    if not scenario.power_w:
        return []
    heard_mhz = [mobiles.frequency_mhz for mobiles in classes or [scenario.mobiles]]
    first_mhz, *others_mhz = dict.fromkeys(mhz or scenario.frequency_mhz for mhz in heard_mhz)
    base = Entry(
        *(tx.point, tx.height_m, scenario.frequency_mhz, first_mhz, stated.emission),
        erp_w=db_to_power(tx.erp_dbw_at(scenario.power_w)),
        name=Party.BASE,
        network=stated.network,
        ground_m=tx.ground_m,
        gain_dbd=tx.gain_dbd,
        antenna=HcmEnd.of(tx).antenna,
        polarisation=stated.polarisation,
        continuous=scenario.continuous,
        shared=stated.occupancy == "shared",
        busy_minutes=stated.busy_minutes,
    )
    found = [base, *(base._replace(frequency_mhz=None, rx_frequency_mhz=mhz) for mhz in others_mhz)]
    if not scenario.service_area.stated or too_far(scenario):
        return found
    centre, radius_km, _ = mobile_area(scenario.service_area, tx.point, terrain)
    assumed = assumed_mobiles(base._replace(point=centre, service_radius_km=radius_km, name=Party.MOBILES))
    return found + (
        [
            assumed._replace(
                name=party,
                height_m=mobiles.height_m,
                frequency_mhz=mobiles.frequency_mhz,
                emission=mobiles.emission,
                erp_w=db_to_power(mobiles.erp_dbw or 0),
                gain_dbd=mobiles.gain_dbd,
            )
            for party, mobiles in zip(scenario.mobile_parties, classes, strict=True)
        ]
        or [assumed]
    )
