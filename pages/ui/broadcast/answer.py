"""What Rundfunk E.R.P. says first: four figures and the verdict."""

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception
from core.broadcast.extents import SERVED_PCT, has_extent
from core.broadcast.findings import SERVED_WORDS, interferer_name, share_text
from core.broadcast.service import MAX_ERP_W, PointService, sufficient_db, sufficient_w
from core.geodesy import course
from core.methods.kathrein import AREAS, is_guide
from core.text.numbers import NO_VALUE, beside, brief, german, watts
from core.units import db_to_power

from ..markup import Answer, Figure


def same_as_kathrein(study: BroadcastAssessment) -> bool:
    reception, field_dbuv_m = study.reception, study.receiver.field_dbuv_m
    if not study.follows_kathrein or not isinstance(reception, Reception) or field_dbuv_m is None:
        return False
    return german(reception.result.field_dbuv_m) == german(field_dbuv_m)


def _table_height(reception: Reception) -> str:
    return f"{'wirksame Höhe' if reception.direction else 'Höhe'} {german(reception.result.table_height_m, 0, 'm')}"


def kathrein_figure(study: BroadcastAssessment) -> Figure:
    label, reception = "Kathreins Tabelle, ohne Abschattung", study.reception
    if not isinstance(reception, Reception):
        return Figure(label, NO_VALUE, "hier ohne Ergebnis")
    caveat = " (Randwert)" if reception.result.at_edge else ""
    transmitters = study.scenario.transmitters
    sender = f"Sender {transmitters.index(reception.scenario.transmitters[0]) + 1}, " if len(transmitters) > 1 else ""
    return Figure(label, german(reception.result.field_dbuv_m, 1, "dBµV/m"), sender + _table_height(reception) + caveat)


def _need(at: PointService) -> str:
    if at.needed_dbuv_m - at.minimum_dbuv_m >= 0.05:
        return f"zu {german(at.needed_dbuv_m, 1, 'dBµV/m')} (mit Störern)"
    return f"zu {brief(at.needed_dbuv_m, 'dBµV/m', 3)} ({AREAS[at.area]['label']})"


def _margin_figure(study: BroadcastAssessment) -> Figure:
    at, place = study.receiver, study.named_place
    if place:
        margin_db = place.demand.margin_db
        reserve = NO_VALUE if margin_db is None else beside(margin_db, [0], 1, "dB", signed=True)
        return Figure("Vom Ort versorgt", share_text(place), f"Reserve für {SERVED_PCT} %: {reserve}")
    if at.sure_margin_db is None:
        return Figure("Reserve", "≤\u00a0" + beside(at.margin_db or 0, [0], 1, "dB", signed=True), _need(at))
    if at.served and at.at_most_dbuv_m - at.needed_dbuv_m >= 0.05:
        bound = f"zu höchstens {german(at.at_most_dbuv_m, 1, 'dBµV/m')} (mit Störern)"
        return Figure("Reserve", "≥\u00a0" + beside(at.sure_margin_db, [0], 1, "dB", signed=True), bound)
    return Figure("Reserve", beside(at.sure_margin_db, [0], 1, "dB", signed=True), _need(at))


def _erp_figure(study: BroadcastAssessment) -> Figure:
    at = study.named_place.at if study.named_place else study.receiver
    label = f"Nötige E.R.P. für {SERVED_PCT} %" if study.named_place else "Nötige E.R.P."
    if at.sure_margin_db is None:
        return Figure(label, NO_VALUE, "Gelände fehlt")
    erp_w, several = sufficient_w(at.erp_dbw, at.sure_margin_db), len(study.scenario.transmitters) > 1
    if study.named_place and several:
        if any(other.own is not None for counted in study.network.counted for _, other in counted):
            return Figure(label, NO_VALUE, "die eigenen Sender stören einander")
        step = german(sufficient_db(-at.sure_margin_db, 1), 1, "dB", signed=True)
        return Figure(label, step, "bei allen Sendern zugleich")
    return Figure(
        label,
        watts(erp_w) if erp_w <= 10 * MAX_ERP_W else f"über {watts(10 * MAX_ERP_W)}",
        f"{german(at.sufficient_erp_dbkw, 1, 'dBkW')}; jetzt {watts(db_to_power(at.erp_dbw))}",
    )


def _figures(study: BroadcastAssessment, field_dbuv_m: float) -> list[Figure]:
    at, reception, same = study.receiver, study.reception, same_as_kathrein(study)
    where = f", {_table_height(reception)}" if same and isinstance(reception, Reception) else " vom Sender"
    field = beside(field_dbuv_m, [at.needed_dbuv_m], 1, "dBµV/m")
    where = ("Ortsmitte, " if study.named_place else "") + brief(at.distance_km, "km", 4) + where
    figures = [Figure(f"Feldstärke nach {study.model.label}", field, where), _margin_figure(study), _erp_figure(study)]
    if same and isinstance(reception, Reception):
        horizon = f"Radiohorizont {german(reception.result.horizon_km, 1, 'km')}"
        return [*figures, Figure("Reichweite", str(reception.reach), horizon)]
    return [kathrein_figure(study), *figures] if study.scenario.kathrein_first else [*figures, kathrein_figure(study)]


def _about_the_place(study: BroadcastAssessment) -> str:
    """Why the table of places, or a planner's expectation, may differ."""
    at, notes = study.receiver, []
    if not at.place or study.on_plain:
        return ""
    if at.area != at.place.area and not is_guide(study.scenario.service):
        notes.append(f"Das Gebiet ist vorgegeben; {at.place.name} wäre sonst {AREAS[at.place.area]['label']}.")
    if study.named_place:
        return " ".join(notes)
    whole = study.serve_place(at.place)
    if has_extent(at.place):
        notes.append(f"Von ganz {at.place.name} sind {share_text(whole)} versorgt.")
    elif whole.served != at.served:
        away = german(course(at.point, at.place.point).distance_m / 1000, 2, "km")
        notes.append(f"Die Ortsmitte, {away} entfernt, ist {SERVED_WORDS[whole.served]}.")
    return " ".join(notes)


def answer(study: BroadcastAssessment) -> Answer:
    """Without a field at the receiving point, Kathrein's figure may still exist, since it can do without terrain."""
    if (field_dbuv_m := study.receiver.field_dbuv_m) is None:
        return Answer([kathrein_figure(study)] if isinstance(study.reception, Reception) else [], study.verdict)
    at, aside = study.receiver, _about_the_place(study)
    if at.interferer and not (at.disturbed or study.named_place):
        aside = f"{aside} Stärkster Störer: {interferer_name(at.interferer)}.".strip()
    return Answer(_figures(study, field_dbuv_m), study.verdict, aside)
