"""What a border check shows, for the page and the report."""

from typing import NamedTuple

from core.border import BorderCheck, Neighbour, Peak, border_findings
from core.border.check import DISTANT_KM
from core.border.findings import AMPLE_W, DBUV_M, PATTERN_NEEDS_GROUND, field_text, listed, power_or_ample
from core.border.steps import path_steps
from core.explanation import Outcome
from core.hcm import HcmPath
from core.hcm.path import trace
from core.methods import hcm
from core.text.coordinates import format_point
from core.text.numbers import NO_VALUE, beside, brief, german

from .. import markup
from ..charts.base import Chart
from ..maps.scene import Scene
from ..maps.svg import map_html
from ..report import Part
from .scene import border_scene
from .section import section_chart

AT_THE_BORDER = "Das Einsatzgebiet reicht bis an die Grenze oder darüber. Einen Geländeschnitt gibt es daher nicht."
_COORDINATION = {"yes": "→ nötig", "no": "✓ nicht nötig", "open": "? offen"}
_RANGE = {"yes": "✓ ja", "no": "✕ nein", "open": "? offen"}
_TONES: dict[Outcome, markup.Tone] = {
    Outcome.PASSED: "good",
    Outcome.FAILED: "bad",
    Outcome.OPEN: "warning",
    Outcome.STEP: "warning",
}


class Sight(NamedTuple):
    """A path to look at: to a neighbour's highest known field, or to its highest bound."""

    check: BorderCheck
    neighbour: Neighbour
    path: HcmPath
    beyond: bool

    @property
    def label(self) -> str:
        place = f"{brief(self.check.range_km, 'km')} jenseits der Grenze" if self.beyond else "Grenze"
        what = "höchste Feldstärke" if self.path.known else "Obergrenze, Gelände fehlt"
        return f"{self.neighbour.name}, {place}: {what}"

    def scene(self) -> Scene:
        return border_scene(self.check, self.path, f"{self.label} ({format_point(self.path.rx.place)})")

    def section(self, height: int) -> Chart | None:
        """None where mobiles stand on the border itself."""
        path = self.path
        if path.tx.mobile and path.distance_km <= hcm.MIN_KM:
            return None
        whole = trace(self.check.terrain, path.tx, path.rx, path.frequency_mhz, path.time_pct, to_line=True, whole=True)
        remark = " (bei Mobilstationen ohne Einfluss)" if path.tx.mobile else f", Richtung {self.neighbour.name}"
        return section_chart(whole, f"Geländeschnitt zu X{remark}", "X", height)

    def steps(self) -> str:
        return markup.steps(path_steps(self.check, self.path, beyond=self.beyond))


def _paths(peak: Peak) -> list[HcmPath]:
    """The one that decides comes first: the bound, unless a known field exceeds the limit."""
    paths = [peak.path, peak.doubtful_path if peak.incomplete else None]
    return [path for path in (paths[::-1] if peak.kept is not False else paths) if path]


def sights(check: BorderCheck) -> list[Sight]:
    """The most exposed neighbour's border first."""
    return [
        Sight(check, neighbour, path, beyond)
        for neighbour in check.neighbours
        for beyond, peak in ((False, neighbour.at_border), (True, neighbour.at_range))
        for path in _paths(peak)
    ]


def verdict(check: BorderCheck) -> str:
    return "".join(
        markup.notice(
            _TONES.get(finding.outcome, "info"),
            f"{finding.paragraph}{' bleibt offen' if finding.outcome is Outcome.OPEN else ''}: {finding.remedy}",
        )
        for finding in border_findings(check)
        if finding.remedy
    )


def _short(peak: Peak) -> str:
    return field_text(peak, short=True).replace(" ", "\u00a0")


def _row(check: BorderCheck, neighbour: Neighbour) -> list[str]:
    margin_db = neighbour.at_border.margin_db
    margin = NO_VALUE if margin_db is None else beside(margin_db, [0], 1, "dB", signed=True)
    if neighbour.at_border.incomplete:
        margin = {"no": "≥\u00a0", "yes": "≤\u00a0", "open": ""}[neighbour.coordination] + margin
    kept = "entfällt" if neighbour.coordination == "no" else _RANGE[neighbour.range_kept]
    return [
        neighbour.name,
        _short(neighbour.at_border),
        margin,
        _COORDINATION[neighbour.coordination],
        power_or_ample(neighbour.uncoordinated_power_w),
        *([_short(neighbour.at_range), kept] if check.coordination != "no" else []),
    ]


def _remote(neighbour: Neighbour) -> bool:
    """Too far away to deserve a row."""
    harmless = neighbour.coordination == "no" and neighbour.range_kept == "yes"
    return harmless and neighbour.distance_km > DISTANT_KM and neighbour.uncoordinated_power_w > AMPLE_W


def neighbour_table(check: BorderCheck) -> str:
    """The range beyond the border binds only a station that needs coordination."""
    beyond = [f"{brief(check.range_km, 'km')} jenseits ({DBUV_M})", "Reichweite eingehalten"]
    header = ["Nachbarstaat", f"An der Grenze ({DBUV_M})", "Reserve", "Koordinierung", "Ohne Koordinierung bis"]
    if check.coordination != "no":
        header += beyond
    first, *others = check.neighbours
    shown = [first, *(n for n in others if not _remote(n))]
    marked = {(row, 3) for row, n in enumerate(shown) if n.coordination == "yes"}
    notes = [
        f"Grenzwert {brief(check.limit_dbuv_m, DBUV_M)} in 10 m Höhe; HCM-Verfahren für {check.time_pct} % der Zeit"
        f"{' (Dauerträger)' if check.continuous else ''}, {brief(check.power_w, 'W')} Senderleistung, "
        f"{german(check.erp_dbw, 1, 'dBW')} E.R.P."
    ]
    if remote := [n for n in others if _remote(n)]:
        notes.append(f"Auch mit {brief(AMPLE_W, 'W')} nicht zu koordinieren: {listed(remote)}.")
    peaks = [peak for n in shown for peak in (n.at_border, n.at_range)[: 1 + (check.coordination != "no")]]
    if any(peak.incomplete for peak in peaks):
        notes.append(
            "Wo Gelände fehlt, steht bei ≤ die Obergrenze und bei ≥ der höchste bekannte Wert; eine Spanne nennt beide."
        )
    if any(peak.bounded_for_pattern for peak in peaks):
        notes.append(PATTERN_NEEDS_GROUND)
    rows = [_row(check, neighbour) for neighbour in shown]
    return markup.table(header, rows, numbers=(1, 2, 4, 5), marked=marked) + markup.caption(" ".join(notes))


def origin(check: BorderCheck) -> str:
    about = check.border.about() if check.border else []
    return markup.caption(" ".join(f"{k}: {text}." for k, text in about))


def border_parts(check: BorderCheck, *, compact: bool = False) -> list[Part]:
    """A report's section: the table, and the path that decides. A range that is exceeded brings its own.

    `compact` leaves out the path of a station that needs no coordination.
    """
    if not check.neighbours:
        return [verdict(check)]
    shown = [] if compact and check.coordination == "no" else sights(check)[:1]
    if check.coordination != "no" and check.range_kept == "no" and check.at_range:
        shown += [sight for sight in sights(check) if sight.path is check.at_range.path]
    parts: list[Part] = [verdict(check), neighbour_table(check)]
    for sight in shown:
        section = sight.section(300)
        parts += [map_html(sight.scene()), [section] if section else markup.caption(AT_THE_BORDER), sight.steps()]
    return [*parts, origin(check)]
