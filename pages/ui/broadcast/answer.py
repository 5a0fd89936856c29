"""What Rundfunk E.R.P. says first: four figures and the verdict."""

import math
from collections.abc import Sequence

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception
from core.broadcast.goals import Goal
from core.broadcast.remedies import MAX_ERP_W
from core.broadcast.service import sufficient_w
from core.geodesy import course
from core.methods.kathrein import AREAS, SERVICES
from core.text.numbers import NO_VALUE, brief, german, watts
from core.units import db_to_power, power_to_db

from ..markup import Answer, Figure, Tone

_MOST_GAIN_DBD = 16  # about what a broadcast antenna reaches
_VERDICTS = {True: "versorgt", False: "nicht versorgt", None: "nicht sicher versorgt"}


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
            german(at.field_dbuv_m, 1, "dBµV/m"),
            brief(at.distance_km, "km", 4) + where,
        ),
        Figure(
            "Reserve",
            brief(margin_db, "dB", 1) if -0.05 < margin_db < 0 else german(margin_db, 1, "dB", signed=True),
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


def _subject(study: BroadcastAssessment) -> str:
    at = study.receiver
    if not at.place or study.on_plain:
        return "der Empfangsort"
    return at.place.name if at.point == at.place.point else f"der Empfangsort in {at.place.name}"


def _need(study: BroadcastAssessment, margin_db: float) -> str:
    at = study.receiver
    if sufficient_w(at.erp_dbw, margin_db) > MAX_ERP_W and not study.on_plain:
        return ""
    tx = study.scenario.transmitters[at.transmitter]
    power, gain_dbd = watts(sufficient_w(power_to_db(tx.power_w), margin_db)), math.ceil(10 * (tx.gain_dbd - margin_db))
    gain = f" oder {german(gain_dbd / 10, 1, 'dBd')} Gewinn"
    worth_naming = study.on_plain or (not at.served and gain_dbd / 10 <= _MOST_GAIN_DBD)
    return f" {'Dort genügen' if at.served else 'Nötig sind'} {power} Senderleistung{gain * worth_naming}."


def _about_the_place(study: BroadcastAssessment) -> str:
    """Why the table of places, or a planner's expectation, may differ."""
    at, notes = study.receiver, []
    if not at.place or study.on_plain:
        return ""
    if at.area != at.place.area:
        notes.append(f"Das Gebiet ist vorgegeben; {at.place.name} wäre sonst {AREAS[at.place.area]['label']}.")
    if (centre := study.network.serve(at.place.point, at.place)).served != at.served:
        away = german(course(at.point, centre.point).distance_m / 1000, 2, "km")
        notes.append(f"Die Ortsmitte, {away} entfernt, ist {_VERDICTS[centre.served]}.")
    return " ".join(notes)


def answer(study: BroadcastAssessment, goals: Sequence[Goal]) -> Answer:
    """For a study without `error`."""
    at, scenario = study.receiver, study.scenario
    assert at.margin_db is not None
    by = "Kathreins Tabelle" if study.follows_kathrein else f"dem Modell {study.model.label}"
    sender = (
        f" vom stärksten Sender, {scenario.transmitter_name(at.transmitter)}," if len(scenario.transmitters) > 1 else ""
    )
    sentence = (
        f"Nach {by}{', ohne Gelände,' if study.on_plain else ''} ist {_subject(study)}{sender} {_VERDICTS[at.served]} "
        f"({SERVICES[scenario.service]['label']}, {AREAS[at.area]['label']}).{_need(study, at.margin_db)}"
    )
    unmet = "".join(f"Das Versorgungsziel ist {'offen' if met is None else 'verfehlt'}. " for met in _unmet(goals))
    doubts = []
    if at.served is None:
        doubts.append(" Der Pfad eines anderen Senders ist unbekannt.")
    if trusted := study.doubted_by:
        doubts.append(f" Nach dem verlässlicheren Modell {trusted.label} reicht es aber nicht.")
    tone: Tone = "bad" if at.served is False else "warning" if doubts or unmet else "good"
    sentence = (
        unmet + sentence + "".join(doubts) + (" Das Versorgungsziel ist erreicht." if goals and not unmet else "")
    )
    return Answer(_figures(study, at.margin_db), tone, sentence, _about_the_place(study))


def no_answer(study: BroadcastAssessment) -> Answer:
    """For a study with `error`. Kathrein's figure may still exist, since it can do without terrain."""
    figures = [kathrein_figure(study)] if isinstance(study.reception, Reception) else []
    lacking = "Keine Karte und kein Ergebnis" if study.site_faults and not study.on_plain else "Kein Ergebnis"
    return Answer(figures, "bad", f"{lacking} nach dem Modell {study.model.label}. {study.error}")


def _unmet(goals: Sequence[Goal]) -> list[bool | None]:
    """The gravest outcome, if any goal is not met."""
    return [outcome for outcome in (False, None) if any(goal.met is outcome for goal in goals)][:1]
