"""The tables and notes of Rundfunk E.R.P., for the page and the report."""

from collections.abc import Callable, Sequence

from core.broadcast import BroadcastResult
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.extents import PLACE_SHARE, SERVED_PCT, PlaceService
from core.broadcast.goals import Goal
from core.broadcast.service_map import ServiceMap
from core.errors import quoted
from core.files.spreadsheets import Value
from core.interference.register import Register
from core.methods import kathrein
from core.methods.kathrein import AREAS
from core.methods.p1812 import Losses
from core.places import listed
from core.propagation import MODELS
from core.propagation.p1812_steps import MECHANISMS, mechanism_losses_db
from core.propagation.paths import Path
from core.text.numbers import brief, german

from .. import markup
from ..tables import ShownTable

_SERVED = {True: "ja", False: "nein", None: "unbekannt"}
_MARKS = {True: "✓", False: "✕", None: "?"}
_HOPELESS_DB = 1000


def point_table(study: BroadcastAssessment) -> str:
    """Every model's field from every transmitter. A fault that answer or map name is not named again."""
    known = {index: path for index, path in enumerate(study.paths) if isinstance(path, Path)}
    rows = [
        [study.scenario.transmitter_name(index), *(german(model.field_dbuv_m(path), 1) for model in MODELS.values())]
        for index, path in known.items()
    ]
    header = [f"{'Im Gelände' if study.on_plain else 'Am Empfangsort'} (dBµV/m)", *(m.label for m in MODELS.values())]
    counts = study.receiver.transmitter in known and not study.on_plain
    marked = (
        [(list(known).index(study.receiver.transmitter), 1 + list(MODELS).index(study.model.name))] if counts else []
    )
    table = markup.table(header, rows, numbers=range(1, len(header)), marked=marked)
    table = markup.heading("Feldstärke nach jedem Modell") + table if rows else ""
    if rows and not study.scenario.use_terrain:
        table += markup.caption("Diese Werte nehmen das Gelände, Kathreins Wert oben die eingegebene Höhe.")
    said = [study.error, *([] if study.on_plain else list(study.site_faults.values())[:1])]
    faults = [
        str(fault) if index in study.site_faults else f"{study.scenario.transmitter_name(index)}: {fault}"
        for index, fault in enumerate(study.paths)
        if index not in known and fault not in said
    ]
    notes = [f"Zu Kathreins Wert: {text}" for text in study.kathrein_notes]
    return table + markup.notices("warning", faults) + "".join(map(markup.caption, notes))


def mechanism_table(losses: Losses) -> str:
    """The whole loss by each of P.1812's mechanisms, and which one rules."""
    rows = [
        [
            MECHANISMS[name],
            german(db, 1) if db < _HOPELESS_DB else "über 1000",
            "maßgeblich" if name == losses.ruling else "",
        ]
        for name, db in mechanism_losses_db(losses).items()
        if name == losses.ruling or not losses.too_short
    ]
    marked = [(row, col) for row, cells in enumerate(rows) if cells[2] for col in range(3)]
    rows.append(["Ergebnis", german(losses.basic_db, 1), ""])
    return markup.table(("Ausbreitung nach P.1812", "Dämpfung (dB)", ""), rows, numbers=(1,), marked=marked)


def loss_table(result: BroadcastResult) -> str:
    """Sheet 4's order: the greatest height first."""
    last = len(kathrein.TABLE_HEIGHTS_M)
    header = ["Zusatzdämpfung (dB)", *(brief(height_m, "m") for height_m in kathrein.TABLE_HEIGHTS_M[::-1])]
    rows = [
        [brief(km, "km"), *map(brief, row[::-1])]
        for km, row in zip(kathrein.TABLE_DISTANCES_KM, kathrein.TABLE_LOSS_DB, strict=True)
    ]
    marked = {(row, last - col) for row, col in result.table_weights}
    band = f", darin {brief(result.band_loss_db, 'dB')} für Band IV/V" if result.band_loss_db else ""
    note = (
        f"Die markierten Werte ergeben für {brief(result.case.distance_km, 'km')} und "
        f"{german(result.table_height_m, 0, 'm')}: {german(result.extra_loss_db, 1, 'dB')}{band}."
    )
    return markup.table(header, rows, numbers=range(1, last + 1), marked=marked) + markup.caption(note)


def _served_word(row: PlaceService) -> str:
    return "teilweise" if row.partly else _SERVED[row.served]


def place_sheet(study: BroadcastAssessment) -> ShownTable:
    def sender(row: PlaceService) -> str:
        return "" if row.at.field_dbuv_m is None else study.scenario.transmitter_name(row.at.transmitter)

    columns: dict[str, tuple[int | None, Callable[[PlaceService], Value]]] = {
        "Ort": (None, lambda row: row.place.name),
        "Versorgt": (None, _served_word),
        "Anteil (%)": (0, lambda row: row.share_pct),
        "Gestört (%)": (0, lambda row: row.disturbed_pct),
        "Einwohner": (0, lambda row: row.place.population),
        "Gebiet": (None, lambda row: AREAS[row.at.area]["label"]),
        "Sender": (None, sender),
        "Entfernung (km)": (1, lambda row: row.at.distance_km),
        "Feldstärke (dBµV/m)": (1, lambda row: row.at.field_dbuv_m),
        "Nutzbar ab (dBµV/m)": (1, lambda row: row.at.needed_dbuv_m),
        "Reserve (dB)": (2, lambda row: row.at.sure_margin_db),
        "Nötige E.R.P. (dBkW)": (1, lambda row: row.at.sufficient_erp_dbkw),
        "Stärkster Störer": (None, lambda row: row.interferer.name if row.interferer else ""),
    }
    unused = [] if study.network.interfered else ["Gestört (%)", "Nutzbar ab (dBµV/m)", "Stärkster Störer"]
    unused += [] if len(study.scenario.transmitters) > 1 else ["Sender"]
    unused += ["Gebiet"] if kathrein.is_guide(study.scenario.service) else []
    shown = {title: column for title, column in columns.items() if title not in unused}
    rows = [[cell(row) for _, cell in shown.values()] for row in study.places]
    return ShownTable({title: decimals for title, (decimals, _) in shown.items()}, rows)


def interferer_sheet(study: BroadcastAssessment) -> ShownTable:
    """At the receiving point, the greatest nuisance field first."""
    columns: dict[str, int | None] = {"Störer": None, "Frequenz (MHz)": 2, "E.R.P. (W)": 0, "Entfernung (km)": 1}
    columns |= {"E, 50 % (dBµV/m)": 1, "E, 1 % (dBµV/m)": 1, "Störfeldstärke (dBµV/m)": 1, "Pfad": None}
    rows: list[list[Value]] = [
        [
            path.interferer.name,
            path.interferer.case.frequency_mhz,
            path.interferer.erp_w,
            path.distance_km,
            *path.fields_dbuv_m.tolist(),
            path.level_dbuv_m,
            "nach P.1812" if path.losses else "unbekannt: Freiraum als Obergrenze",
        ]
        for path in study.nuisance_paths
    ]
    return ShownTable(columns, rows)


def interference_note(study: BroadcastAssessment) -> str:
    """In a line, which interferers the results have."""
    listed, counted = study.transmitter_list, {index for each in study.network.counted for index, _ in each}
    if not study.takes_interferers:
        return "Störungen durch andere Sender sind nicht gerechnet."
    if isinstance(listed, Register):
        about = f"{quoted(listed.name)}, {german(listed.row_count, 0)} Zeilen, Kennung {listed.identity}"
        return " ".join(
            [f"Störer bis 400 kHz Abstand: {german(len(counted), 0)}. Liste: {about}.", *listed.assumptions]
        )
    if counted:
        return "Ohne Senderliste: Als Störer zählen nur die eingetragenen und die eigenen Sender."
    return "Ohne Senderliste sind keine Störungen gerechnet; siehe „Störer“."


def places_note(study: BroadcastAssessment) -> str:
    classes = ", ".join(
        f"{area['label']} ab {brief(area['from_population'])}" for area in AREAS.values() if area["from_population"]
    )
    areas = f"dem Aufschlag des jeweiligen Gebiets: {classes} Einwohnern"
    if not study.network.areas.by_place:
        areas = f"dem vorgegebenen Gebiet {AREAS[study.scenario.area]['label']} für alle Orte"
    if kathrein.is_guide(study.scenario.service):
        areas = "demselben Richtwert für alle Orte"
    several = " Bei mehreren Sendern kann es nötig sein, alle anzuheben." if study.scenario.transmitters[1:] else ""
    credit = (
        f"{listed.CREDIT}, nur Österreich; die Einwohner sind oft nur die des Ortskerns."
        if study.terrain.info.real
        else "Die Orte sind erfunden."
    )
    return (
        f"{model_title(study)}, mit {areas}. {PLACE_SHARE.value} Feldstärke, Reserve und E.R.P. gelten für die Zelle, "
        f"mit der {SERVED_PCT} % erreicht sind.{several} {credit}"
    )


def coverage_summary(study: BroadcastAssessment, service_map: ServiceMap) -> str:
    people = study.inhabitants
    assert people
    area_km2 = service_map.coverage.area_km2
    served_km2, whole_km2, unknown_km2 = map(area_km2, (service_map.served, service_map.inside, service_map.undecided))
    parts = (people.unknown, "Einwohner"), (unknown_km2, "km²")
    people_from, area_from = ("≥\u00a0" if round(amount) else "" for amount, _ in parts)
    area_pct = 100 * served_km2 / whole_km2
    rows = [
        (people.label, german(people.served, 0), german(people.total, 0), people_from + german(people.served_pct, 1)),
        ("Fläche (km²)", german(served_km2, 0), german(whole_km2, 0), area_from + german(area_pct, 1)),
    ]
    where = "beider Varianten" if study.ground else f"von {brief(study.scenario.radius_km, 'km')}"
    header = f"Im Umkreis {where}", "versorgt", "von", "%"
    unknown = " und ".join(german(amount, 0, unit) for amount, unit in parts if round(amount))
    note = markup.caption(f"Für {unknown} fehlt Gelände; sie zählen nicht als versorgt.") if unknown else ""
    if service_map.usable:
        lost = f"{german(people.disturbed, 0, 'Einwohner')} und {german(area_km2(service_map.disturbed), 0, 'km²')}"
        note = markup.caption(f"Stark genug, aber gestört: {lost}.") + note
    return markup.table(header, rows, numbers=(1, 2, 3)) + note + markup.caption(interference_note(study))


def goal_notices(goals: Sequence[Goal]) -> str:
    """The verdict has the colour; these give the figures."""
    return "".join(markup.caption(f"{_MARKS[goal.met]} Ziel: {goal.state}.") for goal in goals)


def model_title(study: BroadcastAssessment) -> str:
    return f"Modell {study.model.label}{', ohne Gelände' if study.on_plain else ''}"


def model_note(study: BroadcastAssessment) -> str:
    if study.on_plain:
        return (
            f"{model_title(study)}: Kathreins Tabelle mit der Höhe über Grund, als wäre das Land eben. Ein Überschlag."
        )
    note = study.model.note
    return note if study.model.label in note.partition(":")[0] else f"{model_title(study)}: {note}"


def receiver_name(study: BroadcastAssessment) -> str:
    return study.receiver.place.name if study.receiver.place else "Empfangsort"
