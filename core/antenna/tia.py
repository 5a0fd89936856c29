"""TIA/EIA-804 and NSMA WG16.99.050 (.adf): `KEY:,value` lines, and after each PATCUT its angles and gains."""

import re
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError, quoted
from ..scenario import PatternFile
from ..text.numbers import brief
from .reading import (
    Line,
    Sample,
    check_gains,
    circle,
    downwards,
    gain_dbd,
    no_vertical,
    numbers,
    sample,
    vertical_from_halves,
)

_KEY = re.compile(r'"?([A-Z]{5}[A-Z\d]):"?[ ,;]*(.*)', re.IGNORECASE)
_PLANES = {"H": "H", "AZ": "H", "V": "V", "EL": "V"}
_MAX_GAP_DEG = 120  # an envelope lists only its corners


@dataclass
class _Cut:
    frequency_mhz: float | None
    keys: dict[str, Line]
    values: list[Line] = field(default_factory=list)

    @property
    def polarisation(self) -> str:
        return self.keys.get("POLARI", (0, ""))[1].upper().replace(" ", "")

    @property
    def plane(self) -> str | None:
        """None for a cross-polar or a slanting cut."""
        copolar = len(set(self.polarisation.split("/"))) == 1
        return _PLANES.get(self.keys["PATCUT"][1].upper()) if copolar else None


def matches(lines: list[Line]) -> bool:
    return any((key := _KEY.match(line)) and key[1].upper() in ("REVNUM", "GUNITS", "PATCUT") for _, line in lines[:99])


def _number(line: Line | None) -> float | None:
    if not line or not line[1]:
        return None
    text = re.sub(r"(?i) ?(MHz|dB[id]?)$", "", line[1])
    if not (value := numbers(text, 1) or ("." in text and numbers(text, 2))):  # a tolerance may follow
        raise InputError(f"Zeile {line[0]}: {quoted(line[1])} ist keine Zahl.")
    return value[0]


def _parse(lines: list[Line]) -> tuple[dict[str, Line], list[_Cut]]:
    header: dict[str, Line] = {}
    cuts: list[_Cut] = []
    for number, line in lines:
        if "ENDFIL" in header:
            raise InputError(f"Zeile {number}: Nach ENDFIL geht die Datei weiter. Bitte je Diagramm eine Datei.")
        if found := _KEY.match(line := line.partition("!")[0]):
            key, value = found[1].upper(), (number, found[2].strip(' ,;"'))
            if key == "PATCUT":
                cuts.append(_Cut(_number(header.get("PATFRE")) or None, {}))
            (cuts[-1].keys if cuts and key in ("PATCUT", "POLARI", "NUPOIN") else header)[key] = value
        elif cuts:
            cuts[-1].values.append((number, line))
    if "ENDFIL" not in header:
        raise InputError(f"Zeile {lines[-1][0]}: Die Datei endet ohne ENDFIL und ist wohl abgeschnitten.")
    return header, cuts


def _samples(cut: _Cut, unit: str) -> list[Sample]:
    number, title = cut.keys["PATCUT"]
    if (count := _number(cut.keys.get("NUPOIN"))) not in (None, len(cut.values)):
        raise InputError(f"Zeile {number}: Der Schnitt {title} hat {len(cut.values)} statt {brief(count)} Werten.")
    samples = []
    for number, text in cut.values:
        with_phase = numbers(text, 3) if "." in text else None  # without a point, it may be a decimal comma
        samples.append(sample((number, "{:f} {:f}".format(*with_phase) if with_phase else text), linear=unit == "LIN"))
    if unit == "DBR":
        check_gains(samples, f"Schnitt {title}")
    return samples


def _vertical(samples: list[Sample]) -> dict[str, Any]:
    if all(abs(each.angle_deg) <= 90 for each in samples):
        return vertical_from_halves(downwards(samples), None, "Vertikalschnitt")
    return {"vertical": circle(downwards(samples), "Vertikalschnitt", _MAX_GAP_DEG)}


def read(lines: list[Line], file_name: str) -> PatternFile:
    header, cuts = _parse(lines)
    number, stated = header.get("GUNITS", (lines[0][0], ""))
    if not (units := re.fullmatch(r"(DBI|DBD) ?/ ?(DBI|DBD|DBR|LIN)", stated.upper())):
        raise InputError(f"Zeile {number}: GUNITS muss die Einheiten von Gewinn und Diagramm nennen, etwa DBI/DBR.")
    horizontals = [cut for cut in cuts if cut.plane == "H"]
    if not horizontals:
        raise InputError(f"Zeile {lines[-1][0]}: Die Datei hat keinen kopolaren Horizontalschnitt (PATCUT H oder AZ).")
    frequencies = sorted({cut.frequency_mhz or 0 for cut in horizontals})
    chosen = next(cut for cut in horizontals if (cut.frequency_mhz or 0) == frequencies[len(frequencies) // 2])
    verticals = [cut for cut in cuts if cut.plane == "V" and cut.frequency_mhz == chosen.frequency_mhz]
    verticals.sort(key=lambda cut: cut.polarisation != chosen.polarisation)
    remarks = []
    if len(horizontals) > 1 or len(verticals) > 1:
        remarks.append(
            f"Die Diagrammdatei enthält mehrere Diagramme. Es gilt das für {brief(chosen.frequency_mhz, 'MHz')} "
            f"und die Polarisation {quoted(chosen.polarisation)}."
        )
    if any(cut.keys["PATCUT"][1].upper() not in _PLANES for cut in cuts):
        remarks.append(
            "Von der Diagrammdatei zählen nur Horizontal- und Vertikalschnitt, ihre weiteren Schnitte nicht."
        )
    gain = _number(header.get("MDGAIN"))
    if gain is None and any(header.get(key, (0, ""))[1] for key in ("LWGAIN", "HGGAIN")):
        remarks.append("Die Diagrammdatei nennt den Gewinn nur an den Bandgrenzen; er wird nicht gelesen.")
    band = [value for key in ("LOWFRQ", "HGHFRQ") for value in numbers(header.get(key, (0, ""))[1], 1) or ()]
    return PatternFile(
        name=(" ".join(header[key][1] for key in ("ANTMAN", "MODNUM") if key in header).strip() or file_name)[:120],
        gain_dbd=None if gain is None else gain_dbd(header["MDGAIN"], gain, isotropic=units[1] == "DBI"),
        frequency_mhz=chosen.frequency_mhz or (sum(band) / len(band) if band else None),
        horizontal=circle(_samples(chosen, units[2]), "Horizontalschnitt", _MAX_GAP_DEG),
        remarks=tuple(remarks),
        **(_vertical(_samples(verticals[0], units[2])) if verticals else no_vertical()),
    )
