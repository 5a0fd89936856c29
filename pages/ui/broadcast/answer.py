"""What Rundfunk E.R.P. says first: four figures and the verdict."""

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception
from core.broadcast.findings import SERVED_WORDS
from core.broadcast.service import MAX_ERP_W, sufficient_w
from core.geodesy import course
from core.methods.kathrein import AREAS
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


def _figures(study: BroadcastAssessment, margin_db: float) -> list[Figure]:
    at, reception, same = study.receiver, study.reception, same_as_kathrein(study)
    where = f", {_table_height(reception)}" if same and isinstance(reception, Reception) else " vom Sender"
    erp_w = sufficient_w(at.erp_dbw, margin_db)
    figures = [
        Figure(
            f"Feldstärke nach {study.model.label}",
            beside(at.needed_dbuv_m + margin_db, [at.needed_dbuv_m], 1, "dBµV/m"),
            brief(at.distance_km, "km", 4) + where,
        ),
        Figure(
            "Reserve",
            beside(margin_db, [0], 1, "dB", signed=True),
            f"zu {brief(at.needed_dbuv_m, 'dBµV/m')} ({AREAS[at.area]['label']})",
        ),
        Figure(
            "Nötige E.R.P.",
            watts(erp_w) if erp_w <= 10 * MAX_ERP_W else f"über {watts(10 * MAX_ERP_W)}",
            f"{german(at.sufficient_erp_dbkw, 1, 'dBkW')}; jetzt {watts(db_to_power(at.erp_dbw))}",
        ),
    ]
    if same and isinstance(reception, Reception):
        horizon = f"Radiohorizont {german(reception.result.horizon_km, 1, 'km')}"
        return [*figures, Figure("Reichweite", str(reception.reach), horizon)]
    return [kathrein_figure(study), *figures] if study.scenario.kathrein_first else [*figures, kathrein_figure(study)]


def _about_the_place(study: BroadcastAssessment) -> str:
    """Why the table of places, or a planner's expectation, may differ."""
    at, notes = study.receiver, []
    if not at.place or study.on_plain:
        return ""
    if at.area != at.place.area:
        notes.append(f"Das Gebiet ist vorgegeben; {at.place.name} wäre sonst {AREAS[at.place.area]['label']}.")
    if (centre := study.network.serve(at.place.point, at.place)).served != at.served:
        away = german(course(at.point, centre.point).distance_m / 1000, 2, "km")
        notes.append(f"Die Ortsmitte, {away} entfernt, ist {SERVED_WORDS[centre.served]}.")
    return " ".join(notes)


def answer(study: BroadcastAssessment) -> Answer:
    """Without a field at the receiving point, Kathrein's figure may still exist, since it can do without terrain."""
    if (margin_db := study.receiver.margin_db) is None:
        return Answer([kathrein_figure(study)] if isinstance(study.reception, Reception) else [], study.verdict)
    return Answer(_figures(study, margin_db), study.verdict, _about_the_place(study))
