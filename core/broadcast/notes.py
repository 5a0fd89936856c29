"""What is doubtful about a broadcast result."""

import numpy as np

from ..antenna.pattern import antenna_warnings
from ..methods.kathrein import SERVICES, TABLE_DISTANCES_KM, TABLE_HEIGHTS_M, in_band, is_guide, outside_table
from ..propagation import MODELS
from ..propagation.table import receiver_height_warnings
from ..scenario import BroadcastScenario
from ..text.numbers import brief, german
from .result import TableField


def guide_warnings(service: str) -> list[str]:
    if not is_guide(service):
        return []
    return [
        f"{SERVICES[service]['label']}: Die Mindestfeldstärke gilt in 10 m Höhe für 50 % der Orte, ohne Aufschlag für "
        "Städte. Es zählt der stärkste Sender; Gleichwellengewinn und Störungen sind nicht gerechnet."
    ]


def table_warnings(result: TableField) -> tuple[str, ...]:
    found = receiver_height_warnings(result.case.rx_height_m) + guide_warnings(result.case.service)
    if result.case.distance_km < TABLE_DISTANCES_KM[0]:
        found.append("Die Tabelle beginnt bei 10 km; es gilt ihr Randwert. Verlässlicher ist das Modell P.1812.")
    if outside_table(result.table_height_m):
        edge_m = float(np.clip(result.table_height_m, TABLE_HEIGHTS_M[0], TABLE_HEIGHTS_M[-1]))
        found.append(
            f"Die Höhe {german(result.table_height_m, 0, 'm')} liegt außerhalb der Tabelle (50 bis 1000 m); es gilt "
            f"der Wert für {brief(edge_m, 'm')}. Verlässlicher ist das Modell P.1812."
        )
    return tuple(found)


def transmitter_warnings(scenario: BroadcastScenario) -> list[str]:
    service, found = SERVICES[scenario.service], []
    band = " bis ".join(map(brief, service["band_mhz"]))
    for index, tx in enumerate(scenario.transmitters):
        texts = antenna_warnings(tx, tx.frequency_mhz, tx.erp_dbw)
        if not in_band(scenario.service, tx.frequency_mhz):
            texts.append(
                f"{brief(tx.frequency_mhz, 'MHz')} liegt nicht in {service['label']} ({band} MHz). Die Modelle "
                "rechnen mit dieser Frequenz; bitte anpassen."
            )
        found += [f"{scenario.transmitter_name(index)}: {text}" for text in texts]
    return found


def share_warnings(scenario: BroadcastScenario) -> list[str]:
    """A field that is reached only seldom, or at few locations, shows interference and not service."""
    return [
        f"„Versorgt“ heißt hier nur: {where.format(brief(share_pct, '%'))}. Für eine Aussage zur Versorgung bitte 50 % "
        "eingeben."
        for name, where in (("time_pct", "in {} der Zeit"), ("location_pct", "an {} der Orte"))
        if name in MODELS[scenario.model].heeds and (share_pct := getattr(scenario, name)) < 50
    ]
