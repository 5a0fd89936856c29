"""Fetching one file, through the proxy and with the certificates that the environment names."""

import http.client
import os
import re
import ssl
import time
import urllib.error
import urllib.request
from urllib.parse import urlsplit

PAUSES_S = (0.5, 1, 2)
"""Before each further attempt."""
_LONGEST_PAUSE_S = 10
_TIMEOUT_S = 30
_PASSING_STATUS = (408, 429, 500, 502, 503, 504)


class DownloadError(Exception):
    """Its text is the cause, as part of a German sentence. A `passing` one may be gone after `pause_s`."""

    def __init__(self, cause: str, *, passing: bool = False, pause_s: float = 0) -> None:
        super().__init__(cause)
        self.passing, self.pause_s = passing, pause_s


def _certificates() -> ssl.SSLContext:
    """OpenSSL would pass over an SSL_CERT_FILE that it cannot read."""
    context = ssl.create_default_context()
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            context.load_verify_locations(file)
        except OSError as error:
            raise DownloadError("SSL_CERT_FILE nennt keine lesbare Datei mit Zertifikaten (PEM)") from error
    return context


def _explained(error: object, url: str) -> DownloadError:
    """Never with the proxy's address, which may hold a password."""
    if isinstance(error, ssl.SSLCertVerificationError):
        return DownloadError(
            f"das Zertifikat des Servers wurde nicht anerkannt ({error.verify_message.rstrip('.')}); prüft eine "
            "Firewall den Verkehr, bitte ihr Stammzertifikat in SSL_CERT_FILE angeben"
        )
    if isinstance(error, ssl.SSLError) and not isinstance(error, ssl.SSLEOFError | ssl.SSLZeroReturnError):
        return DownloadError("die verschlüsselte Verbindung (TLS) kam nicht zustande", passing=True)
    if refused := re.match(r"Tunnel connection failed: (\d+)", str(error)):
        cause = f"der Proxy antwortet mit Fehler {refused[1]}; bitte HTTPS_PROXY prüfen"
        return DownloadError(cause, passing=int(refused[1]) in _PASSING_STATUS)
    if isinstance(error, ValueError | http.client.InvalidURL | str):
        return DownloadError("die Adresse in FUNKPLANER_MIRROR oder HTTPS_PROXY ist ungültig")
    if isinstance(error, http.client.IncompleteRead):
        return DownloadError("die Übertragung ist abgebrochen", passing=True)
    parts = urlsplit(url)
    if parts.scheme in urllib.request.getproxies() and not urllib.request.proxy_bypass(parts.netloc):
        cause = (
            "der Proxy oder der Server ist nicht erreichbar oder hat die Verbindung beendet; bitte HTTPS_PROXY prüfen"
        )
    else:
        cause = "der Server ist nicht erreichbar oder hat die Verbindung beendet; ein Proxy gehört in HTTPS_PROXY"
    return DownloadError(cause, passing=True)


def _attempt(url: str, most_bytes: int) -> bytes | None:
    secure = [urllib.request.HTTPSHandler(context=_certificates())] if url.lower().startswith("https") else []
    try:
        with urllib.request.build_opener(*secure).open(url, timeout=_TIMEOUT_S) as response:
            content: bytes = response.read(most_bytes)
            if getattr(response, "length", 0):
                raise http.client.IncompleteRead(b"")
            return content
    except urllib.error.HTTPError as error:
        if error.code == 404:
            return None
        wait = error.headers.get("Retry-After", "")
        raise DownloadError(
            f"der Server antwortet mit Fehler {error.code}",
            passing=error.code in _PASSING_STATUS,
            pause_s=min(int(wait), _LONGEST_PAUSE_S) if wait.isdecimal() else 0,
        ) from error
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise _explained(error.reason if isinstance(error, urllib.error.URLError) else error, url) from error


def download(url: str, most_bytes: int) -> bytes | None:
    """None if the server says that it has no such file. Passing failures are tried again for up to a minute."""
    deadline_s = time.monotonic() + 2 * _TIMEOUT_S
    for pause_s in PAUSES_S:
        try:
            return _attempt(url, most_bytes)
        except DownloadError as error:
            if not error.passing or time.monotonic() > deadline_s:
                raise
            time.sleep(max(pause_s, error.pause_s))
    return _attempt(url, most_bytes)
