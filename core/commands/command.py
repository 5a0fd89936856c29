"""What a table command is: its input columns, its calculation and its result columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from ..explanation import Status
from ..files.titles import RegisterVocabulary, Vocabulary
from ..lazy import cached_property
from ..scenario.entries import EntryRow
from ..scenario.fields import Spec, folded
from ..scenario.record import Record, field_at, spec_at

NOTE_COLUMNS = {"warnings": "Hinweise", "error": "Fehler"}
ROLES = {"tx": "Sender", "rx": "Empfänger"}
WORDS = {"yes": "ja", "no": "nein", "open": "offen", "doubtful": "zweifelhaft"} | {
    Status.FAILED: "nicht eingehalten",
    Status.COORDINATION: "zu koordinieren",
    Status.UNCHECKED: "nicht beurteilt",
    Status.PASSED: "eingehalten",
}
_PARTS = {"side": "Himmelsrichtung", "unit": "Einheit"}
SITE_COLUMNS = ["name", "lat", "lon", "height_m", "ground_m"]
ANTENNA_COLUMNS = ["pattern_h", "pattern_v", "pattern_file", "azimuth_deg", "elevation_deg"]
BEAM_FIELDS = {
    "beamwidth_deg": "beamwidth_h_deg",
    "beamwidth_v_deg": "beamwidth_v_deg",
    "front_to_back_db": "front_to_back_db",
}
"""By column. A command takes them wherever it takes HCM codes."""


class Result(NamedTuple):
    """A result column; `source` is the attribute of the result if it has another name, or a function of the result.

    Its value is a number, a bool, a text or None. Of texts, those in `WORDS` are translated for German tables.
    """

    name: str
    heading: str
    source: str | Callable[[Any], Any] = ""
    main: bool = False
    """Shown first on screen."""

    @property
    def digits(self) -> int:
        """Decimals. A limit of power may be microwatts."""
        return 7 if self.name.endswith(("_lat", "_lon")) else 9 if self.name.endswith("_w") else 4

    def of(self, result: Any) -> Any:
        return (self.source if callable(self.source) else attrgetter(self.source or self.name))(result)


VERDICT = [
    Result("verdict", "Beurteilung", "verdict.status", main=True),
    Result("verdict_text", "Begründung", "verdict.sentence", main=True),
]
STATED = {"applicant": "applicant", "file_number": "file_number"} | {
    name: f"application.{name}" for name in ("emission", "occupancy", "coordination_wanted", "network", "busy_minutes")
}
"""The columns that a command with a verdict takes beside the figures."""


@dataclass(frozen=True)
class Command:
    """`inputs` maps a column to the path of its field.

    `compute` takes the record, the terrain and, if it `needs_office`, the office. It returns an object with the
    results and `warnings`.
    """

    name: str
    record: type[Record]
    inputs: dict[str, str]
    compute: Callable[..., Any]
    results: Sequence[Result] = ()
    needs_terrain: bool = False
    needs_office: bool = False
    more_results: Callable[[], Sequence[Result]] = tuple
    """Result columns that depend on the operator's data."""

    def __post_init__(self) -> None:
        for column, path in list(self.inputs.items()):
            if path.endswith("pattern_h"):
                end, prefix = column.removesuffix("pattern_h"), path.removesuffix("pattern_h")
                self.inputs.update({end + name: prefix + field for name, field in BEAM_FIELDS.items()})

    def all_results(self) -> list[Result]:
        return [*self.results, *self.more_results()]

    @cached_property
    def specs(self) -> dict[str, Spec]:
        return {column: spec_at(self.record, path) for column, path in self.inputs.items()}

    @cached_property
    def required(self) -> list[str]:
        return [column for column, path in self.inputs.items() if field_at(self.record, path).is_required()]

    def _role(self, column: str) -> str:
        role = ROLES.get(column.partition("_")[0]) if "tx_lat" in self.inputs else None
        return f"{role} " if role else ""

    def heading(self, column: str) -> str:
        """The German title of an input column, or of a part of one."""
        if spec := self.vocabulary.specs.get(column):
            return self._role(column) + spec.heading
        whole, _, part = column.rpartition("_")
        return f"{self._role(whole)}{self.vocabulary.specs[whole].label}, {_PARTS[part]}"

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Columns by their folded name and German titles, with and without the unit."""
        found: dict[str, str] = {}
        for column, spec in self.specs.items():
            titles = [self._role(column) + title for title in (spec.heading, spec.label, *spec.aliases)]
            found |= dict.fromkeys(map(folded, [column, *titles]), column)
        return found

    @cached_property
    def vocabulary(self) -> Vocabulary:
        fields = {
            column: column if column.startswith("mobile_") else path.rpartition(".")[2]
            for column, path in self.inputs.items()
        }
        kind = RegisterVocabulary if issubclass(self.record, EntryRow) else Vocabulary
        return kind(self.specs, self.spellings, fields)


def same(*names: str) -> dict[str, str]:
    return {name: name for name in names}
