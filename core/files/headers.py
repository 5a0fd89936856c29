"""Find a table's header among its first rows: one row of titles, or up to three with groups and units."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..text.quantities import unit_named
from .rows import MAX_COLUMNS, Row, is_number
from .title_words import parse_title
from .titles import EXACT, FOR_BOTH_ENDS, Meaning, Title, only_names_system, split_end

Understand = Callable[[Title], Meaning]


class TableHeader(NamedTuple):
    """It takes the rows from `start` to before `stop`; `score` is about the number of columns that it names."""

    start: int
    stop: int
    titles: list[Title]
    score: float


def _only_unit(text: str) -> bool:
    words, unit, _ = parse_title(text[:120])
    return bool(unit) and words in ((), ("in",))


def _stacked(rows: Sequence[Row], understand: Understand) -> list[Title]:
    """A group's title stands over its first column only, whether or not its cells are merged."""
    titles: list[Title] = []
    groups = [""] * len(rows)
    for position in range(max(len(row.cells) for row in rows)):
        cells = [" ".join(str(row.at(position)).split()) for row in rows]
        for level, cell in enumerate(cells):
            if cell:
                groups[level:] = [cell, *[""] * (len(rows) - level - 1)]
        lowest = max((level for level, cell in enumerate(cells) if cell), default=-1)
        last_group = not cells[0] and not any(rows[0].cells[position:])
        if last_group and lowest > 0 and understand((cells[lowest],)).name in FOR_BOTH_ENDS:
            groups[0] = ""  # nothing else shows where the last group ends
        titles.append(tuple(dict.fromkeys(filter(None, groups[: lowest + 1]))))
        if _only_unit(groups[0]):  # a unit above the titles is no group
            groups[0] = ""
    return titles


def _score(titles: list[Title], understand: Understand) -> float:
    meanings = [understand(title) for title in titles[:MAX_COLUMNS]]
    named = [(meaning.name, meaning.rank) for meaning in meanings if meaning.name and not meaning.name.endswith("name")]
    doubts = sum(bool(meaning.options) for meaning in meanings)
    return len(dict(named)) + 0.3 * min(doubts, 3) - 0.1 * (len(named) - len(set(named)))


def _wordy(row: Row) -> bool:
    return len(row.cells) <= MAX_COLUMNS and not any(map(is_number, row.cells))


def _has_units(row: Row) -> bool:
    return _wordy(row) and any(unit_named(str(cell)) for cell in row.cells)


def find_header(top: Sequence[Row], understand: Understand) -> TableHeader | None:
    """The rows that name most columns, with a row of units or of the same titles in another language beside them."""

    def header(start: int, stop: int) -> TableHeader:
        titles = _stacked(top[start:stop], understand)
        return TableHeader(start, stop, titles, _score(titles, understand))

    wordy = [_wordy(row) for row in top]
    plain = wordy[:2] == [True, False] and len(top[0].cells) > 3
    if plain and all(understand((str(cell),)).rank == EXACT for cell in top[0].cells):
        return header(0, 1)  # spares compiling the vocabulary to try the cases' words as titles
    singles = [header(index, index + 1) for index, row in enumerate(top) if len(row.cells) <= 5 * MAX_COLUMNS]
    stacks = [
        header(start, start + count)
        for count in (2, 3)
        for start in range(len(top) - count + 1)
        if all(wordy[start : start + count]) and not all(wordy[start : start + count + 3])
    ]
    best = max(singles + stacks, key=lambda candidate: candidate.score, default=None)
    if not best or best.score <= 0:
        return None

    in_metres = any(split_end(understand(title).name)[1] in ("easting", "x") for title in best.titles[:MAX_COLUMNS])

    def belongs(index: int, below: bool) -> bool:
        bracketed = (cell for cell in map(str, top[index].cells) if cell.endswith((")", "]")))
        units = _has_units(top[index]) or (below and any(parse_title(cell[:120]).unit for cell in bracketed))
        system = in_metres and any(only_names_system(str(cell)) for cell in top[index].cells)
        return wordy[index] and (units or system or header(index, index + 1).score >= max(2, best.score / 2))

    start, stop = best.start, best.stop
    while stop < min(len(top), best.stop + 2) and belongs(stop, below=True):
        stop += 1
    return header(start - (start > 0 and belongs(start - 1, below=False)), stop)._replace(score=best.score)


def likely_header(top: Sequence[Row]) -> TableHeader:
    """The first row with the most texts, as the header of a table without one known title."""
    counts = [sum(cell != "" and not is_number(cell) for cell in row.cells) for row in top[:10]]
    start = counts.index(max(counts))
    return TableHeader(start, start + 1, _stacked(top[start : start + 1], lambda _: Meaning()), 0)
