"""One self-contained HTML file laid out for A4: the sheets to sign, and an annex with the working."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from core import __version__
from core.errors import PlanningError
from core.explanation import Finding, Reading, Step
from core.geodesy import Point
from core.network.assessment import NetworkAssessment
from core.network.editing import application_of
from core.scenario import HeightScenario, LinkScenario, Scenario
from core.scenario.describe import described_groups
from core.terrain import Terrain
from core.text.coordinates import format_point
from core.text.numbers import NO_VALUE

from . import markup
from .charts.base import Chart, marked
from .maps.svg import WIDTH
from .names import case_name
from .office import tab_office
from .summary.sheets import SIGNATURE, front_sheets

_NO_NETWORK = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_LONGEST_CELL = 300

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


Make = Callable[[Scenario, Terrain], Report]
Document = Callable[[Scenario, Terrain, str, Sequence[str]], str]
"""The whole file, from a case, its terrain, its link and warnings about where it came from."""


def _inputs(scenario: Scenario) -> str:
    elsewhere = {"applicant", "file_number", "map_style", "opacity_pct", "kathrein_first", "application", "use_cover"}
    groups = described_groups(scenario, skip=elsewhere)
    long = [f"{label}: {text}" for lines in groups.values() for label, text in lines if len(text) > _LONGEST_CELL]
    short = {title: [line for line in lines if len(line[1]) <= _LONGEST_CELL] for title, lines in groups.items()}
    sections = "".join(f"<section><h3>{escape(t)}</h3>{markup.pairs(lines)}</section>" for t, lines in short.items())
    return f'<div class="fp-inputs">{sections}</div>' + "".join(map(markup.caption, long))


def _corners(scenario: Scenario) -> str:
    """Those of a polygonal service area, ring by ring; empty without one."""
    if not isinstance(scenario, HeightScenario) or scenario.service_area.kind != "polygon":
        return ""
    rings = scenario.service_area.rings
    return "".join(markup.caption(" – ".join(format_point(Point(*corner)) for corner in ring)) for ring in rings)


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


def made(scenario: Scenario, terrain: Terrain, make: Make) -> Report | PlanningError:
    try:
        return make(scenario, terrain)
    except PlanningError as error:
        return error


def annex_sections(scenario: Scenario, terrain: Terrain, report: Report | PlanningError) -> dict[str, str]:
    """One case's inputs and working, by heading."""
    if isinstance(report, PlanningError):
        return {"Ergebnis": markup.notice("bad", f"Kein Ergebnis. {report}"), "Eingaben": _inputs(scenario)}
    signed = not isinstance(scenario, LinkScenario | HeightScenario)  # its sheet to sign has the findings
    return {
        "Befunde und Abhilfen": "" if signed else markup.findings(report.findings),
        "Hinweise": markup.notices("warning", report.warnings),
        "Eingaben": _inputs(scenario),
        "Ecken des Einsatzgebiets": _corners(scenario),
        **{title: "".join(_part(part, terrain) for part in parts) for title, parts in report.sections.items()},
        "Rechenweg": markup.steps(report.steps),
    }


def file_lines(scenario: Scenario, terrain: Terrain) -> list[tuple[str, str]]:
    """The applicant first."""
    return [
        ("Antragsteller", scenario.applicant or NO_VALUE),
        ("Geschäftszahl", scenario.file_number or NO_VALUE),
        ("Datum, Gelände", f"{date.today():%d.%m.%Y}; {terrain.info.name}"),
    ]


def _front(scenario: Scenario, terrain: Terrain, report: Report | PlanningError, warnings: Sequence[str]) -> list[str]:
    head = file_lines(scenario, terrain)
    if isinstance(scenario, LinkScenario | HeightScenario):
        network = NetworkAssessment(application_of(scenario), terrain, tab_office(terrain))
        said = markup.Answer([], network.verdict) if isinstance(report, PlanningError) else report.answer
        return front_sheets(network, said, head, warnings)
    if isinstance(report, PlanningError):
        result = markup.notice("bad", f"Kein Ergebnis. {report}")
    else:
        result = markup.answer(report.answer) + markup.findings(report.findings) + report.below_answer
    return [f"{markup.pairs(head, wide=True)}<h2>Ergebnis</h2>{result}{markup.notices('warning', warnings)}{SIGNATURE}"]


def render_report(
    title: str,
    scenario: Scenario,
    terrain: Terrain,
    make: Make,
    share_url: str,
    warnings: Sequence[str],
    compared: Sequence[Part] = (),
) -> str:
    """The file for one page's case."""
    report = made(scenario, terrain, make)
    annex = annex_sections(scenario, terrain, report)
    annex["Vergleich mit Variante A"] = "".join(_part(part, terrain) for part in compared)
    readings = () if isinstance(report, PlanningError) else report.readings
    return document(title, scenario, terrain, _front(scenario, terrain, report, warnings), annex, readings, share_url)


def document(
    title: str,
    scenario: Scenario,
    terrain: Terrain,
    front: Sequence[str],
    annex: Mapping[str, str],
    readings: Sequence[Reading],
    share_url: str,
) -> str:
    """The file. Each of `front` starts a sheet; of `annex`, by heading, what is empty is left out."""
    info, today = terrain.info, f"{date.today():%d.%m.%Y}"
    link = f'<a class="fp-link" href="{escape(share_url)}">{escape(share_url)}</a>'
    no_link = markup.caption("Zu groß für einen Link; bitte als Datei ablegen.")
    origin = f"{markup.pairs(info.about(), wide=True)}<h3>Link zu diesem Szenario</h3>{link if share_url else no_link}"
    sections = {**annex, "Verwendete Auslegungen": markup.readings(readings), "Herkunft": origin}
    working = "".join(f"<section><h2>{escape(name)}</h2>{html}</section>" for name, html in sections.items() if html)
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
<body><label class="fp-choice"><input type="checkbox" id="annex" checked> Mit Anhang zeigen und drucken</label>
<h1>{escape(title)}</h1>{practice}{"".join(f'<section class="fp-sheet">{sheet}</section>' for sheet in front)}
<div class="fp-annex"><h1>Anhang</h1>{working}</div>
<noscript>Die Diagramme brauchen JavaScript.</noscript>
<script>{get_plotlyjs()}</script>
<script>
for (const node of document.querySelectorAll(".fp-chart")) {{
  const chart = JSON.parse(node.dataset.chart);
  Plotly.newPlot(node, chart.data, chart.layout, {{ staticPlot: true }});
}}
</script></body></html>
"""
