"""The table command `compatibility`: a station against a register, and the best of some channels."""

from pathlib import Path
from typing import NamedTuple

from ..antenna.pattern import antenna_warnings
from ..errors import InputError, PlanningError, quoted
from ..hcm import HcmEnd
from ..interference.answers import ChannelAnswer
from ..interference.channels import Ranking, parse_channels, rank_channels
from ..interference.check import Compatibility
from ..interference.register import Register
from ..office import Office
from ..scenario.entries import CompatibilityCase
from ..terrain import Terrain
from ..terrain.profiles import model_height_m, site_ground
from .command import Command, Result, same
from .entries import ENTRY_COLUMNS, entry_of
from .register import stored_register


class CompatibilityRow(NamedTuple):
    answer: ChannelAnswer
    ranking: Ranking | None
    warnings: list[str]

    @property
    def best_channel_mhz(self) -> float | None:
        return best.frequency_mhz if self.ranking and (best := self.ranking.best) else None


def _register(case: CompatibilityCase, terrain: Terrain, office: Office) -> Register:
    if case.register_file:
        path = Path(case.register_file)
        try:
            return stored_register(path)
        except InputError as error:
            raise InputError(f"Register {quoted(path.name)}: {error}") from None
    if isinstance(register := office.register_on(terrain), PlanningError):
        raise InputError(f"Das Register ist nicht lesbar. {register}")
    if not register:
        raise InputError("Das Register fehlt. Bitte register_file angeben oder FUNKPLANER_REGISTER setzen.")
    return register


def _judge(case: CompatibilityCase, terrain: Terrain, office: Office) -> CompatibilityRow:
    own = [entry_of({name: value for name, value in case if value is not None}, HcmEnd.of(case).antenna)]
    channels_mhz = parse_channels(case.channels) if case.channels else []
    register, warnings = _register(case, terrain, office), antenna_warnings(case, case.frequency_mhz)
    if not case.radius_km:
        ground = site_ground(case.point, case.ground_m, model_height_m(terrain, case.point), "Standort")
        warnings += ground.warnings("Standort", case.height_m)
    if own[0].antenna and case.kind != "erp_list" and case.azimuth_deg is None:
        warnings.append("Ohne Azimut zeigt die Antenne nach Norden. Bitte die Hauptstrahlrichtung angeben.")
    check = Compatibility(own, register, terrain)
    ranking = rank_channels(own, register, terrain, channels_mhz) if channels_mhz else None
    if ranking and ranking.best and not ranking.best.free:
        warnings.append("Kein Kanal ist frei; der empfohlene ist nur ohne bekannten Konflikt.")
    notes = [] if register.confidential else [f"Register: {note}" for note in register.notes]
    return CompatibilityRow(check.answer, ranking, [*warnings, *check.warnings, *notes])


class Counted(Result):
    def of(self, result: CompatibilityRow) -> str | None:
        return None if (count := super().of(result)) is None else str(count)


class Channel(Result):
    @property
    def digits(self) -> int:
        return 6


COMPATIBILITY = Command(
    "compatibility",
    CompatibilityCase,
    same(*ENTRY_COLUMNS, "register_file", "channels"),
    _judge,
    [
        Result("compatible", "Verträglich", "answer.standing.answer", main=True),
        Counted("conflicts", "Konflikte", "answer.conflicts", main=True),
        Counted("open_rows", "Offene Zeilen", "answer.open_rows"),
        Counted("doubtful", "Zweifelhafte Zeilen", "answer.doubtful"),
        Result("caused_margin_db", "Reserve beim Senden (dB)", "answer.caused_margin_db", main=True),
        Result("suffered_margin_db", "Reserve beim Empfangen (dB)", "answer.suffered_margin_db", main=True),
        Counted("sharers", "Mitbenutzer", "answer.sharers"),
        Result("load_minutes", "Belegung des Kanals (min)", "answer.load_minutes"),
        Counted("free_channels", "Freie Kanäle", lambda row: row.ranking and row.ranking.free_count),
        Channel("best_channel_mhz", "Empfohlener Kanal (MHz)", main=True),
    ],
    needs_terrain=True,
    needs_office=True,
)
