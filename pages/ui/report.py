"""One self-contained HTML file for a page's scenario, laid out for A4."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from core import __version__
from core.errors import PlanningError
from core.explanation import Finding, Reading, Step
from core.network.anlage1 import application_data, what_is_missing
from core.scenario import HeightScenario, LinkScenario, Scenario
from core.scenario.describe import described_groups
from core.terrain import Terrain
from core.text.coordinates import format_point

from . import markup
from .charts.base import Chart, marked
from .maps.svg import WIDTH
from .names import case_name

_NO_NETWORK = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_LONGEST_CELL = 300
_SIGNATURE = '<div class="fp-signature"><span>Ort</span><span>Datum</span><span>Unterschrift</span></div>'

Part = str | Sequence[Chart]
"""HTML, or charts side by side."""


@dataclass(frozen=True)
class Report:
    answer: markup.Answer
    findings: Sequence[Finding]
    warnings: Sequence[str]
    sections: Mapping[str, Sequence[Part]]
    steps: Sequence[Step]
    readings: Sequence[Reading]
    below_answer: str = ""


def _pairs(lines: Sequence[tuple[str, str]]) -> str:
    return f'<div class="fp-pairs">{markup.table((), lines)}</div>'


def _groups(groups: Mapping[str, Sequence[tuple[str, str]]]) -> str:
    sections = "".join(f"<section><h3>{escape(title)}</h3>{_pairs(lines)}</section>" for title, lines in groups.items())
    return f'<div class="fp-inputs">{sections}</div>'


def _inputs(scenario: Scenario) -> str:
    elsewhere = {"applicant", "file_number", "map_style", "opacity_pct", "kathrein_first", "application", "use_cover"}
    groups = described_groups(scenario, skip=elsewhere)
    long = [f"{label}: {text}" for lines in groups.values() for label, text in lines if len(text) > _LONGEST_CELL]
    short = {title: [line for line in lines if len(line[1]) <= _LONGEST_CELL] for title, lines in groups.items()}
    return _groups(short) + "".join(map(markup.caption, long))


def _application(scenario: Scenario, terrain: Terrain) -> dict[str, str]:
    if not isinstance(scenario, LinkScenario | HeightScenario):
        return {}
    groups = {
        title: [(e.label, e.text or (f"– ({e.instead})" if e.instead else "–")) for e in found]
        for title, found in application_data(scenario, terrain).items()
    }
    return {"Antragsdaten (Anlage 1)": _groups(groups) + markup.caption(what_is_missing(scenario))}


def _css_text(text: str) -> str:
    return '"' + "".join(char if char.isalnum() else f"\\{ord(char):06x}" for char in text) + '"'


def _part(part: Part, terrain: Terrain) -> str:
    if isinstance(part, str):
        return part
    plots = []
    for chart in part:
        layout = marked(chart, terrain.info)["layout"] | {
            "width": WIDTH // len(part),
            "font": {"family": "inherit", "size": 11},
        }
        plots.append(f'<div class="fp-chart" data-chart="{escape(to_json_plotly(chart | {"layout": layout}))}"></div>')
    return f'<div class="fp-charts">{"".join(plots)}</div>'


def _body(
    scenario: Scenario, terrain: Terrain, make: Callable[[Scenario, Terrain], Report], warnings: Sequence[str]
) -> dict[str, str]:
    try:
        report = make(scenario, terrain)
    except PlanningError as error:
        return {
            "Ergebnis": markup.notices("bad", [f"Kein Ergebnis. {error}", *warnings]),
            **_application(scenario, terrain),
            "Eingaben": _inputs(scenario),
        }
    return {
        "Ergebnis": markup.answer(report.answer) + markup.findings(report.findings) + report.below_answer,
        **_application(scenario, terrain),
        "Hinweise": markup.notices("warning", [*warnings, *report.warnings]) or markup.caption("Keine."),
        "Eingaben": _inputs(scenario),
        **{title: "".join(_part(part, terrain) for part in parts) for title, parts in report.sections.items()},
        "Rechenweg": markup.steps(report.steps),
        "Verwendete Auslegungen": markup.readings(report.readings) or markup.caption("Keine."),
    }


def render_report(
    title: str,
    scenario: Scenario,
    terrain: Terrain,
    make: Callable[[Scenario, Terrain], Report],
    share_url: str,
    warnings: Sequence[str],
    compared: Sequence[Part] = (),
) -> str:
    info, today = terrain.info, f"{date.today():%d.%m.%Y}"
    if isinstance(scenario, LinkScenario):
        ends = [end.name or format_point(end.point) for end in (scenario.tx, scenario.rx)]
    file = [
        ("Antragsteller", scenario.applicant or "–"),
        ("Geschäftszahl", scenario.file_number or "–"),
        *([("Strecke", " – ".join(ends))] if isinstance(scenario, LinkScenario) else []),
        ("Datum", today),
        ("Gelände", info.name),
    ]
    link = f'<a class="fp-link" href="{escape(share_url)}">{escape(share_url)}</a>'
    origin = f'<div class="fp-wide">{_pairs(info.about())}</div><h3>Link zu diesem Szenario</h3>'
    sections = _body(scenario, terrain, make, warnings)
    if compared:
        sections["Vergleich mit Variante A"] = "".join(_part(part, terrain) for part in compared)
    no_link = markup.caption("Zu groß für einen Link; bitte als Datei ablegen.")
    sections["Herkunft"] = origin + (link if share_url else no_link) + _SIGNATURE
    header = _css_text(f"Geschäftszahl: {scenario.file_number or '–'}")
    footer = f"Funkplaner {__version__} · {today}{'' if info.real else f' · {info.name}'}"
    practice = (
        ""
        if info.real
        else f'<p class="fp-practice">{escape(info.name)}: Diese Zahlen gelten für keinen wirklichen Ort.</p>'
    )
    return f"""<!doctype html>
<html lang="de"><head><meta charset="utf-8"><title>{escape(f"{case_name(scenario)} {title}".strip())}</title>
<meta http-equiv="Content-Security-Policy" content="{_NO_NETWORK}">
<style>{markup.asset("results.css")}{markup.asset("report.css")}
@page {{ @top-right {{ content: {header}; }} @bottom-left {{ content: {_css_text(footer)}; }} }}</style></head>
<body><h1>{escape(title)}</h1>{practice}<div class="fp-wide">{_pairs(file)}</div>
{"".join(f"<section><h2>{heading}</h2>{content}</section>" for heading, content in sections.items())}
<noscript>Die Diagramme brauchen JavaScript.</noscript>
<script>{get_plotlyjs()}</script>
<script>
for (const node of document.querySelectorAll(".fp-chart")) {{
  const chart = JSON.parse(node.dataset.chart);
  Plotly.newPlot(node, chart.data, chart.layout, {{ staticPlot: true }});
}}
</script></body></html>
"""
