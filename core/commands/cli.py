"""The `funkplaner` command. It imports little, so that the dashboard's process loads `core` only once."""

import argparse
import atexit
import gc
import io
import os
import sys
from pathlib import Path

from .. import __version__
from ..datafiles import ROOT
from ..errors import PlanningError

_TABLE_COMMANDS = {
    "link": "Systemdämpfung von Punkt-zu-Punkt-Strecken (BFV Anlage 2)",
    "broadcast": "Feldstärke und nötige E.R.P. nach Kathrein",
    "height": "wirksame Höhe, Rauigkeit und zulässige E.R.P. (BFV Anlage 3, § 11)",
    "antenna": "Dämpfung eines Antennendiagramms in eine Richtung",
    "curves": "Feldstärke aus den Landkurven mit wirksamer Höhe und Δh",
    "coverage": "Versorgungskarte als GeoTIFF",
    "p1812": "Ausbreitungsdämpfung und Feldstärke eines Pfades nach ITU-R P.1812",
    "reception": "UKW-Empfang an einem Punkt, mit den Störern einer Senderliste",
    "field": "Feldstärke zwischen zwei Stationen nach der HCM-Vereinbarung",
    "line": "höchste Feldstärke auf einer Linie nach der HCM-Vereinbarung",
    "station": "Beurteilung einer Basisstation wie auf der Seite Wirksame Höhe",
    "relay": "bester Standort eines Relais zwischen zwei Enden",
    "margin": "Störreserve zwischen einem Sender und einem Empfänger",
    "compatibility": "Verträglichkeit mit den Stationen eines Registers, und der beste Kanal",
    "register": "die Zeilen eines Registers (Tabelle oder HCM Annex 2A), wie sie verstanden wurden",
}
"""Each is a module here; all but `register` have a `Command` of its name in capitals."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="funkplaner", description="Ohne Befehl startet das Dashboard.")
    parser.add_argument("--version", action="version", version=f"Funkplaner {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="BEFEHL", required=True)
    start = commands.add_parser("start", help="das Dashboard starten")
    start.add_argument("--address", default="localhost", help="Netzwerkadresse (Vorgabe: localhost)")
    start.add_argument("--port", type=int, default=8501, help="Vorgabe: 8501")
    start.add_argument("--base-path", default="", help="Pfad hinter einem Reverse Proxy, etwa funkplaner")
    start.add_argument("--no-browser", action="store_true", help="keinen Browser öffnen")
    for name, summary in _TABLE_COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("table", type=Path, metavar="TABELLE", help="CSV oder XLSX")
        command.add_argument("--sheet", metavar="BLATT", help="das Blatt einer Arbeitsmappe")
        command.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="TITEL=NAME",
            help="eine Spalte zuordnen, etwa Höhe=height_m; mehrfach möglich",
        )
        if name == "coverage":
            command.add_argument("--out", type=Path, required=True, metavar="KARTE.tif")
        else:
            command.add_argument("--out", type=Path, metavar="DATEI", help=".xlsx oder .csv für deutsches Excel")
        if name == "register":
            summary = "height_m oder emission für alle Zeilen, wenn die Spalte fehlt"
            command.add_argument("--all", action="append", default=[], metavar="NAME=WERT", help=summary)
        if name == "link":
            command.add_argument("--border", action="store_true", help="mit Beurteilung, samt § 8; dauert länger")
    check = commands.add_parser("check", help="Befunde und Beurteilung einer gespeicherten Datei")
    check.add_argument("file", type=Path, metavar="DATEI", help="wie sie „Szenario speichern“ schreibt")
    sites = commands.add_parser("sites", help="zeigen, wie eine Standortliste gelesen wird")
    sites.add_argument("file", type=Path, metavar="DATEI", help="CSV, XLSX, KML, KMZ, GPX, GeoJSON oder GeoNames")
    fetch = commands.add_parser("fetch", help="Copernicus-Kacheln eines Gebiets im Voraus laden")
    for edge, title in (("south", "SÜD"), ("west", "WEST"), ("north", "NORD"), ("east", "OST")):
        fetch.add_argument(edge, metavar=title, help="Grad")
    fetch.add_argument("--out", type=Path, metavar="ORDNER", help="statt in den Zwischenspeicher")
    return parser


def forbid_address_lookups() -> None:
    """Streamlit asks an outside host for this machine's address when a WebSocket comes from a foreign Origin.

    No setting turns that off without also admitting every Origin.
    """
    from streamlit import net_util

    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _start(options: argparse.Namespace) -> int:
    from streamlit.web.cli import main as streamlit

    from .startup import file_lines

    for line in file_lines():
        print(line, flush=True)
    shown = {"0.0.0.0": "localhost", "::": "localhost"}.get(options.address, options.address)
    print(f"Funkplaner läuft unter http://{shown}:{options.port}/{options.base_path.strip('/')}", flush=True)
    no_display = sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    flags = {
        "server.address": options.address,
        "server.port": options.port,
        "server.baseUrlPath": options.base_path.strip("/"),
        "server.headless": options.no_browser or no_display,
    }
    forbid_address_lookups()
    streamlit(["run", str(ROOT / "app.py"), *(f"--{name}={value}" for name, value in flags.items())], "funkplaner")
    return 0


def main(arguments: list[str] | None = None) -> int:
    """Status 0: done; 1: some rows failed; 2: nothing could be done."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments = ["start", *arguments]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = _parser().parse_args(arguments)
    if options.command == "start":
        return _start(options)
    # Looking for garbage among the imports, and again at exit, would take a quarter of a map's time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that only spin
    if options.command == "coverage":
        sys.setswitchinterval(0.0002)  # else the thread that reads terrain waits 5 ms for the imports after each call
    from . import actions

    try:
        if options.command == "fetch":
            return actions.fetch(options.south, options.west, options.north, options.east, options.out)
        if options.command == "check":
            return actions.check(options.file)
        if options.command == "register":
            return actions.register(options.table, options.out, options.sheet, options.column, options.all)
        if options.command == "sites":
            return actions.sites(options.file)
        name = "link_border" if getattr(options, "border", False) else options.command
        return actions.run_table(name, options.table, options.out, options.sheet, options.column)
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
    except (PlanningError, OSError) as error:
        cause = error if isinstance(error, PlanningError) else f"{error.filename}: {error.strerror}"
        print(f"funkplaner: {cause}", file=sys.stderr)
        return 2


def program() -> None:
    """`main` as a process of its own. Taking the interpreter and its libraries apart would only add to the time."""
    status: int | None = None

    @atexit.register  # the first to be registered runs last, after temporary files are removed
    def leave() -> None:
        if status is not None:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)

    status = main()
    sys.exit(status)
