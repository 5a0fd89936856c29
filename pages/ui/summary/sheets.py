"""The first part of a report: the sheet to sign, Anlage 1, and the map with the findings."""

import math
from collections.abc import Sequence
from html import escape

from core.explanation import DISCLAIMER, Finding, Outcome, Rule
from core.network.anlage1 import Declaration, Statement, fixed_stations, mobile_classes, service_areas, what_is_missing
from core.network.assessment import NetworkAssessment
from core.network.tasks import tasks
from core.scenario.particulars import Operation
from core.scenario.record import spec_at
from core.text.numbers import NO_VALUE

from .. import markup
from ..maps.svg import map_html
from .answer import class_table, coordination_words, fee_table, member_table
from .scene import network_scene

SIGNATURE = '<div class="fp-signature"><span>Ort</span><span>Datum</span><span>Unterschrift</span></div>'
_STATIONS_SIDE_BY_SIDE, _MOST_OPEN_POINTS, _MAP_HEIGHT = 4, 6, 290
_COMPUTED = "*"


def _text(statement: Statement) -> str:
    return f"{statement.text or 'fehlt'}{f' {_COMPUTED}' if statement.computed else ''}"


def _columns(stations: Sequence[Declaration]) -> str:
    rows = zip(*(station.statements for station in stations), strict=True)
    cells = [[row[0].label, *map(_text, row)] for row in rows]
    lacking = [
        (row, col) for col, each in enumerate(stations, 1) for row, s in enumerate(each.statements) if not s.text
    ]
    return markup.table(["Ortsfeste Funkstelle", *(each.title for each in stations)], cells, marked=lacking, plain=True)


def _rows(title: str, parts: Sequence[Declaration]) -> str:
    if not parts:
        return ""
    cells = [[part.title, *map(_text, part.statements)] for part in parts]
    lacking = [(row, col) for row, each in enumerate(parts) for col, s in enumerate(each.statements, 1) if not s.text]
    return markup.table([title, *(statement.label for statement in parts[0].statements)], cells, marked=lacking)


def anlage1(network: NetworkAssessment) -> str:
    members, step = network.scenarios, _STATIONS_SIDE_BY_SIDE
    stations = fixed_stations(members, network.terrain)
    tables = [_columns(stations[start : start + step]) for start in range(0, len(stations), step)]
    tables += [_rows("Mobile Funkstellen", mobile_classes(members)), _rows("Basisstation", service_areas(members))]
    note = f"{_COMPUTED} Von Funkplaner berechnet. {what_is_missing(members, network.terrain)}"
    return f'<div class="fp-anlage">{"".join(tables)}</div>{markup.caption(note)}'


def _tightest(findings: Sequence[Finding]) -> list[Finding]:
    """Of a rule's passed findings only that with the least margin. The shares of both ways are on the first sheet."""

    def stands_back(found: Finding) -> bool:
        if found.outcome is not Outcome.PASSED or found.rule is Rule.POINT:
            return found.rule is Rule.BOTH_WAYS and found.outcome is Outcome.NOTE
        passed = (each for each in findings if each.rule is found.rule and each.outcome is Outcome.PASSED)
        return found is not min(passed, key=lambda each: math.inf if each.margin is None else each.margin)

    return [found for found in findings if not stands_back(found)]


def finding_table(network: NetworkAssessment, *, brief: bool = False) -> str:
    """By paragraph and member, without the remedies. What was not checked is only named."""
    entries = sorted(
        ((name, found) for name, own in network.findings.items() for found in (_tightest(own) if brief else own)),
        key=lambda entry: list(Rule).index(entry[1].rule),
    )
    several = len(network.members) > 1
    rows = "".join(
        f"<tr><td>{escape(found.paragraph)}</td>{f'<td class=fp-part>{escape(name)}</td>' if several else ''}"
        f"<td>{escape(found.subject)}</td>"
        + "".join(
            f'<td class="fp-number">{escape(text)}</td>'
            for text in (found.limit, found.actual, markup.margin_text(found))
        )
        + f"{markup.outcome_cell(found)}</tr>"
        for name, found in entries
        if found.outcome is not Outcome.UNCHECKED
    )
    numbers = "".join(f'<th class="fp-number">{title}</th>' for title in ("Grenze", "Ist", "Reserve"))
    head = f"<tr><th>Regel</th>{'<th>Teil</th>' if several else ''}<th>Prüfung</th>{numbers}<th>Ergebnis</th></tr>"
    left = sorted((f for _, f in entries if f.outcome is Outcome.UNCHECKED), key=lambda f: -len(f.subject))
    unchecked = {f.rule: f"{f.subject} ({f.paragraph})" for f in left}  # the shortest subject names no party
    note = f"Nicht oder nicht überall geprüft: {'; '.join(unchecked.values())}. " if unchecked else ""
    note += "Von mehreren eingehaltenen Prüfungen einer Regel steht hier die knappste. " if brief else ""
    table = f'<table class="fp-table fp-overview"><thead>{head}</thead><tbody>{rows}</tbody></table>'
    return f'<div class="fp-scroll">{table}</div>{markup.caption(note + DISCLAIMER)}'


def _open_points(network: NetworkAssessment) -> str:
    texts = [task.text for task in tasks(network) if task.outcome]
    more = ["Die übrigen stehen bei den Befunden."] if len(texts) > _MOST_OPEN_POINTS else []
    items = [*texts[:_MOST_OPEN_POINTS], *more, what_is_missing(network.scenarios, network.terrain)]
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in items)}</ul>"


def front_sheets(
    network: NetworkAssessment, said: markup.Answer, head: Sequence[tuple[str, str]], warnings: Sequence[str]
) -> list[str]:
    """The three sheets. `head` are the file's lines, the applicant first."""
    stated = network.application.application

    def line(name: str, label: str = "") -> tuple[str, str]:
        spec = spec_at(Operation, name)
        return label or spec.label, spec.as_text(getattr(stated, name)) or NO_VALUE

    who = [head[0], line("applicant_address", "Anschrift"), line("contact"), line("purpose"), *head[1:]]
    use = [
        line("occupancy"),
        *([line("reasons")] if stated.reasons.strip() else []),
        ("Ausland", coordination_words(network)),
    ]
    first = (
        f"{markup.pairs(who, wide=True)}<h2>Netz und Frequenzen</h2>{member_table(network)}{class_table(network)}"
        f"{markup.pairs(use, wide=True)}<h2>Gebühren</h2>{fee_table(network)}"
        f"<h2>Ergebnis</h2>{markup.answer(said)}{markup.notices('warning', warnings)}"
        f"{_open_points(network)}{SIGNATURE}"
    )
    picture = map_html(network_scene(network), _MAP_HEIGHT)
    return [
        first,
        f"<h2>Angaben nach Anlage 1</h2>{anlage1(network)}",
        f"<h2>Karte und Befunde</h2>{picture}{finding_table(network, brief=True)}",
    ]
