"""Whether the receiving point is served and the goals are met, as findings with their sentences."""

from ..explanation import Finding, Outcome, Rule
from ..methods.kathrein import AREAS, SERVICES
from ..propagation.base import Model
from ..propagation.table import TableModel
from ..scenario import BroadcastScenario
from ..text.numbers import beside, brief, german, watts
from ..units import power_to_db
from .goals import Goal
from .service import MAX_ERP_W, PointService, sufficient_db, sufficient_w

SERVED_WORDS = {True: "versorgt", False: "nicht versorgt", None: "nicht sicher versorgt"}
_OUTCOMES = {True: Outcome.PASSED, False: Outcome.FAILED, None: Outcome.OPEN}
_MOST_GAIN_DBD = 16  # about what a broadcast antenna reaches
_AT_POINT = "Feldstärke am Empfangsort"


def _subject(at: PointService, *, on_plain: bool) -> str:
    if not at.place or on_plain:
        return "der Empfangsort"
    return at.place.name if at.point == at.place.point else f"der Empfangsort in {at.place.name}"


def _need(scenario: BroadcastScenario, at: PointService, margin_db: float, *, on_plain: bool) -> str:
    if sufficient_w(at.erp_dbw, margin_db) > MAX_ERP_W and not on_plain:
        return ""
    tx = scenario.transmitters[at.transmitter]
    need = f"{watts(sufficient_w(power_to_db(tx.power_w), margin_db))} Senderleistung"
    gain_dbd = sufficient_db(tx.gain_dbd - margin_db, 1)
    if on_plain or (not at.served and gain_dbd <= _MOST_GAIN_DBD):
        need += f" oder {german(gain_dbd, 1, 'dBd')} Gewinn"
    return f" {'Dort genügen' if at.served else 'Nötig sind'} {need}."


def reception_finding(scenario: BroadcastScenario, at: PointService, model: Model, *, on_plain: bool) -> Finding:
    """Whether a point that has a field is served."""
    assert at.field_dbuv_m is not None and at.margin_db is not None
    by = "Kathreins Tabelle" if isinstance(model, TableModel) else f"dem Modell {model.label}"
    if on_plain:
        by += ", ohne Gelände,"
    subject = _subject(at, on_plain=on_plain)
    if len(scenario.transmitters) > 1:
        subject += f" vom stärksten Sender, {scenario.transmitter_name(at.transmitter)},"
    said = (
        f"Nach {by} ist {subject} {SERVED_WORDS[at.served]} ({SERVICES[scenario.service]['label']}, "
        f"{AREAS[at.area]['label']}).{_need(scenario, at, at.margin_db, on_plain=on_plain)}"
    )
    if at.served is None:
        said += " Der Pfad eines anderen Senders ist unbekannt."
    figures = f"≥ {brief(at.needed_dbuv_m, 'dBµV/m')}", beside(at.field_dbuv_m, [at.needed_dbuv_m], 1, "dBµV/m")
    outcome = _OUTCOMES[at.served]
    return Finding(Rule.RECEPTION, _AT_POINT, *figures, at.margin_db, stated=outcome, bound=not at.complete, said=said)


def no_reception_finding(cause: str) -> Finding:
    return Finding(Rule.RECEPTION, _AT_POINT, said=cause)


def unread_finding(subject: str, cause: str) -> Finding:
    """Something is configured that could lower the service, and could not be taken into account."""
    return Finding(Rule.RESULT, subject, remedy=cause, said=f"Offen bleibt: {subject}, siehe Hinweise.")


def doubt_finding(trusted: Model) -> Finding:
    """Where only the chosen model finds enough."""
    doubt = f"Nach dem verlässlicheren Modell {trusted.label} reicht es am Empfangsort nicht."
    return Finding(Rule.SECOND_OPINION, _AT_POINT, remedy=doubt, said=doubt)


def goal_findings(goals: list[Goal]) -> list[Finding]:
    """The gravest outcome gives the sentence of all."""
    words = {False: "verfehlt", None: "offen", True: "erreicht"}
    worst = min((goal.met for goal in goals), key=list(words).index, default=True)
    return [
        Finding(
            goal.rule,
            f"Versorgung für {goal.subject}",
            actual=goal.state,
            margin=goal.margin_db,
            stated=_OUTCOMES[goal.met],
            said=f"Das Versorgungsziel ist {words[worst]}." if goal.met is worst else "",
        )
        for goal in goals
    ]
