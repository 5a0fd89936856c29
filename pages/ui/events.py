"""Entries and clicks that arrive while the page is still being drawn.

Streamlit ends a run as soon as the next event arrives, and every event carries the values of all widgets. Left alone,
that loses entries in two ways: a callback is cut off half-way, or a value that the page has just replaced comes back
from a browser that is behind, as if the user had entered it.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime.state import SafeSessionState

from .form import VanishedFieldError

_RUN_NUMBER = "run_number"


@dataclass
class _Traffic:
    """Between one session and its browser."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    run: int = 0
    run_seen: int = 0
    """The last run that had reached the browser when it sent its event."""
    replaced: dict[str, tuple[int, list[Any]]] = field(default_factory=dict)
    """By widget: the run that last set it, and what it may hold until that run is seen, the newest last."""

    def unseen(self, key: str) -> list[Any]:
        run, values = self.replaced.get(key, (0, []))
        return values if run > self.run_seen else []


def _traffic() -> _Traffic:
    traffic: _Traffic = st.session_state.setdefault("traffic", _Traffic())
    return traffic


_run_callbacks = SafeSessionState.on_script_will_rerun


def _run_callbacks_whole(self: SafeSessionState, widgets: WidgetStates | None, **options: Any) -> None:
    """One event's callbacks at a time, and to their end. Streamlit has no setting for this."""
    traffic = self._state["traffic"] if "traffic" in self._state else _Traffic()
    end_if_overtaken = self._yield_callback
    with traffic.lock:
        end_if_overtaken()  # the newer event has all the values too
        seen = (int(w.string_value or 0) for w in (widgets.widgets if widgets else ()) if w.id.endswith(_RUN_NUMBER))
        traffic.run_seen = next(seen, traffic.run)
        object.__setattr__(self, "_yield_callback", lambda: None)
        try:
            _run_callbacks(self, widgets, **options)
        finally:
            object.__setattr__(self, "_yield_callback", end_if_overtaken)


SafeSessionState.on_script_will_rerun = _run_callbacks_whole  # type: ignore[assignment]


def begin_run() -> None:
    _traffic().run += 1


def send_run_number() -> None:
    """A hidden field after the inputs, which the browser sends back with every event."""
    st.session_state[_RUN_NUMBER] = str(_traffic().run)
    st.text_input("Lauf", key=_RUN_NUMBER)


def unless_vanished(action: Callable[..., None]) -> Callable[..., None]:
    """A callback that does nothing if its field is gone, as that of a removed transmitter."""

    def guarded(*args: Any) -> None:
        with suppress(VanishedFieldError):
            action(*args)

    return guarded


def bound(key: str, value: Any, take: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments for a widget that shows `value` and gives `take` what the user enters."""
    state, traffic = st.session_state, _traffic()
    if key not in state:
        state[key] = value
        traffic.replaced.pop(key, None)
    else:
        held = [state[key], *traffic.unseen(key)]
        if held[0] != value or held[-1] != value:  # an equal one is left alone, so as not to disturb typing
            traffic.replaced[key] = traffic.run, [*held, value]
            state[key] = value

    def changed() -> None:
        nonlocal value  # Streamlit also calls this for the unchanged value of a widget that has just gone
        if state[key] != value and state[key] not in traffic.unseen(key):
            traffic.replaced.pop(key, None)
            take(value := state[key])

    return {"key": key, "on_change": unless_vanished(changed)}
