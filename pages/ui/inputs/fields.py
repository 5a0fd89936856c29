"""One widget for each kind of field. Numbers are text inputs: `st.number_input` reads a typed 47,5 as 475."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.errors import InputError
from core.scenario.fields import Choice, Flag
from core.terrain import Terrain

from ..events import bound, unless_vanished
from ..form import Form


def show_error(message: str | None) -> None:
    if message:
        st.html(f'<p class="fp-field-error" role="alert">{escape(message)}</p>')


class Fields:
    """Draws a form's fields, each with its message beneath it."""

    def __init__(self, form: Form, terrain: Terrain) -> None:
        self.form, self.terrain = form, terrain
        self._errors = form.validate()[1]
        self._reachable: set[str] = set()
        self._uploaders = 0

    def key(self, path: str) -> str:
        return f"{self.form.record.page}-{path}".replace(".", "-")

    def bound(self, path: str) -> dict[str, Any]:
        """The arguments for a widget whose value is the field's."""
        return bound(self.key(path), self.form[path], partial(self.form.__setitem__, path))

    def error(self, path: str) -> None:
        self._reachable.add(path)
        show_error(self._errors.get(path))

    def has_error(self, *prefixes: str) -> bool:
        return any(path.startswith(prefixes) for path in self._errors)

    def keep_errors(self, prefix: str) -> None:
        """For fields that are not shown now, but that the user can go back to."""
        self._reachable |= {path for path in self.form.rejected if path.startswith(prefix) and path in self.form}

    def forget_hidden_errors(self) -> None:
        """A wrong entry in a field that is no longer shown could never be mended."""
        self._discard(self.form.rejected.keys() - self._reachable)

    def _discard(self, paths: set[str]) -> None:
        """What is drawn so far still counts them as errors, so the run starts again."""
        if paths:
            self.form.discard(paths)
            st.rerun()

    def fold(self, name: str, title: str, draw: Callable[[], None]) -> None:
        """Rare fields. While folded away they are left out, which speeds up every run.

        They stay while an entry is wrong, and once they have offered an upload, which may still be on its way.
        """
        key, uploaders = self.key(f"fold-{name}"), self._uploaders
        with_upload = st.session_state.setdefault("folds_with_upload", set())
        with (box := st.expander(title, key=key, on_change="rerun")):
            if box.open or self._errors or key in with_upload:
                draw()
        if box.open and self._uploaders > uploaders:
            with_upload.add(key)

    def side_by_side(self, name: str) -> DeltaGenerator:
        """One grid (assets/page.css), which is quicker to draw than columns."""
        return st.container(key=f"row-{self.key(name)}")

    def rows(self, *paths: str) -> None:
        for path in paths:
            self.row(path)

    def row(self, *paths: str, placeholder: str | None = None, label: str | None = None) -> None:
        with self.side_by_side(paths[0]):
            for path in paths:
                self.field(path, placeholder=placeholder, label=label)

    def field(self, path: str, *, placeholder: str | None = None, label: str | None = None, **options: Any) -> None:
        form, spec = self.form, self.form.spec(path)
        label, options = label or spec.heading, {"help": spec.help or None} | options

        if isinstance(spec, Flag):
            st.checkbox(label, **self.bound(path), **options)
        elif isinstance(spec, Choice):
            options = {"format_func": spec.as_input, "filter_mode": None} | options
            st.selectbox(label, list(spec.options), **self.bound(path), **options)
        else:
            self.text(
                path, label, form.text(path), lambda text: form.enter(path, text), placeholder=placeholder, **options
            )
            return
        self.error(path)

    def text(
        self, path: str, label: str, shown: str, take: Callable[[str], None], *, area: bool = False, **options: Any
    ) -> None:
        """A text entry; if `take` raises, the text stays with the message."""
        form = self.form

        def entered(text: str) -> None:
            form.rejected.pop(path, None)
            try:
                take(text)
            except InputError as error:
                form.reject(path, text, error)

        options |= bound(self.key(path), form.rejected[path][0] if path in form.rejected else shown, entered)
        if area:
            st.text_area(label, **options)
        else:
            st.text_input(label, autocomplete="off", **options)
        self.error(path)

    def upload(self, path: str, label: str, take: Callable[[bytes, str], None]) -> None:
        """A file entry. A refused file blocks the result until it is removed or replaced."""
        form, key = self.form, f"{self.key(path)}-upload-{self.form.revision}"
        self._uploaders += 1

        @unless_vanished
        def uploaded() -> None:
            form.rejected.pop(path, None)
            if file := st.session_state[key]:
                try:
                    take(file.getvalue(), file.name)
                except InputError as error:
                    form.reject(path, "", error)

        if not st.file_uploader(label, key=key, on_change=uploaded) and path in form.rejected:
            self._discard({path})  # the refused file is gone, as after a change of page
        self.error(path)

    def pick(self, name: str, label: str, options: dict[str, Any], take: Callable[[Any], None]) -> None:
        """A list that acts on a choice and is then empty again."""

        def picked(choice: str | None) -> None:
            if choice in options:
                take(options[choice])

        st.selectbox(
            label,
            list(options),
            None,
            **bound(self.key(name), None, picked),
            placeholder=label,
            label_visibility="collapsed",
            filter_mode="fuzzy",
        )
