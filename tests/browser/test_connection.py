"""Long addresses and lost connections."""

import socket
import time
from urllib.parse import urlsplit

from playwright.sync_api import expect

from core.files.saved import MAX_LINK_CHARACTERS


def test_the_longest_link_is_answered_when_it_arrives_in_pieces(server):
    """As on a real network; in one piece it would pass a limit on incomplete requests."""
    request = f"GET /rundfunk?s={'a' * MAX_LINK_CHARACTERS} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
    with socket.create_connection(("localhost", urlsplit(server).port)) as connection:
        for start in range(0, len(request), 1400):
            connection.sendall(request[start : start + 1400])
            time.sleep(0.02)
        assert connection.recv(15) == b"HTTP/1.1 200 OK"


def test_nothing_is_lost_when_the_server_has_dropped_the_session(visit, own_server, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "0")
    with own_server() as process:
        tab = visit("about:blank")
        tab.page.add_init_script(
            "window.WebSocket = class extends WebSocket { constructor(...a) { window.lastSocket = super(...a); } }"
        )
        tab.page.goto(f"{process.url}/punkt_zu_punkt")
        tab.ready()
        tab.type("link-frequency_mhz", "160")
        tab.click("Wirksame Höhe", "link")
        tab.ready()
        for direction in ("123", "45"):
            address = tab.page.url
            tab.page.evaluate("lastSocket.close()")
            expect(tab.page).not_to_have_url(address)  # a new session has a new tab id
            tab.settle()
            tab.type("height-direction_deg", direction)
            tab.sees(f"in Richtung {direction}°")
            expect(tab.field("height-direction_deg")).to_have_value(direction)
        tab.click("Punkt-zu-Punkt", "link")
        expect(tab.field("link-frequency_mhz")).to_have_value("160")
