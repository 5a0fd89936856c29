"""What a broadcast scenario's results say, for the page and the report."""

import numpy as np

from core.antenna.pattern import pattern_of
from core.broadcast import BroadcastResult
from core.broadcast.places import serve_places
from core.broadcast.reception import Reception, receiving_point
from core.broadcast.steps import broadcast_steps
from core.broadcast.study import Study
from core.coverage import Coverage
from core.explanation import Step
from core.geodesy import Point, box_around, course
from core.methods import kathrein
from core.methods.kathrein import AREAS, SERVICES
from core.propagation import MODELS
from core.propagation.paths import Path
from core.scenario import BroadcastScenario, Scenario
from core.terrain import Terrain, places
from core.terrain.hillshade import Picture
from core.text.numbers import brief, german, watts
from core.units import db_to_power

from .. import markup
from ..antenna_tab import Aimed
from ..charts.palette import BLUE, GREY, RED
from ..maps.scene import Key, Marker, Scene, Shape, around, box_holding, geodesic
from ..maps.svg import map_html
from ..markup import Answer, Figure
from ..report import Part, Report
from ..tables import Sheet
from .charts import field_chart, path_chart, sheet_7_chart

_PLACES_IN_REPORT = 40


def steps(study: Study) -> list[Step]:
    found = broadcast_steps(study.reception) if isinstance(study.reception, Reception) else []
    if isinstance(point := study.points[study.strongest], Path):
        found += [step for model in MODELS.values() for step in model.steps(point)]
    return found


def antennas(study: Study) -> list[Aimed]:
    """Each transmitter's, towards the receiving point."""
    scenario, found = study.scenario, []
    for index, (tx, point) in enumerate(zip(scenario.transmitters, study.points, strict=True)):
        elevation_deg = 0.0
        if isinstance(point, Path) and scenario.use_terrain:
            elevation_deg = point.direct_elevation_deg
        azimuth_deg = course(tx.point, receiving_point(scenario)).azimuth_deg
        found.append(Aimed(f"Sender {index + 1}", tx, pattern_of(tx), azimuth_deg, elevation_deg))
    return found


def answer(study: Study, reception: Reception) -> Answer:
    result, scenario = reception.result, study.scenario
    height = f"{'wirksame Höhe' if reception.direction else 'Höhe'} {german(result.table_height_m, 0, 'm')}"
    figures = [
        Figure(
            "Feldstärke nach Tabelle",
            german(result.field_dbuv_m, 1, "dBµV/m"),
            f"{brief(result.case.distance_km, 'km', 4)}, {height}",
        ),
        Figure(
            "Reserve",
            german(result.margin_db, 1, "dB", signed=True),
            f"zu {brief(result.required_field_dbuv_m, 'dBµV/m')}",
        ),
        Figure(
            "Nötige E.R.P.",
            watts(db_to_power(result.required_erp_dbkw + 30)),
            f"{german(result.required_erp_dbkw, 1, 'dBkW')}; jetzt {watts(db_to_power(result.erp_dbw))}",
        ),
        Figure("Reichweite", str(reception.reach), f"Radiohorizont {german(result.horizon_km, 1, 'km')}"),
    ]
    served = result.margin_db >= 0
    sender = f" vom stärksten Sender, {scenario.transmitter_name(study.strongest)}," * (len(scenario.transmitters) > 1)
    sentence = (
        f"Nach Kathreins Tabelle ist der Empfangsort{sender} {'versorgt' if served else 'nicht versorgt'} "
        f"({SERVICES[scenario.service]['label']}, {AREAS[scenario.area]['label']}). Nötig sind "
        f"{watts(result.required_power_w)} "
        f"Senderleistung oder {german(result.required_gain_dbd, 1, 'dBd')} Gewinn."
    )
    if served and reception.direction and study.in_shadow:
        return Answer(
            figures, "warning", f"{sentence} Er liegt aber im Geländeschatten: Nach dem Modell Beugung reicht es nicht."
        )
    if not served and study.has_unknown_path:
        return Answer(figures, "warning", f"{sentence} Der Pfad eines anderen Senders ist unbekannt.")
    return Answer(figures, "good" if served else "bad", sentence)


def point_table(study: Study) -> str:
    rows, faults, on_terrain = [], [], study.scenario.use_terrain
    for index, point in enumerate(study.points):
        name = study.scenario.transmitter_name(index)
        if isinstance(point, Path):
            rows.append([name, *(german(model.field_dbuv_m(point), 1) for model in MODELS.values())])
        else:
            faults.append(f"{name}: {point}")
    header = [f"{'Am Empfangsort' if on_terrain else 'Im Gelände'} (dBµV/m)", *(m.label for m in MODELS.values())]
    table = markup.table(header, rows, numbers=range(1, len(header))) if rows else ""
    note = "Diese Werte und die Karte nehmen die wirksame Höhe des Geländes, die Zahlen oben die eingegebene."
    stated = markup.caption(note) if rows and not on_terrain else ""
    return table + stated + markup.notices("warning", faults)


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


def place_sheet(study: Study, coverage: Coverage) -> Sheet:
    several = len(coverage.cases) > 1
    columns: dict[str, int | None] = {
        "Ort": None,
        "Einwohner": 0,
        "Gebiet": None,
        **({"Sender": None} if several else {}),
    }
    columns |= {
        "Entfernung (km)": 1,
        "Feldstärke (dBµV/m)": 1,
        "Reserve (dB)": 1,
        "Nötige E.R.P. (dBkW)": 1,
        "Versorgt": None,
    }
    rows = [
        [
            row.place.name,
            row.place.population,
            AREAS[row.place.area]["label"],
            *(["" if row.transmitter is None else coverage.names[row.transmitter]] if several else []),
            row.distance_km,
            row.field_dbuv_m,
            row.margin_db,
            row.required_erp_dbkw,
            "unbekannt" if row.margin_db is None else "ja" if row.margin_db >= 0 else "nein",
        ]
        for row in serve_places(coverage, places.places(real=study.terrain.info.real), study.min_field_dbuv_m)
    ]
    return Sheet(columns, rows)


def places_note(study: Study) -> str:
    classes = ", ".join(
        f"{area['label']} ab {brief(area['from_population'])}" for area in AREAS.values() if area["from_population"]
    )
    credit = (
        f"{places.CREDIT}, nur Österreich; die Einwohner sind oft nur die des Ortskerns."
        if study.terrain.info.real
        else "Die Orte sind erfunden."
    )
    return (
        f"Modell {study.model.label}, am Ortsmittelpunkt, mit dem Aufschlag des jeweiligen Gebiets: "
        f"{classes} Einwohnern. {credit}"
    )


def area_note(study: Study, coverage: Coverage) -> str:
    threshold, scenario = study.threshold_dbuv_m, study.scenario
    unknown_km2 = coverage.area_km2(coverage.undecided(threshold))
    unknown = f", {german(unknown_km2, 0, 'km²')} unbekannt" if unknown_km2 else ""
    return (
        f"{german(coverage.served_km2(threshold), 0, 'km²')} versorgt im Umkreis von "
        f"{brief(scenario.radius_km, 'km')}{unknown}"
    )


def model_note(study: Study) -> str:
    return f"Modell {study.model.label}: {study.model.note}"


def _outside_table(coverage: Coverage) -> list[Shape]:
    """Arcs on the rim where the table's edge value stands in for the effective height."""
    arcs = []
    for case, heights_m in zip(coverage.cases, coverage.effective_heights_m, strict=True):
        edges = (
            np.flatnonzero(np.diff(np.r_[False, MODELS[case.model].doubtful(heights_m), False])) * 360 / len(heights_m)
        )
        for first_deg, last_deg in edges.reshape(-1, 2):
            azimuths_deg = np.linspace(first_deg, last_deg, 2 + int((last_deg - first_deg) / 3))
            arcs.append(Shape(around(case.point, azimuths_deg, case.radius_km * 1000), RED, 4))
    return arcs


def scene(
    sites: list[tuple[Point, str]], receiver: Point, radius_km: float, study: Study | None, terrain: Terrain
) -> Scene:
    boxes = [box_around(point, radius_km * 1000) for point, _ in sites]
    focus = box_holding([list(corner) for box in boxes for corner in (box[:2], box[2:])])
    markers = [
        Marker(point, str(index + 1), name or f"Sender {index + 1}", BLUE, str(index))
        for index, (point, name) in enumerate(sites)
    ]
    markers.append(Marker(receiver, "E", "Empfangsort", RED, "receiver"))
    picture = Scene(terrain, focus, markers, [Shape(geodesic(sites[0][0], receiver), "#1a1a1a", 1.2, dashed=True)])
    if not study or not isinstance(coverage := study.coverage, Coverage):
        return picture
    classes = study.classes(coverage)
    picture.shapes += [
        Shape(around(point, np.arange(0, 361, 3), radius_km * 1000), "#555555", 0.8) for point, _ in sites
    ]
    picture.overlay, picture.opacity = (
        Picture(classes.png(), "image/png", coverage.grid.box),
        study.scenario.opacity_pct / 100,
    )
    picture.title, picture.legend_title = f"Modell {study.model.label}", classes.title
    picture.legend = [Key(*entry) for entry in reversed(classes.legend)]
    if classes.has_unknown:
        picture.legend.append(Key("unbekannt", GREY, "hatched"))
    if arcs := _outside_table(coverage):
        picture.shapes += arcs
        picture.legend.append(Key("Höhe außerhalb der Tabelle", RED, "line"))
    return picture


def report(scenario: Scenario, terrain: Terrain) -> Report:
    assert isinstance(scenario, BroadcastScenario)
    study, sections = Study(scenario, terrain), dict[str, list[Part]]()
    reception, coverage, point = study.reception, study.coverage, study.points[study.strongest]
    if isinstance(coverage, Coverage):
        sites = [(tx.point, tx.name) for tx in scenario.transmitters]
        picture = map_html(scene(sites, receiving_point(scenario), scenario.radius_km, study, terrain))
        sheet = place_sheet(study, coverage)
        cut = f" Gezeigt sind die {_PLACES_IN_REPORT} größten von {len(sheet.rows)} Orten." * (
            len(sheet.rows) > _PLACES_IN_REPORT
        )
        sections["Versorgung"] = [picture, markup.caption(f"{area_note(study, coverage)}. {model_note(study)}")]
        sections["Orte"] = [sheet.html(_PLACES_IN_REPORT), markup.caption(places_note(study) + cut)]
    sections["Empfangsort"] = [
        point_table(study),
        *([[path_chart(point, 340)]] if isinstance(point, Path) else []),
    ]
    if isinstance(reception, Reception):
        said = answer(study, reception)
        sections["Kathreins Verfahren"] = [
            [field_chart(reception), sheet_7_chart(reception)],
            loss_table(reception.result),
        ]
    else:
        said = Answer([], "bad", f"Kein Ergebnis am Empfangsort. {reception}")
    sections["Antennen"] = [part for aimed in antennas(study) for part in aimed.parts()]
    return Report(said, (), study.warnings, sections, steps(study), study.readings)
