"""What a base station's directions say, for the page and the report."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from core.antenna.pattern import pattern_of
from core.errors import UnknownTerrainError
from core.explanation import DISCLAIMER, Reach, Step, keeps_limit
from core.files.spreadsheets import Value
from core.geodesy import Point, box_around, course, destination
from core.height import Survey, compute_survey
from core.height.result import Direction, interference_reaches, wanted_reaches
from core.height.steps import height_steps
from core.methods import bfv, p1546
from core.scenario import HeightScenario, Scenario
from core.terrain import Terrain
from core.text.numbers import NO_VALUE, brief, german, watts
from core.units import db_to_power

from .. import markup
from ..antenna_tab import Aimed
from ..charts.base import round_values
from ..charts.palette import BLUE, GREY, RED
from ..maps.scene import Key, Marker, Scene, Shape, around, geodesic
from ..maps.svg import map_html
from ..markup import Answer, Figure, Tone
from ..report import Part, Report
from ..tables import Sheet
from .charts import Getter, correction_chart, curves_chart, limit_chart, profile_chart, survey_charts

_SEQUENCE = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"]
_VERDICT_COLOURS = ["#a03c00", "#f0a050", "#9ccbe8", "#0072b2"]
_SECTORS: dict[str, tuple[Getter, str]] = {
    "Wirksame Höhe": (lambda r: r.effective_height_m, "m"),
    "Rauigkeit Δh": (lambda r: r.roughness_m, "m"),
    "Δh-Korrektur": (lambda r: r.roughness_correction_db, "dB"),
    "Reserve zu § 11": (lambda r: r.margin_db, "dB"),
}
RANGES = "Reichweiten"
MAP_TOPICS = [*_SECTORS, RANGES]


def _no_limit(scenario: HeightScenario) -> str:
    return (
        f"{brief(scenario.frequency_mhz, 'MHz')} liegt in keinem Band, für das § 11 BFV die E.R.P. begrenzt; "
        "darum gibt es keine Beurteilung."
    )


def _sentence(survey: Survey) -> tuple[Tone, str]:
    scenario, binding, verdict = survey.scenario, survey.binding, survey.finding
    if not bfv.names_band(scenario.frequency_mhz):
        return "info", _no_limit(scenario)
    unknown = f"In {survey.unknown_count} von {len(survey.directions)} Richtungen ist das Gelände unbekannt."
    if not binding or (survey.unknown_count and not (verdict and verdict.passed is False)):
        return "warning", f"§ 11 ist nicht beurteilbar: {unknown}"
    direction = brief(binding.azimuth_deg, "°", 4)
    if not verdict:
        return (
            "info",
            f"Maßgeblich für § 11 ist die Richtung {direction}. Für die Prüfung bitte die Senderleistung eintragen.",
        )
    power, margin = brief(scenario.power_w, "W"), german(abs(verdict.margin or 0), 1, "dB")
    if verdict.passed and (nominal := survey.nominal) and not (nominal.finding and nominal.finding.passed):
        failed = nominal.finding and nominal.finding.passed is False
        return "warning", (
            f"Die beantragten {power} halten § 11 bei {brief(scenario.distance_m / 1000, 'km', 4)} "
            "Entfernung ein. Bei der "
            f"Nennreichweite {'überschreiten sie die Grenze' if failed else 'ist § 11 nicht beurteilbar'}."
        )
    if verdict.passed:
        return (
            "good",
            f"Die beantragten {power} halten § 11 in allen Richtungen ein; am knappsten in Richtung "
            f"{direction} mit {margin} Reserve.",
        )
    return "bad", f"Die beantragten {power} überschreiten § 11, am stärksten in Richtung {direction} um {margin}."


def answer(survey: Survey) -> Answer:
    chosen, scenario = survey.chosen, survey.scenario
    where = f"Richtung {brief(scenario.direction_deg, '°', 4)}"
    if isinstance(chosen, str):
        figures = [
            Figure(label, NO_VALUE, f"{where}: unbekannt")
            for label in ("Wirksame Höhe h_eff", "Rauigkeit Δh", "Zulässige E.R.P.")
        ]
    else:
        correction = (
            f"Korrektur {german(chosen.roughness_correction_db, 1, 'dB')} bei "
            f"{brief(scenario.distance_m / 1000, 'km', 4)}"
        )
        limit = chosen.max_erp_dbw
        figures = [
            Figure("Wirksame Höhe h_eff", german(chosen.effective_height_m, 1, "m"), where),
            Figure(
                "Rauigkeit Δh", german(chosen.roughness_m, 0, "m"), correction if chosen.roughness else "erst ab 10 km"
            ),
            Figure(
                "Zulässige E.R.P.",
                watts(None if limit is None else db_to_power(limit), round_down=True),
                "keine Grenze" if limit is None else f"{german(limit, 1, 'dBW')} in {where}",
            ),
        ]
    figures.append(
        Figure(
            "Höchste Senderleistung",
            watts(survey.max_power_w, round_down=True),
            f"nach § 11 rundum, bei {brief(scenario.distance_m / 1000, 'km', 4)}"
            if survey.max_power_w
            else "nicht bestimmbar",
        )
    )
    return Answer(figures, *_sentence(survey), DISCLAIMER if survey.binding else "")


def verdicts(survey: Survey) -> str:
    tone, sentence = _sentence(survey)
    return markup.verdicts(
        [survey.finding] if survey.finding else [], [sentence] if tone in ("info", "warning") else []
    )


def _sheet(
    survey: Survey,
    columns: dict[str, tuple[int | None, Callable[[Direction], Value]]],
    unknown: Callable[[str], str],
) -> Sheet:
    """The last column is text, and speaks for an unknown direction."""
    rows: list[list[Value]] = [
        [azimuth_deg, *[None] * (len(columns) - 1), unknown(result)]
        if isinstance(result, str)
        else [azimuth_deg, *(value(result) for _, value in columns.values())]
        for azimuth_deg, result in survey.directions.items()
    ]
    decimals = 0 if all(azimuth_deg % 1 == 0 for azimuth_deg in survey.directions) else 1
    return Sheet({"Richtung (°)": decimals} | {title: digits for title, (digits, _) in columns.items()}, rows)


def direction_sheet(survey: Survey) -> Sheet:
    wanted, interfering = wanted_reaches(survey.known), interference_reaches(survey.known)

    def km(reach: Reach | None) -> float | None:
        return reach.km if reach and not reach.bound else None

    def remark(result: Direction) -> str:
        ranges = (
            ("Nutzreichweite", wanted.get(result.azimuth_deg)),
            ("Störweite", interfering.get(result.azimuth_deg)),
        )
        return ", ".join(f"{name} {reach}" for name, reach in ranges if reach and reach.bound)

    return _sheet(
        survey,
        {
            "Mittlere Höhe (m)": (1, lambda r: r.mean_terrain_m),
            "Wirksame Höhe (m)": (1, lambda r: r.effective_height_m),
            "Δh (m)": (0, lambda r: r.roughness_m),
            "Korrektur (dB)": (1, lambda r: r.roughness_correction_db),
            "Nutzreichweite (km)": (1, lambda r: km(wanted.get(r.azimuth_deg))),
            "Störweite (km)": (1, lambda r: km(interfering.get(r.azimuth_deg))),
            "Hinweis": (None, remark),
        },
        lambda reason: reason.partition(" Bitte")[0],
    )


def limit_sheet(survey: Survey) -> Sheet:
    return _sheet(
        survey,
        {
            "Zulässig (dBW)": (2, lambda r: r.max_erp_dbw),
            "Beantragt (dBW)": (2, lambda r: r.erp_dbw),
            "Reserve (dB)": (2, lambda r: r.margin_db),
            "Ergebnis": (
                None,
                lambda r: "" if r.margin_db is None else markup.verdict_word(keeps_limit(r.margin_db)),
            ),
        },
        lambda _: "? Gelände unbekannt",
    )


def curves_note(result: Direction) -> str:
    scenario = result.scenario
    if not scenario.power_w:
        return "Für Feldstärken und Reichweiten bitte die Senderleistung eintragen."
    if not p1546.MIN_MHZ <= scenario.frequency_mhz <= p1546.MAX_MHZ:
        return "Die Feldstärkekurven gelten nur von 30 bis 2000 MHz."
    wanted_dbuv_m, interfering_dbuv_m = result.end_fields_dbuv_m
    wanted = (
        f"Der Schutzwert nach § 9 ({brief(result.protected_dbuv_m, 'dBµV/m')} in 3 m Höhe) reicht "
        f"{result.wanted_reach} weit."
    )
    border = (
        f"Der Grenzwert nach § 8 ({brief(result.border_dbuv_m, 'dBµV/m')} in 10 m Höhe, "
        f"{result.interference_time_pct} % der Zeit) "
        f"wird ab {result.interference_reach} unterschritten."
    )
    return (
        f"{wanted if result.wanted_reach else 'Für diese Frequenz und Betriebsart nennt § 9 keinen Schutzwert.'} "
        f"{border if result.interference_reach else 'Für diese Frequenz nennt § 8 keinen Grenzwert.'} "
        f"Am Endpunkt in {brief(scenario.distance_m / 1000, 'km')} beträgt das Nutzfeld "
        f"{german(wanted_dbuv_m, 1, 'dBµV/m')} "
        f"und das Störfeld {german(interfering_dbuv_m, 1, 'dBµV/m')}. Für die Staatsgrenze bitte den "
        "Endpunkt dorthin legen."
    )


def antenna(scenario: HeightScenario) -> Aimed:
    return Aimed("Station", scenario.tx, pattern_of(scenario.tx), scenario.direction_deg, 0)


def steps(survey: Survey) -> list[Step]:
    """The chosen direction, and the binding one if it is another."""
    chosen, binding = survey.chosen, survey.binding
    found = [] if isinstance(chosen, str) else height_steps(chosen)
    if binding and binding is not chosen:
        found.append(Step("§ 11", f"Maßgebliche Richtung {brief(binding.azimuth_deg, '°', 4)}", "", "", ""))
        found += height_steps(binding, with_ranges=False)
    return found


def _add_sectors(picture: Scene, survey: Survey, topic: str) -> None:
    value, unit = _SECTORS[topic]
    values = {r.azimuth_deg: v for r in survey.known if (v := value(r)) is not None}
    limits, colours = [-3.0, 0.0, 3.0], _VERDICT_COLOURS
    if "§ 11" not in topic:
        span = min(values.values(), default=0), max(values.values(), default=0)
        limits, colours = round_values(*span, len(_SEQUENCE) - 1), _SEQUENCE
    azimuths, site = list(survey.directions), survey.scenario.tx.point
    edges = [(a + b) / 2 for a, b in pairwise([azimuths[-1] - 360, *azimuths, azimuths[0] + 360])]
    for (azimuth, result), sides in zip(survey.directions.items(), pairwise(edges), strict=True):
        outline = [list(site), *around(site, np.linspace(*sides, 4), survey.scenario.distance_m)]
        text = result if isinstance(result, str) else german(values.get(azimuth), 1, unit)
        fill = colours[int(np.searchsorted(limits, values[azimuth] + 1e-9))] if azimuth in values else GREY
        picture.shapes.append(Shape(outline, "#ffffff", 0.4, fill=fill, tooltip=f"{brief(azimuth, '°', 4)}: {text}"))
    labels = [
        f"unter {brief(limits[0])}",
        *(f"{brief(a)} bis {brief(b)}" for a, b in pairwise(limits)),
        f"ab {brief(limits[-1])}",
    ]
    picture.legend_title = f"{topic} ({unit})"
    picture.legend = [Key(*pair) for pair in zip(labels, colours, strict=False)][::-1] if values else []
    if len(values) < len(azimuths):
        picture.legend.append(Key("unbekannt" if values else "kein Wert", GREY))


def _add_ranges(picture: Scene, survey: Survey) -> None:
    site, farthest_km = survey.scenario.tx.point, 0.0
    for name, found, colour, look in (
        ("Nutzreichweite (§ 9)", wanted_reaches(survey.known), BLUE, "line"),
        ("Störweite (§ 8)", interference_reaches(survey.known), RED, "dashed"),
    ):
        reaches = [(azimuth, found.get(azimuth)) for azimuth in survey.directions]
        for known, run in groupby([*reaches, reaches[0]], key=lambda pair: pair[1] is not None):
            if known:
                azimuths_deg, distances_km = np.array([(azimuth, reach.km) for azimuth, reach in run if reach]).T
                if len(azimuths_deg) == 1:  # alone between unknown directions
                    azimuths_deg = azimuths_deg + np.array([-1, 1])
                picture.shapes.append(
                    Shape(around(site, azimuths_deg, 1000 * distances_km), colour, 3, look == "dashed")
                )
                farthest_km = max(farthest_km, distances_km.max())
        if found:
            picture.legend.append(Key(name, colour, look))
    picture.legend_title = "Lücken: Gelände unbekannt" if survey.unknown_count else ""
    if farthest_km:
        picture.focus = box_around(site, max(1000 * farthest_km, survey.scenario.distance_m))
    else:
        picture.title = "Keine Reichweiten, siehe „Feldstärke“"


def scene(site: Point, name: str, end: Point, survey: Survey | None, topic: str, terrain: Terrain) -> Scene:
    markers = [Marker(site, "S", f"Standort {name}", BLUE, "site"), Marker(end, "E", "Endpunkt", RED, "end")]
    picture = Scene(terrain, box_around(site, max(course(site, end).distance_m, 500)), markers, opacity=0.55)
    if survey and topic == RANGES:
        _add_ranges(picture, survey)
    elif survey:
        _add_sectors(picture, survey, topic)
    picture.shapes.append(Shape(geodesic(site, end), "#1a1a1a", 1.5))
    return picture


def report(scenario: Scenario, terrain: Terrain) -> Report:
    assert isinstance(scenario, HeightScenario)
    survey = compute_survey(scenario, terrain)
    if not survey.known:
        raise UnknownTerrainError(str(survey.chosen))
    site, chosen = scenario.tx, survey.chosen
    end = destination(site.point, scenario.direction_deg, scenario.distance_m)

    def picture(topic: str) -> str:
        return map_html(replace(scene(site.point, site.name, end, survey, topic, terrain), title=topic))

    sections: dict[str, list[Part]] = {}
    if not isinstance(chosen, str):
        sections["Gewählte Richtung"] = [[profile_chart(chosen, 340)], [correction_chart(chosen)]]
        field = curves_chart(chosen)
        sections["Feldstärke"] = [markup.caption(curves_note(chosen))]
        if field:
            sections["Feldstärke"] += [[field], picture(RANGES)]
    sections["Alle Richtungen"] = [picture(MAP_TOPICS[0]), survey_charts(survey, 270), direction_sheet(survey).html()]
    if survey.binding:
        sections["E.R.P. nach § 11"] = [[limit_chart(survey)], limit_sheet(survey).html()]
    sections["Antenne"] = antenna(scenario).parts()
    return Report(
        answer(survey), list(filter(None, [survey.finding])), survey.warnings, sections, steps(survey), survey.readings
    )
