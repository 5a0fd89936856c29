"""Stored documents of an older format, brought up to today's by one step for each version.

A step works on plain JSON and states its values literally: each is the one that keeps the stored result. It must not
refer to a record or its defaults, which change. A released version's step is never changed. Damage is left for
validation.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

Json = dict[str, Any]


def _scenarios(document: Json, *pages: str) -> list[Json]:
    """The scenario and variant A, if the document is of one of these pages."""
    found = (document.get(key) for key in ("scenario", "variant"))
    return [values for values in found if isinstance(values, dict) and document.get("page") in pages]


def _parts(values: Json, *names: str) -> Iterator[Json]:
    """The records under these names, alone or in a list."""
    for name in names:
        found = values.get(name)
        yield from (part for part in (found if isinstance(found, list) else [found]) if isinstance(part, dict))


def _add(values: Json, **added: Any) -> None:
    for name, value in added.items():
        values.setdefault(name, value)


def _to_version_2(document: Json) -> None:
    _add(document, variant=None)
    for scenario in _scenarios(document, "link", "broadcast", "height"):
        for station in _parts(scenario, "tx", "rx", "transmitters"):
            for file in _parts(station, "pattern_file"):
                _add(file, known_elevations_deg=[-90, 90], turn_deg=0, tilt_deg=0, remarks=[])
    for scenario in _scenarios(document, "link", "height"):
        texts = "address rx_address antenna_type polarisation emission mode occupancy selective_call"
        _add(scenario, application=dict.fromkeys(texts.split(), "") | {"coordination_wanted": "", "mobile_count": None})
    for scenario in _scenarios(document, "link"):
        site = {"name": "", "lat": None, "lon": None, "height_m": 15, "ground_m": None}
        radio = {"gain_dbd": 0, "beamwidth_h_deg": None, "loss_db": 0, "power_w": None}
        _add(scenario, continuous=False, relay=site | radio | {"search_km": 10})
    for scenario in _scenarios(document, "height"):
        _add(scenario, service_area={"kind": "none", "radius_km": 10, "lat": None, "lon": None, "rings": []})
        _add(scenario, mobiles={"power_w": None, "gain_dbd": 0, "height_m": 2, "frequency_mhz": None})
        _add(scenario, height_first=True)
    for scenario in _scenarios(document, "broadcast"):
        _add(scenario, location_pct=50, location_sigma_db=None, polarisation="horizontal", clutter_m=0)
        _add(scenario, delta_n=38.0, n0=324.0, kathrein_first=True, goal_places="", goal_pct=None)


def _to_version_3(document: Json) -> None:
    _add(document, register=None)
    for terrain in _parts(document, "terrain"):
        _add(terrain, cover=None)
    for scenario in _scenarios(document, "link", "broadcast", "height"):
        _add(scenario, use_cover=False)
    for scenario in _scenarios(document, "broadcast"):
        _add(scenario, synchronised=True, transmitter_list="none", interferers=[])
    for scenario in _scenarios(document, "link", "height"):
        for stated in _parts(scenario, "application"):
            if isinstance(count := stated.get("mobile_count"), float) and math.isfinite(count):
                stated["mobile_count"] = float(math.ceil(count))
            texts = "applicant_address contact purpose network reasons area_class relay_address"
            _add(stated, **dict.fromkeys(texts.split(), ""))
            _add(stated, busy_minutes=None, portable_count=None, frequency_pending=False, own_rows=[])
    for scenario in _scenarios(document, "link"):
        _add(scenario, return_frequency_mhz=None)
    for scenario in _scenarios(document, "height"):
        _add(scenario, portables={"power_w": None, "gain_dbd": -6, "height_m": 1.5, "frequency_mhz": None})
        for mobiles in _parts(scenario, "mobiles", "portables"):
            _add(mobiles, loss_db=0, emission="", mode="", selective_call="")


STEPS: dict[int, Callable[[Json], None]] = {1: _to_version_2, 2: _to_version_3}
"""By the version that each step starts from."""
FORMAT_VERSION = max(STEPS) + 1


def migrated(document: Json) -> Json:
    """The same document, changed to today's format. Its `version` must be a known one."""
    while step := STEPS.get(document["version"]):
        step(document)
        document["version"] += 1
    return document
