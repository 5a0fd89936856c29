"""HTML for pages and reports. All text passes through `escape`, and never through Markdown."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path
from typing import Literal, NamedTuple

from core.explanation import DISCLAIMER, Finding, Reading, Status, Step, Verdict
from core.text.numbers import beside

Tone = Literal["good", "bad", "warning", "info"]
TONES: dict[Status, Tone] = {
    Status.FAILED: "bad",
    Status.OPEN: "warning",
    Status.COORDINATION: "warning",
    Status.PENDING: "info",
    Status.UNCHECKED: "info",
    Status.PASSED: "good",
}
_PHONE_CHARACTERS = 58
"""A table whose titles need more, even when wrapped, becomes one card a row on a phone."""


@cache
def asset(name: str) -> str:
    return (Path(__file__).parent / "assets" / name).read_text(encoding="utf-8")


class Figure(NamedTuple):
    label: str
    value: str
    detail: str


@dataclass(frozen=True)
class Answer:
    """What a page says first."""

    figures: Sequence[Figure]
    verdict: Verdict
    aside: str = ""


def symbols(text: str) -> str:
    """Our own wording, with h_eff set as a subscript. Not for users' text."""
    return re.sub(r"(?<=\w)_(\w+)", r"<sub>\1</sub>", escape(text))


def as_markdown(text: str) -> str:
    """For the few places where Streamlit takes nothing but Markdown: every sign stands for itself."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text).replace("www", "ww\u2060w")


def notice(tone: Tone, text: str, aside: str = "") -> str:
    role = "alert" if tone == "bad" else "status"
    return f'<p class="fp-notice fp-{tone}" role="{role}">{escape(text)} <small>{escape(aside)}</small></p>'


def notices(tone: Tone, texts: Iterable[str]) -> str:
    return "".join(notice(tone, text) for text in texts)


def caption(text: str) -> str:
    return f'<p class="fp-caption">{escape(text)}</p>'


def heading(text: str) -> str:
    return f'<p class="fp-heading">{escape(text)}</p>'


def answer(said: Answer, warning_count: int = 0) -> str:
    cards = "".join(
        f'<div class="fp-figure"><span>{symbols(label)}</span><b>{escape(value)}</b><small>'
        f"{escape(detail)}</small></div>"
        for label, value, detail in said.figures
    )
    pointer = f" Bitte {'den Hinweis' if warning_count == 1 else f'die {warning_count} Hinweise'} unten beachten."
    return f'<div class="fp-figures">{cards}</div>' + notice(
        TONES[said.verdict.status], said.verdict.sentence + (pointer if warning_count else ""), said.aside
    )


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    numbers: Collection[int] = (),
    marked: Collection[tuple[int, int]] = (),
    plain: bool = False,
) -> str:
    """`numbers` are the columns set flush right, `marked` the highlighted cells by row and column.

    `plain` is for a header that holds users' text.
    """

    wide = sum(2 + max(map(len, title.split()), default=0) for title in header) > _PHONE_CHARACTERS
    titles = {col: f' data-title="{escape(title)}"' for col, title in enumerate(header) if wide}

    def attributes(row: int, col: int) -> str:
        number = "fp-number" if col in numbers else ""
        mark = "fp-marked" if (row, col) in marked else ""
        return f' class="{number} {mark}"{titles.get(col, "")}'

    head = "".join(
        f"<th{attributes(-1, col)}>{(escape if plain else symbols)(title)}</th>" for col, title in enumerate(header)
    )
    body = "".join(
        f"<tr>{''.join(f'<td{attributes(row, col)}>{escape(cell)}</td>' for col, cell in enumerate(cells))}</tr>"
        for row, cells in enumerate(rows)
    )
    return (
        f'<div class="fp-scroll"><table class="fp-table{" fp-cards" if wide else ""}">'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def pairs(lines: Sequence[tuple[str, str]], *, wide: bool = False) -> str:
    """Labels with their values; `wide` across the sheet."""
    return f'<div class="fp-pairs{" fp-wide" if wide else ""}">{table((), lines)}</div>'


def steps(entries: Iterable[Step]) -> str:
    rows = "".join(
        f"<tr><td>{escape(step.source)}</td><td>{symbols(step.title)}</td>"
        f"<td><div>{symbols(step.formula)}</div><div>{symbols(step.inserted)}</div></td>"
        f'<td class="fp-number">{escape(step.result)}</td></tr>'
        for step in entries
    )
    head = '<th>Quelle</th><th>Schritt</th><th>Formel und eingesetzte Werte</th><th class="fp-number">Ergebnis</th>'
    note = caption("Gerechnet wird ungerundet; die letzte Stelle kann vom Taschenrechner abweichen.")
    return f'<table class="fp-table fp-steps"><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>{note}'


def readings(used: Iterable[Reading]) -> str:
    return "".join(caption(f"Auslegung: {reading.value}") for reading in dict.fromkeys(used))


def findings(entries: Sequence[Finding]) -> str:
    """All findings in one table."""
    if not entries:
        return ""
    rows = "".join(
        f"<tr><td>{escape(f.paragraph)}</td><td>{escape(f.subject)}</td>"
        + "".join(f'<td class="fp-number">{escape(text)}</td>' for text in (f.limit, f.actual, margin_text(f)))
        + f"{outcome_cell(f)}<td>{escape(f.remedy)}</td></tr>"
        for f in entries
    )
    numbers = "".join(f'<th class="fp-number">{title}</th>' for title in ("Grenze", "Ist", "Reserve"))
    head = f"<tr><th>Regel</th><th>Prüfung</th>{numbers}<th>Ergebnis</th><th>Abhilfe oder Grund</th></tr>"
    sheet = f'<table class="fp-table fp-findings"><thead>{head}</thead><tbody>{rows}</tbody></table>'
    return f'<div class="fp-scroll">{sheet}</div>{caption(DISCLAIMER)}'


def outcome_cell(finding: Finding) -> str:
    return f'<td class="fp-{finding.outcome.name.lower()}">{finding.outcome.value}</td>'


def margin_text(finding: Finding) -> str:
    digits = 2 if finding.margin_unit == "dB" else 1
    return "" if finding.margin is None else beside(finding.margin, [0], digits, finding.margin_unit, signed=True)
