"""Events for an AppTest as a browser sends them, which may be behind the server."""

import re
from html import unescape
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
    """An overtaken run ends after its callbacks, as when the next event is already there.

    A browser names only the button that was clicked. Streamlit would take the others for clicked once they have gone.
    """
    event = _only(event, lambda widget: widget.trigger_value or not widget.HasField("trigger_value"))
    if overtaken:
        with patch("pages.ui.frame.forget_offers", st.stop):
            return app._run(event)
    return app._run(event)


def _only(event, wanted):
    kept = type(event)()
    kept.widgets.extend(filter(wanted, event.widgets))
    return kept


def without_clicks(event):
    return _only(event, lambda widget: not widget.trigger_value)


def downloaded(app, label):
    """Clicks the button. Returns the file, or else the reason that the page gives."""
    with patch.object(downloads, "download_url", return_value="media/file") as served:
        button(app, label).click().run()
    assert not app.exception
    if served.called:
        return served.call_args.args[0]
    return next(found[0] for part in app.get("html") if (found := re.search(r"Keine Datei[^<]*", part.proto.body)))


def in_tab(app, page, label):
    """Opens a tab for good. An AppTest would forget it after each run."""
    app.session_state[f"tabs:{page}"] = label
    app.run()
    app.session_state["open_tabs"][page] = label
    return app


def upload(app, label, name, content):
    uploader = next(each for each in app.file_uploader if each.label.startswith(label))
    return uploader.set_value((name, content, "application/octet-stream")).run()


def select(app, key, value):
    """In the list whose key begins so."""
    return next(box for box in app.selectbox if (box.key or "").startswith(key)).select(value).run()


def banner(app):
    """Its tone and its sentence."""
    assert not app.exception
    text = " ".join(element.proto.body for element in app.get("html"))
    tone, sentence = re.search(r'fp-notice fp-(\w+)" role="\w+">([^<]*)', text[text.index('fp-figures"') :]).groups()
    return tone, unescape(sentence).strip()
