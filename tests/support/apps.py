"""Events for an AppTest as a browser sends them, which may be behind the server."""

import re
from unittest.mock import patch

import streamlit as st

from pages.ui import downloads


def form_in(app, page):
    return app.session_state.workspace.forms[page]


def button(app, label):
    return next(each for each in app.button if each.label.startswith(label))


def message(tree):
    """The values of all widgets in `app._tree`, or in one kept from earlier, with what was set or clicked there."""
    return tree.get_widget_states()


def send(app, event, *, overtaken=False):
    """An overtaken run ends after its callbacks, as when the next event is already there."""
    if overtaken:
        with patch("pages.ui.frame.forget_offers", st.stop):
            return app._run(event)
    return app._run(event)


def without_clicks(event):
    plain = type(event)()
    plain.widgets.extend(widget for widget in event.widgets if not widget.trigger_value)
    return plain


def downloaded(app, label):
    """Clicks the button. Returns the file, or else the reason that the page gives."""
    with patch.object(downloads, "download_url", return_value="media/file") as served:
        button(app, label).click().run()
    assert not app.exception
    if served.called:
        return served.call_args.args[0]
    return next(found[0] for part in app.get("html") if (found := re.search(r"Keine Datei[^<]*", part.proto.body)))
