"""Both variants' answers, inputs, findings, curves and areas, for the page and the report."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape

import streamlit as st

from core.errors import PlanningError
from core.explanation import Finding, Outcome, Party, Rule
from core.lazy import cached_property
from core.scenario import Scenario
from core.scenario.describe import differences
from core.terrain import Terrain
from core.text.numbers import NO_VALUE

from .. import markup
from ..charts.base import Chart
from ..charts.screen import show_chart, show_charts
from ..maps.leaflet import show_map
from ..maps.scene import Scene
from ..maps.svg import map_html
from ..report import Part
from .pictures import both_curves, both_on_map
from .side import MakeSide, Side

_LONGEST_TEXT = 400


def _by_check(findings: Sequence[Finding]) -> dict[tuple[Rule, Party, int], Finding]:
    """By rule and party, since a subject may name the case that binds. Those that share both are counted."""
    names = [(finding.rule, finding.party) for finding in findings]
    return {(*name, names[:index].count(name)): findings[index] for index, name in enumerate(names)}


def _cells(finding: Finding | None) -> str:
    if not finding:
        return f"<td>{NO_VALUE}</td><td></td><td></td>"
    values = (("Ist", finding.actual), ("Grenze", finding.limit))
    figures = ", ".join(f"{label} {text}" for label, text in values if text).replace("≤ ", "≤\u00a0")
    what = escape(finding.subject) + markup.caption(figures)
    return f'<td>{what}</td><td class="fp-number">{markup.margin_text(finding)}</td>{markup.outcome_cell(finding)}'


@dataclass(frozen=True)
class Comparison:
    a: Scenario
    b: Scenario
    terrain: Terrain
    make: MakeSide

    @cached_property
    def _outcomes(self) -> dict[str, Side | PlanningError]:
        found: dict[str, Side | PlanningError] = {}
        for letter, scenario, other in (("A", self.a, self.b), ("B", self.b, self.a)):
            try:
                found[letter] = self.make(scenario, self.terrain, other)
            except PlanningError as error:
                found[letter] = error.with_traceback(None)
        return found

    @cached_property
    def sides(self) -> dict[str, Side]:
        return {letter: side for letter, side in self._outcomes.items() if isinstance(side, Side)}

    def answers(self) -> str:
        parts = (
            markup.heading(f"Variante {letter}")
            + (
                markup.answer(side.answer) + side.summary
                if isinstance(side, Side)
                else markup.notice("bad", f"Kein Ergebnis. {side}")
            )
            for letter, side in self._outcomes.items()
        )
        return f'<div class="fp-sides">{"".join(f"<section>{part}</section>" for part in parts)}</div>'

    def inputs(self) -> str:
        rows = [
            [text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…" for text in row]
            for row in differences(self.a, self.b)
        ]
        table = f'<div class="fp-differences">{markup.table(("Eingabe", "A", "B"), rows)}</div>'
        return table if rows else markup.caption("Die Eingaben sind gleich.")

    def findings(self) -> str:
        a, b = (_by_check(self.sides[letter].findings if letter in self.sides else ()) for letter in "AB")
        checks = [c for c in b | a if any(f and f.outcome is not Outcome.UNCHECKED for f in (a.get(c), b.get(c)))]
        rows = "".join(
            f"<tr><td>{escape(c[0].paragraph)}</td>{_cells(a.get(c))}{_cells(b.get(c))}</tr>" for c in checks
        )
        head = "".join(
            f'<th>Variante {letter}</th><th class="fp-number">Reserve</th><th>Ergebnis</th>' for letter in "AB"
        )
        table = f'<table class="fp-table"><thead><tr><th>Prüfung</th>{head}</tr></thead><tbody>{rows}</tbody></table>'
        return f'<div class="fp-compared fp-scroll">{table}</div>' if rows else ""

    def warnings(self) -> str:
        texts = dict.fromkeys(text for side in self.sides.values() for text in side.warnings)
        owners = {text: " und ".join(k for k, side in self.sides.items() if text in side.warnings) for text in texts}
        return markup.notices("warning", (f"{letters}: {text}" for text, letters in owners.items()))

    def charts(self) -> list[Chart]:
        return list(map(both_curves, self.sides["A"].charts, self.sides["B"].charts)) if len(self.sides) == 2 else []

    def map(self) -> tuple[Scene, str] | None:
        """With a sentence on the area won and lost."""
        return both_on_map(self.sides["A"], self.sides["B"]) if len(self.sides) == 2 else None


def show_comparison(a: Scenario, b: Scenario, terrain: Terrain, make: MakeSide) -> None:
    compared = Comparison(a, b, terrain, make)
    st.html(compared.answers())
    place, beside = st.columns(2)
    with beside:
        st.html(compared.inputs())
        charts = compared.charts()
        if charts:
            show_chart(charts[0], "compared", terrain.info)
    with place:
        if found := compared.map():
            scene, sentence = found
            fixed = replace(scene, markers=[marker._replace(handle="") for marker in scene.markers])
            show_map(fixed, "compared-map", scene.focus, lambda handle, point: None, height=480, padding=16)
            st.html(markup.caption(sentence))
    if below := compared.findings() + compared.warnings():
        st.html(below)
    if charts[1:]:
        show_charts(charts[1:], "compared", terrain.info)


def comparison_parts(a: Scenario, b: Scenario, terrain: Terrain, make: MakeSide) -> list[Part]:
    compared = Comparison(a, b, terrain, make)
    intro = markup.caption("Alle anderen Teile des Berichts gelten für Variante B.")
    parts: list[Part] = [intro, compared.answers(), compared.inputs(), compared.findings(), compared.warnings()]
    if found := compared.map():
        parts += [map_html(found[0]), markup.caption(found[1])]
    return [*parts, *([figure] for figure in compared.charts())]
