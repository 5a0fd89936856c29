"""What the tab and the report show of a check against the register."""

from collections.abc import Sequence
from html import escape
from string import ascii_uppercase

import numpy as np

from core.errors import quoted
from core.files.spreadsheets import Value
from core.interference.check import Compatibility
from core.interference.findings import RegisterCheck, answer_sentence
from core.interference.neighbours import Neighbour, Way
from core.interference.pairs import Cause, Standing
from core.interference.steps import Working, working
from core.text.numbers import NO_VALUE, german

from .. import markup
from ..border.section import section_chart
from ..charts.base import Chart, plain
from ..charts.palette import BLUE, GREEN, ORANGE, PURPLE
from ..maps.scene import Key, Marker, Scene, Shape, around, box_holding, geodesic
from ..maps.svg import map_html
from ..report import Part

_TONES: tuple[markup.Tone, ...] = "good", "warning", "warning", "bad"
_CLASSES = "passed", "open", "open", "failed"
_COLOURS = GREEN, ORANGE, PURPLE, "#9e1b00"
_HEADER = "Zeile", "Ergebnis", "Frequenz (MHz)", "Lage", "Reserve beim Senden", "Reserve beim Empfang", "nach P.1812"
_ON_MAP, _IN_FOCUS, _IN_REPORT = 20, 8, 25
_INK = "#333333"
_NO_STEPS = {
    Cause.SAME_AREA: "Im selben Gebiet hat HCM kein Ergebnis. Derselbe Kanal gilt dort als gestört.",
    Cause.GROUND: "Die Seehöhe einer der beiden Funkstellen ist unbekannt.",
    Cause.FIGURE: "Für dieses Paar fehlt eine Angabe, etwa Ort, Höhe, Leistung oder Aussendung.",
    Cause.BAND: "Für diese Frequenz nennt § 8 keinen Wert.",
}


def verdict(check: Compatibility) -> str:
    return markup.notice(_TONES[check.answer.standing], answer_sentence(check))


def origin(check: Compatibility) -> str:
    register, counted = check.register, check.counted_rows
    some = {0: "keine", 1: "eine"}.get(counted, german(counted, 0))
    parts = [
        f"Register {quoted(register.name)} (Kennung {register.identity}): Von {german(register.row_count, 0)} Zeilen "
        f"{'zählen' if counted > 1 else 'zählt'} nach Frequenz und Entfernung {some}."
    ]
    if register.confidential:
        parts.append("Es ist vertraulich: Namen fehlen, und die Lage ist nur ungefähr.")
    return markup.caption(" ".join(parts))


def remarks(check: Compatibility) -> str:
    return markup.notices("warning", check.questions) + markup.notices("info", [*check.notes, *check.site_notes])


def _letters(check: Compatibility) -> dict[int, str]:
    """By row: what marks the first neighbours in the table and on the map."""
    return dict(zip((each.row for each in check.neighbours if each.place), ascii_uppercase[:_ON_MAP], strict=False))


def _cells(each: Neighbour) -> list[str]:
    ways = [way.text if way else NO_VALUE for way in (each.caused, each.suffered)]
    return [each.frequencies, each.whereabouts or NO_VALUE, *ways, german(each.second_db, 1, "dB", signed=True)]


def neighbour_table(check: Compatibility, most: int, chosen: int | None = None, *, clickable: bool = False) -> str:
    letters = _letters(check)

    def row(each: Neighbour) -> str:
        title = escape(", ".join(filter(None, [str(each.row), each.name])))
        first = f"<b>{letters.get(each.row, '')}</b> " + (f"<button>{title}</button>" if clickable else title)
        first += f"<br><small>{escape(each.remark)}</small>" if each.remark else ""
        look = _CLASSES[each.standing] if each.standing or (each.protected and not each.shares) else "note"
        cells = (f'<td class="{"fp-number" if i > 1 else ""}">{escape(c)}</td>' for i, c in enumerate(_cells(each)))
        marks = (f' data-value="{each.row}"' if clickable else "") + (
            ' aria-current="true"' if each.row == chosen else ""
        )
        return f'<tr{marks}><td>{first}</td><td class="fp-{look}">{each.label}</td>{"".join(cells)}</tr>'

    shown = check.neighbours[:most]
    head = "".join(f'<th class="{"fp-number" if i > 3 else ""}">{title}</th>' for i, title in enumerate(_HEADER))
    body = f"<thead><tr>{head}</tr></thead><tbody>{''.join(map(row, shown))}</tbody>"
    notes = ["Reserve: zulässige Störfeldstärke weniger Störfeld nach HCM; „≥“ ist eine Schranke, wo Gelände fehlt."]
    if len(shown) < check.counted_rows:
        notes.append(f"Gezeigt sind die ersten {len(shown)} von {german(check.counted_rows, 0)} Zeilen.")
    if clickable:
        notes.append("Ein Klick auf eine Zeile zeigt den Rechenweg.")
    frame = "fp-long" if clickable else "fp-scroll"
    return f'<div class="{frame}"><table class="fp-table fp-neighbours">{body}</table></div>' + markup.caption(
        " ".join(notes)
    )


def neighbour_rows(check: Compatibility) -> list[Sequence[Value]]:
    """For a download. A margin is a number where it is known, and else says why not."""

    def margin(way: Way | None) -> Value:
        return way and (round(way.margin_db, 2) if way.cause is Cause.NONE else way.text)

    header = ["Zeile", "Name", *_HEADER[1:4], *(f"{title} (dB)" for title in _HEADER[4:]), "Hinweis"]
    rows: list[Sequence[Value]] = [header]
    for each in check.neighbours:
        margins = margin(each.caused), margin(each.suffered), each.second_db and round(each.second_db, 2)
        rows.append([each.row, each.name, each.label, each.frequencies, each.whereabouts, *margins, each.remark])
    return rows


def neighbour_scene(check: Compatibility, chosen: Neighbour | None = None) -> Scene:
    placed = [(each, each.place) for each in check.neighbours if each.place]
    shown = placed[:_ON_MAP] + [pair for pair in placed[_ON_MAP:] if pair[0] is chosen]
    site, ring_deg = check.own[0].point, np.arange(0.0, 361, 5)
    fixed = list(dict.fromkeys(entry.point for entry in check.own if not entry.radius_km))
    circles = {(entry.point, entry.radius_km) for entry in check.own if entry.radius_km}
    shapes = [Shape(around(centre, ring_deg, 1000 * km), BLUE, 1.5, dashed=True) for centre, km in sorted(circles)]
    focus = [*map(list, fixed), *around(site, np.arange(0.0, 360, 90), 5000), *(p for s in shapes for p in s.points)]
    markers = [Marker(point, "•", "Eigene Anlage", BLUE) for point in fixed]
    letters = _letters(check)
    for index, (each, place) in reversed(list(enumerate(shown))):
        colour, near = (
            _COLOURS[each.standing],
            each is chosen or index < (_IN_FOCUS if each.standing or each.shares else 3),
        )
        markers.append(Marker(place, letters.get(each.row, "?"), f"{each.title}, {each.whereabouts}", colour))
        focus += [list(place)] if near else []
        if each.radius_km and near:
            shapes.append(Shape(around(place, ring_deg, 1000 * each.radius_km), colour, 1.5, dashed=True))
        if each.site and place != each.site and (each is chosen or (near and each.standing is Standing.CONFLICT)):
            shapes.append(Shape(geodesic(each.site, place), _INK if each is chosen else colour, 2, tooltip=each.title))
    words = "verträglich", "zweifelhaft", "offen", "Konflikt"
    grades = sorted({each.standing for each, _ in shown}, reverse=True)
    return Scene(
        check.terrain,
        box_holding(focus),
        markers,
        shapes,
        title="Andere Funkstellen" + (", ungefähre Lage" if check.register.confidential else ""),
        legend=[Key(words[grade], _COLOURS[grade]) for grade in grades],
    )


def gravest_way(neighbour: Neighbour) -> Way | None:
    """One with a value before one without."""
    return min(neighbour.ways, key=lambda way: (not np.isfinite(way.margin_db), way.margin_db), default=None)


def pair_section(pair: Working, height: int) -> Chart | None:
    title = plain(f"Geländeschnitt: {pair.tx_title} → {pair.rx_title}", 90)
    return section_chart(pair.path, title, "Empfänger", height) if pair.path else None


def pair_steps(pair: Working, way: Way) -> str:
    return markup.steps(pair.steps) if pair.steps else markup.notice("info", _NO_STEPS[way.cause])


def compatibility_parts(check: RegisterCheck) -> list[Part]:
    """For a report: the gravest neighbours, and the working of the first. Nothing without a check."""
    if not isinstance(check, Compatibility) or not (check.counted_rows or check.terrain.info.real):
        return []
    parts: list[Part] = [verdict(check), origin(check), remarks(check)]
    if not check.neighbours:
        return parts
    parts += [neighbour_table(check, _IN_REPORT), map_html(neighbour_scene(check))]
    if (way := gravest_way(check.neighbours[0])) and (pair := working(check, way)).steps:
        parts += [markup.heading(f"{pair.tx_title} → {pair.rx_title}")]
        parts += [[figure]] if (figure := pair_section(pair, 320)) else []
        parts.append(pair_steps(pair, way))
    return parts
