"""A table of other stations, row by row. What cannot be read beyond doubt becomes a question or an unreadable row."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ..errors import InputError, quoted
from ..files.register_cells import (
    ROLES,
    SEVERAL,
    SIGNS,
    PatternColumns,
    is_near,
    mentioned_mhz,
    parted,
    pattern_columns,
)
from ..files.register_cells import receive_frequencies_mhz as shifted_mhz
from ..files.rows import Cell, Row
from ..files.title_words import parse_title
from ..files.titles import BY_HAND, LIKELY, Meaning
from ..geodesy import Point
from ..interference.register import UnreadableRow
from ..scenario import Antenna
from ..scenario.entries import NO_RECEIVER, Entry, RegisterRow
from ..scenario.fields import folded
from ..scenario.record import problems
from ..text.emissions import checked_bandwidth_hz, width_code
from ..text.grids import near_austria
from ..text.numbers import readings, tidy
from ..text.quantities import fits, split_unit
from ..units import db_to_power
from .command import BEAM_FIELDS, Command, same
from .entries import ENTRY_COLUMNS, entry_of, frequencies_mhz
from .reading import Case, CaseList

_OTHER_FORMS = ["status", "offset", "duplex", "role", "spacing_khz", "bandwidth_khz", "first_erp", "first_loss"]
REGISTER_COLUMNS = Command("register", RegisterRow, same(*ENTRY_COLUMNS, *_OTHER_FORMS), tuple)
FOR_ALL_ROWS = ("height_m", "emission")
_FREQUENCIES = ("frequency_mhz", "rx_frequency_mhz")
_TUNING = (*_FREQUENCIES, "offset", "duplex", "role")
_OF_ANTENNA = ("pattern_h", "pattern_v", "pattern_file", "azimuth_deg", "elevation_deg", *BEAM_FIELDS)
_WIDTH_BY_SPACING = {6.25: "4K00", 12.5: "11K0", 20: "14K0", 25: "16K0"}
_USUAL_SHIFTS = {0.6, 1.6, 4.6, 7.6, 9.8, 10, 600, 1600, 4600, 7600, 9800}
_OF_A_RADIO = re.compile(
    r"ctcss|dcs|dtcs|tone|subton|subaudio|pilotton|^ton(hz)?$|colou?rcode|squelch|^(kanal|channel|ch|speicher\w*|memory)"
    r"(n[ro]|nummer|number|name)?$"
)
_OF_A_REPEATER = re.compile("ausgabe|eingabe|input|output|link")
_DUPLEX = re.compile(r"(?i)(semi|halb|half|voll|full)?[ -]?duplex")
_REMARK = re.compile(r"(?i)merk|notiz|note|remark|[ck]omment|hinweis|info|beschreib|descr")
_SAMPLE_ROWS = 2000


def _figure(cell: Cell) -> float | None:
    return min(readings(split_unit(cell)[0]).values(), key=abs, default=None) if isinstance(cell, str) else cell


class RegisterList(CaseList):
    """`for_all` gives, as typed, the height or the emission of a list that has no such column."""

    def __init__(
        self,
        content: bytes,
        pattern_folder: Path | None = None,
        *,
        sheet: str | None = None,
        assigned: Mapping[Any, str] | None = None,
        for_all: Mapping[str, str] | None = None,
        asking: bool = False,
    ) -> None:
        self.for_all = {name: self._stated(name, text) for name, text in (for_all or {}).items() if text.strip()}
        self.bad_emissions: dict[str, str] = {}
        """A message for each, once the rows are understood."""
        self._known: dict[tuple[str, Cell], tuple[Any, list[str]]] = {}
        self._antennas: dict[tuple[Any, ...], tuple[Antenna | None, float | None, list[str]]] = {}
        super().__init__(REGISTER_COLUMNS, content, pattern_folder, sheet=sheet, assigned=assigned, asking=asking)
        self._required = [column for column in self._required if column not in self.for_all]
        at = self.columns.at
        self._plain = {name: column for name, column in self._plain.items() if not name.startswith("first_")}
        shifts = [str(cell) for name in ("offset", "duplex") if name in at for cell in self.columns.cells(at[name])]
        self._signed = ("offset" in at) != ("duplex" in at) and any(re.match(r"- ?\d", tidy(s)) for s in shifts)
        self._dash_is_none = ("offset" in at) != ("duplex" in at) and any(re.search(r"\d", s) for s in shifts)
        self._least_cells = self._cells_needed()
        asked = dict(self._more_questions())
        self.questions |= asked
        self.header_warnings += asked.values()
        self.notes = [note for note in self.notes if not any(self.columns.title(place) in note for place in asked)]
        self._free_texts = [
            position
            for position in self.unread
            if position not in self.questions
            and self.columns.meanings[position].rank != BY_HAND
            and _REMARK.search(self.columns.header[position][:120])
        ]

    @staticmethod
    def _stated(name: str, text: str) -> Any:
        if name not in FOR_ALL_ROWS:
            raise InputError(f"Für alle Zeilen lassen sich nur {' und '.join(FOR_ALL_ROWS)} angeben.")
        if name == "emission":
            checked_bandwidth_hz(text)
        return REGISTER_COLUMNS.specs[name].parse_typed(text)

    @property
    def lacking(self) -> list[str]:
        """Those of FOR_ALL_ROWS that no column gives."""
        at = self.columns.at
        return [name for name in FOR_ALL_ROWS if name not in at and not (name == "emission" and self._has_widths)]

    @property
    def _has_widths(self) -> bool:
        return not self.columns.at.keys().isdisjoint(("spacing_khz", "bandwidth_khz"))

    def _cells_needed(self) -> int:
        """A shorter row is cut off. Where most rows leave out empty cells, only those for frequencies count."""
        at, rows = self.columns.at, self.table.rows
        if not self.table.sheet.delimiter or not at:
            return 0
        whole = max(at.values()) + 1
        if 2 * sum(len(row.cells) >= whole for row in rows) >= len(rows):
            return whole
        return max(at.get(name, 0) for name in _TUNING) + 1

    def _missing(self) -> list[str]:
        self.for_all = {name: value for name, value in self.for_all.items() if name in self.lacking}
        missing = [column for column in super()._missing() if column not in self.for_all]
        return missing + ([] if self.sources.keys() & set(_FREQUENCIES) else ["frequency_mhz"])

    def _settle_columns(self) -> None:
        super()._settle_columns()
        self._settle_output()
        self._settle_patterns()
        columns = self.columns
        for position, meaning in enumerate(columns.meanings):
            if meaning.name or meaning.rank == BY_HAND:
                continue
            cells = {tidy(str(cell)) for cell in islice(columns.cells(position), _SAMPLE_ROWS)}
            beside_offset = abs(position - columns.at.get("offset", -9)) == 1
            if cells and all(map(SIGNS.fullmatch, cells)):
                if beside_offset or "offset" in meaning.options or cells & {"+", "split"}:
                    self._read_as(position, "duplex")
            elif (marks := set(map(folded, cells))) <= ROLES.keys() and (marks >= {"t", "r"} or marks >= {"tx", "rx"}):
                self._read_as(position, "role")
        doubled = [position for position, meaning in enumerate(columns.meanings) if meaning.options == ("offset",)]
        if len(doubled) == 1 and "duplex" in columns.at:  # the other one held the signs
            self._read_as(doubled[0], "offset")

    def _settle_output(self) -> None:
        """Beside an "Input", or in MHz, an "Output" is a frequency."""
        columns = self.columns
        for position, title in enumerate(columns.header):
            words, unit, _ = parse_title(title[:120])
            is_frequency = fits(unit, "MHz") or (not unit and "rx_frequency_mhz" in columns.at)
            free = "frequency_mhz" not in columns.at and columns.meanings[position].rank != BY_HAND
            if words == ("output",) and is_frequency and free:
                columns.at.pop(columns.meanings[position].name, None)
                columns.at["frequency_mhz"], columns.meanings[position] = position, Meaning("frequency_mhz", unit)

    def _read_as(self, position: int, name: str) -> None:
        if self.columns.at.setdefault(name, position) == position:
            self.columns.meanings[position] = Meaning(name, rank=LIKELY)

    def _settle_patterns(self) -> None:
        """Where the titles do not say what 36 columns hold, the user does so by assigning the first."""
        columns, self._patterns = self.columns, list[PatternColumns]()
        above = [str(cell) for row in self.table.above[-1:] for cell in row.cells]
        for run in pattern_columns(columns.header, above):
            first, own = run.positions[0], columns.meanings[run.positions[0]]
            erp_unit = "dBW" if run.unit in ("", "dB") else run.unit
            unit = {"first_loss": "dB", "first_erp": erp_unit}.get(own.name, run.unit)
            if not unit and not any(self._least_is_zero(row, run) for row in self.table.rows):
                unit = "dBW"
            for position in run.positions:
                columns.at.pop(columns.meanings[position].name, None)
                columns.meanings[position] = Meaning(rank=BY_HAND)
            if own.rank == BY_HAND and not own.name:
                continue
            if unit:
                self._patterns.append(run._replace(unit=unit))
                columns.meanings[first] = Meaning("first_loss" if unit == "dB" else "first_erp", rank=own.rank)
            else:
                why = "Die 36 Werte ab hier können Dämpfungen oder E.R.P.s in dBW sein."
                columns.meanings[first] = Meaning(options=("first_loss", "first_erp"), why=why)

    @staticmethod
    def _least_is_zero(row: Row, run: PatternColumns) -> bool:
        values = [value for position in run.positions if (value := _figure(row.at(position))) is not None]
        return bool(values) and 0 <= min(values) <= 0.2 < max(values)

    def _more_questions(self) -> Iterator[tuple[int, str]]:
        columns, advice = self.columns, self._remarks.advice
        tx_at, rx_at = (columns.at.get(name) for name in _FREQUENCIES)
        if tx_at is not None and rx_at is not None and columns.header[rx_at] != "rx_frequency_mhz":
            radio = [title for title in columns.header if _OF_A_RADIO.search(folded(title[:60]))]
            settled = BY_HAND in (columns.meanings[tx_at].rank, columns.meanings[rx_at].rank)
            if radio and not settled and not _OF_A_REPEATER.search(folded(columns.header[rx_at])):
                yield (
                    tx_at,
                    f"Neben {quoted(radio[0])} können {columns.title(tx_at)} und {columns.title(rx_at)} aus der Sicht "
                    f"eines Funkgeräts gemeint sein; die Station sendet dann auf {columns.title(rx_at)}. "
                    f"{advice(tx_at, _FREQUENCIES)}",
                )
        simplex = columns.at.keys().isdisjoint(("rx_frequency_mhz", "offset", "duplex", "role"))
        for position in self.unread:
            free = position not in self.questions and columns.meanings[position].rank != BY_HAND
            if free and (name := self._seems(position, rx_at if tx_at is None else tx_at)):
                yield (
                    position,
                    f"Die Spalte {columns.title(position)} wird nicht gelesen und kann eine weitere Frequenz oder "
                    f"eine Ablage enthalten. {advice(position, (name, ''))}",
                )
            elif free and simplex and any(_DUPLEX.fullmatch(str(cell)) for cell in columns.cells(position)):
                yield (
                    position,
                    f"Die Spalte {columns.title(position)} nennt Duplex, aber keine Spalte eine Empfangsfrequenz. "
                    f"Bitte diese ergänzen, oder die Spalte ungelesen lassen. {advice(position, ('',))}",
                )

    def _seems(self, position: int, frequency_at: int | None) -> str:
        """The column that an unread one may be, by its cells."""
        title = parse_title(self.columns.header[position][:120])
        if title.unit not in ("", "kHz", "MHz", "GHz") or _OF_A_RADIO.search("".join(title.words)):
            return ""
        filled = islice((row for row in self.table.rows if row.at(position) != ""), _SAMPLE_ROWS)
        pairs = [(_figure(row.at(position)), _figure(row.at(frequency_at))) for row in filled]
        pairs = [(value, own) for value, own in pairs if value != 0]
        near = [value for value, own in pairs if value and own and is_near(value, own)]
        if 2 * len(near) > len(pairs) and (title.unit or any(value % 1 for value in near) or len(near) > 9):
            return "rx_frequency_mhz"
        shifts = [value for value, _ in pairs if value and abs(value) in _USUAL_SHIFTS]
        lacking = pairs and self.columns.at.keys().isdisjoint(("rx_frequency_mhz", "offset"))
        usual = 2 * len(shifts) > len(pairs) and min(shifts) < 0
        return "offset" if lacking and (usual or title.unit == "MHz") else ""

    def _value(self, case: Case, name: str, cell: Cell) -> Any:
        """Most cells of a long list occur many times."""
        if name in ("name", "network", "status"):
            return self.command.specs[name].check(cell[:120] if isinstance(cell, str) else f"{cell:.12g}")
        if not isinstance(cell, str) or f"{name}_unit" in self.columns.at:
            return super()._value(case, name, cell)
        if (known := self._known.get((name, cell))) is None:
            alone = Case(case.row)
            known = self._known[name, cell] = super()._value(alone, name, cell), alone.warnings
        case.warnings += known[1]
        return known[0]

    def _read_cells(self, case: Case) -> dict[str, str]:
        case.values |= self.for_all
        faults = super()._read_cells(case)
        if not faults.keys().isdisjoint(_TUNING):
            case.values = {name: value for name, value in case.values.items() if name not in _TUNING}
        return faults

    def _record(self, case: Case) -> None:
        """Entries are lighter than records, and the cells are checked already."""

    def understood(self) -> Iterator[Entry | UnreadableRow]:
        """At least one for each row, except where the header is repeated."""
        for row in self.table.rows:
            if row.cells != self.columns.header:
                try:
                    for each in self._one_for_each_frequency(row):
                        yield from self._read(each)
                except InputError as error:
                    yield self._unreadable(self.case(row), str(error))

    def _one_for_each_frequency(self, row: Row) -> list[Row]:
        places = [self.columns.at[name] for name in _FREQUENCIES if row.at(self.columns.at.get(name)) != ""]
        parts = [parted(row.at(place)) for place in places]
        if all(len(each) == 1 for each in parts):
            return [row]
        if len({len(each) for each in parts}) > 1:
            raise InputError(SEVERAL)
        changes = (dict(zip(places, cells, strict=True)) for cells in zip(*parts, strict=True))
        return [row._replace(cells=[new.get(at, cell) for at, cell in enumerate(row.cells)]) for new in changes]

    def _unreadable(self, case: Case, reason: str, frequencies: tuple[float, ...] = ()) -> UnreadableRow:
        values = case.values
        swapped = "lat" in values and near_austria(Point(values["lon"], values["lat"]))
        point = Point(values["lat"], values["lon"]) if "lat" in values and not swapped else None
        known = frequencies, self._emission(case), point, values.get("name", ""), values.get("network", "")
        return UnreadableRow(case.row.line, reason, *known)

    def _emission(self, case: Case) -> str:
        values = case.values
        if text := values.get("emission"):
            try:
                checked_bandwidth_hz(text)
            except InputError as error:
                case.warnings.append(f"Aussendung: {error}")
                self.bad_emissions.setdefault(text, f"Zeile {case.row.line}: {error}")
            else:
                return str(text)
        if width_khz := values.get("bandwidth_khz"):
            return width_code(width_khz)
        return _WIDTH_BY_SPACING.get(values.get("spacing_khz", 0), "")

    def _tune(self, case: Case) -> tuple[float, ...]:
        """Settles the two frequencies in the case's values. Returns others on which the row may receive."""
        values, at = case.values, self.columns.at
        if len(case.row.cells) < self._least_cells:
            raise InputError("Die Zeile hat weniger Felder als die Kopfzeile. Bitte Trennzeichen prüfen.")
        others_mhz, shift = [], [values.get(name, "") for name in ("duplex", "offset")]
        if self._dash_is_none and not tidy("".join(shift)).strip("-"):
            shift = []
        if any(shift) and "frequency_mhz" in values and "rx_frequency_mhz" not in values:
            unit = parse_title(self.columns.header[at.get("offset", at.get("duplex", 0))][:120]).unit
            unit = unit if fits(unit, "MHz") else ""
            values["rx_frequency_mhz"], *others_mhz = shifted_mhz(
                values["frequency_mhz"], shift[0], shift[1], unit, signed=self._signed
            )
        if mark := folded(values.get("role", "")):
            if mark not in ROLES:
                raise InputError(f"{quoted(values['role'])} sagt nicht, ob die Station sendet (T) oder empfängt (R).")
            tx_mhz, rx_mhz = frequencies_mhz(values)
            if ROLES[mark] == "tx":
                values |= {"frequency_mhz": tx_mhz or rx_mhz, "rx_frequency_mhz": NO_RECEIVER}
            elif ROLES[mark] == "rx":
                values |= {"frequency_mhz": None, "rx_frequency_mhz": rx_mhz}
        return tuple(others_mhz)

    def _read(self, row: Row) -> Iterator[Entry | UnreadableRow]:
        case, frequencies = self.case(row), tuple[float, ...]()
        del case.warnings[: len(self.header_warnings)]
        try:
            others_mhz = self._tune(case)
            frequencies = tuple(dict.fromkeys(filter(None, (*frequencies_mhz(case.values), *others_mhz))))
            if case.error:
                raise InputError(case.error)
            point = Point(case.values["lat"], case.values["lon"])
            if near_austria(Point(point.lon, point.lat)):  # else it would be too far away to count
                raise InputError("Breite und Länge sind wohl vertauscht.")
            antenna = self._antenna(case)
            case.values["emission"] = self._emission(case)
            yield entry_of(case.values, antenna, row.line, tuple(case.warnings))
            if others_mhz:
                yield self._unreadable(case, "Das Vorzeichen der Ablage fehlt.", others_mhz)
            for position in self._free_texts:
                named_mhz = mentioned_mhz(str(row.at(position)), frequencies[0]) if row.at(position) else []
                if more_mhz := tuple(mhz for mhz in named_mhz if mhz not in frequencies):
                    yield self._unreadable(
                        case, f"{self.columns.title(position)} nennt eine weitere Frequenz.", more_mhz
                    )
        except InputError as error:
            yield self._unreadable(case, case.error or str(error), frequencies)
        except ValidationError as error:
            yield self._unreadable(case, " ".join(problems(error).values()), frequencies)

    def _antenna(self, case: Case) -> Antenna | None:
        """Adds the E.R.P. or the gain to the case's values where only the pattern states it."""
        values = case.values
        planes = [(run, run.levels_db([case.row.at(place) for place in run.positions])) for run in self._patterns]
        if levels := [(run.unit == "dB", levels_db) for run, levels_db in planes if levels_db]:
            erps_dbw = [levels_db for relative, levels_db in levels if not relative]
            if not erps_dbw:  # losses of two planes cannot be added without their E.R.P.s
                shape_db = np.max([levels_db for _, levels_db in levels], axis=0)
            else:
                shape_db = 10 * np.log10(np.sum(10 ** (np.minimum(erps_dbw, 100) / 10), axis=0))
                if not values.get("erp_w") and not values.get("power_w"):
                    values["erp_w"] = db_to_power(float(shape_db.max()))
            return Antenna(kind="erp_list", erp_list_dbw=tuple(np.maximum(shape_db, -60).round(6).tolist()))
        stated = tuple(map(values.get, _OF_ANTENNA))
        if stated not in self._antennas:
            self._antennas[stated] = self._stated_antenna(
                {name: values[name] for name in _OF_ANTENNA if name in values}
            )
        antenna, gain_dbd, warnings = self._antennas[stated]
        if gain_dbd is not None:
            values.setdefault("gain_dbd", gain_dbd)
        case.warnings += warnings
        return antenna

    def _stated_antenna(self, values: dict[str, Any]) -> tuple[Antenna | None, float | None, list[str]]:
        warnings: list[str] = []
        fields = self._files.fields(values, warnings)
        antenna, gain_dbd = Antenna.model_validate(fields | {"gain_dbd": 0}), fields.get("gain_dbd")
        round_codes = [folded(code) == "000nd00" for code in (antenna.pattern_h, antenna.pattern_v)]
        if antenna.kind == "omni" or (antenna.kind == "codes" and all(round_codes)):
            return None, gain_dbd, warnings
        needs_aim = {"codes": not round_codes[0], "beam": antenna.beamwidth_h_deg < 360, "erp_list": False}
        if antenna.azimuth_deg is None and needs_aim.get(antenna.kind, True):
            return None, gain_dbd, ["Zum Antennendiagramm fehlt der Azimut; die Antenne gilt als Rundstrahler."]
        return antenna, gain_dbd, warnings
