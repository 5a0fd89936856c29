"""The search for a channel: the channels of a list or a range, as a strip to choose from."""

from collections.abc import Callable, Sequence
from html import escape

import streamlit as st

from core.errors import InputError
from core.files.spreadsheets import Value
from core.interference.answers import ChannelAnswer
from core.interference.channels import Ranking, lead_mhz, nearby_channels, parse_channels, rank_channels
from core.interference.register import Register
from core.scenario.entries import Entry
from core.terrain import Terrain
from core.text.numbers import brief, exact, german

from .. import markup
from ..events import bound
from ..inputs.fields import show_error
from ..tables import downloads
from .clickable import show_clickable

_WORDS = "frei", "zweifelhaft", "offen", "belegt"
_SIGNS = "✓", "!", "?", "✕"
_ANSWERS = "yes", "doubtful", "open", "no"
_WITH_PROGRESS = 100


def _load(channel: ChannelAnswer) -> str:
    return ("≥ " if channel.load_is_bound else "") + brief(channel.load_minutes, "min", 3)


def _details(channel: ChannelAnswer) -> str:
    counts = {"im Konflikt": channel.conflicts, "offen": channel.open_rows, "zweifelhaft": channel.doubtful}
    parts = [f"{german(count, 0)} {word}" for word, count in counts.items() if count]
    if abs(channel.least_margin_db) < float("inf"):
        parts.append(f"kleinste Reserve {german(channel.least_margin_db, 1, 'dB', signed=True)}")
    if channel.load_minutes is not None:
        parts.append(f"Belegung {_load(channel)}")
    return f"{exact(channel.frequency_mhz)} MHz: {_WORDS[channel.standing]}" + "".join(f", {part}" for part in parts)


def strip(ranking: Ranking, own_mhz: float) -> str:
    """A button for each channel, and the key."""
    best, decimals = ranking.best, max(len(exact(each.frequency_mhz).partition(",")[2]) for each in ranking.channels)

    def button(channel: ChannelAnswer) -> str:
        mark = _SIGNS[channel.standing] + (" ★" if channel is best else "")
        mark += f" {_load(channel)}" if channel.sharers else ""
        current = ' aria-current="true"' if abs(channel.frequency_mhz - own_mhz) < 1e-7 else ""
        said = escape(_details(channel))
        return (
            f'<button class="fp-{channel.standing.answer}" data-value="{channel.frequency_mhz}" title="{said}" '
            f'aria-label="{said}"{current}>{german(channel.frequency_mhz, decimals)}<b>{mark}</b></button>'
        )

    keys = "".join(f'<span class="fp-{a}">{s} {w}</span>' for a, s, w in zip(_ANSWERS, _SIGNS, _WORDS, strict=True))
    legend = keys + markup.caption("★ empfohlen; umrandet: der eigene. Ein Klick übernimmt den Kanal.")
    return (
        f'<div class="fp-strip">{"".join(map(button, ranking.channels))}</div><div class="fp-strip-key">{legend}</div>'
    )


def _summary(ranking: Ranking) -> str:
    best, count = ranking.best, german(len(ranking.channels), 0)
    if ranking.free_count or not best:
        return f"Frei: {german(ranking.free_count, 0)} von {count}." + ("" if best else " Jeder hat einen Konflikt.")
    return f"Frei: 0 von {count}. Der empfohlene hat keinen bekannten Konflikt, ist aber {_WORDS[best.standing]}."


def _rows(ranking: Ranking) -> list[list[Value]]:
    header = ["Kanal (MHz)", "Antwort", "Konflikte", "Offene Zeilen", "Zweifelhafte Zeilen", "Belegung (min)"]
    rows: list[list[Value]] = [[*header, "Reserve beim Senden (dB)", "Reserve beim Empfangen (dB)"]]
    for each in ranking.ranked:
        counts = each.conflicts, each.open_rows, None if each.conflicts else each.doubtful
        margins_db = (None if db is None else round(db, 2) for db in (each.caused_margin_db, each.suffered_margin_db))
        rows.append([each.frequency_mhz, _WORDS[each.standing], *counts, each.load_minutes, *margins_db])
    return rows


def _ranking(
    key: str, own: Sequence[Entry], register: Register, terrain: Terrain, text: str, own_rows: Sequence[str]
) -> Ranking:
    """The last one is kept, also when only the own channel has changed."""
    channels_mhz, lead = parse_channels(text), lead_mhz(own)
    spacing = [
        entry._replace(
            frequency_mhz=entry.frequency_mhz and round(entry.frequency_mhz - lead + 1, 6),
            rx_frequency_mhz=entry.rx_frequency_mhz and round(entry.rx_frequency_mhz - lead + 1, 6),
        )
        for entry in own
    ]
    case = spacing, register.identity, terrain.cache_key, channels_mhz, tuple(own_rows)
    kept: tuple[object, Ranking] | None = st.session_state.get(f"{key}-ranking")
    if kept and kept[0] == case:
        return kept[1]
    bar = st.empty()

    def progress(share: float) -> None:
        if len(channels_mhz) >= _WITH_PROGRESS or share:
            bar.progress(share, f"Kanal {german(share * len(channels_mhz), 0)} von {german(len(channels_mhz), 0)}")

    progress(0)
    ranking = rank_channels(own, register, terrain, channels_mhz, own_rows, progress)
    bar.empty()
    st.session_state[f"{key}-ranking"] = case, ranking
    return ranking


def channel_search(
    key: str,
    own: Sequence[Entry],
    register: Register,
    terrain: Terrain,
    take: Callable[[float], None],
    own_rows: Sequence[str] = (),
) -> None:
    """`take` is called back with a channel in MHz, which is meant for the first of the own frequencies."""
    typed, suggested = (st.session_state.setdefault(name, {}) for name in ("typed_channels", "suggested_channels"))
    own_mhz = lead_mhz(own)
    if key not in suggested or own_mhz not in parse_channels(suggested[key]):  # it stays while one of its own is taken
        suggested[key] = nearby_channels(own)
    text = typed.get(key) or suggested[key]
    st.html(markup.heading("Kanal suchen"))
    top, below = st.container(horizontal=True, vertical_alignment="bottom", gap="small"), st.container(gap="xsmall")
    top.text_input(
        "Kanäle in MHz: von-bis/Schritt in kHz, oder mit Strichpunkten",
        autocomplete="off",
        width=400,
        **bound(f"{key}-channels", text, lambda entered: typed.update({key: entered.strip()})),
    )
    try:
        with below.container():
            ranking = _ranking(key, own, register, terrain, text, own_rows)
    except InputError as error:
        with below:
            show_error(str(error))
        return
    offered = {channel.frequency_mhz for channel in ranking.channels}
    with top:
        if best := ranking.best:
            label = f"{exact(best.frequency_mhz)} MHz übernehmen"
            taken = best.frequency_mhz == own_mhz
            st.button(label, f"{key}-take-{best.frequency_mhz}", None, take, (best.frequency_mhz,), disabled=taken)
        st.html(markup.caption(_summary(ranking)), width="content")
    with below:
        show_clickable(strip(ranking, own_mhz), f"{key}-strip", lambda mhz: take(mhz) if mhz in offered else None)
        downloads(f"{key}-kanaele", lambda: _rows(ranking), terrain.info, "Kanäle", "kanaele")
