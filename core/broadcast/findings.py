"""Whether the receiving point is served and the goals are met, as findings with their sentences."""

from ..explanation import Finding, Outcome, Rule
from ..methods.kathrein import AREAS, SERVICES, is_guide
from ..propagation.base import Model
from ..propagation.table import TableModel
from ..scenario import BroadcastScenario
from ..text.numbers import beside, brief, german, watts
from ..units import power_to_db
from .extents import SERVED_PCT, PlaceService
from .goals import Goal
from .interferers import Interferer
from .service import MAX_ERP_W, PointService, sufficient_db, sufficient_w

SERVED_WORDS = {True: "versorgt", False: "nicht versorgt", None: "nicht sicher versorgt"}
_OUTCOMES = {True: Outcome.PASSED, False: Outcome.FAILED, None: Outcome.OPEN}
_MOST_GAIN_DBD = 16  # about what a broadcast antenna reaches
_AT_POINT = "Feldstärke am Empfangsort"


def _subject(at: PointService, *, on_plain: bool) -> str:
    if not at.place or on_plain:
        return "der Empfangsort"
    return at.place.name if at.point == at.place.point else f"der Empfangsort in {at.place.name}"


def _need(scenario: BroadcastScenario, at: PointService, margin_db: float, *, on_plain: bool = False) -> str:
    """The output, or the gain, that makes up for the margin; empty if none is within reach."""
    if sufficient_w(at.erp_dbw, margin_db) > MAX_ERP_W and not on_plain:
        return ""
    tx = scenario.transmitters[at.transmitter]
    need = f"{watts(sufficient_w(power_to_db(tx.power_w), margin_db))} Senderleistung"
    gain_dbd = sufficient_db(tx.gain_dbd - margin_db, 1)
    if on_plain or (margin_db < 0 and gain_dbd <= _MOST_GAIN_DBD):
        need += f" oder {german(gain_dbd, 1, 'dBd')} Gewinn"
    return need


def _by(model: Model) -> str:
    return "Kathreins Tabelle" if isinstance(model, TableModel) else f"dem Modell {model.label}"


def _kind(scenario: BroadcastScenario, at: PointService) -> str:
    label = SERVICES[scenario.service]["label"]
    return f"als {label}" if is_guide(scenario.service) else f"({label}, {AREAS[at.area]['label']})"


def interferer_name(interferer: Interferer) -> str:
    return f"{interferer.name} ({brief(interferer.case.frequency_mhz, 'MHz')})"


def _figures(at: PointService) -> tuple[str, str]:
    field = "" if at.field_dbuv_m is None else beside(at.field_dbuv_m, [at.needed_dbuv_m], 1, "dBµV/m")
    return f"≥ {brief(at.needed_dbuv_m, 'dBµV/m', 4)}", field


def reception_finding(scenario: BroadcastScenario, at: PointService, model: Model, *, on_plain: bool) -> Finding:
    """Whether a point that has a field is served."""
    subject, margin_db = _subject(at, on_plain=on_plain), at.sure_margin_db
    if len(scenario.transmitters) > 1:
        subject += (
            f" vom {'besten' if at.interferer else 'stärksten'} Sender, {scenario.transmitter_name(at.transmitter)},"
        )
    by = _by(model) + (", ohne Gelände," if on_plain else "")
    said = f"Nach {by} ist {subject} {SERVED_WORDS[at.served]} {_kind(scenario, at)}."
    if at.disturbed and at.interferer:
        said += f" Das Signal ist stark genug, aber gestört, am meisten durch {interferer_name(at.interferer)}."
    if margin_db is not None and (need := _need(scenario, at, margin_db, on_plain=on_plain)):
        said += f" {'Dort genügen' if at.served else 'Nötig sind'} {need}."
    if at.served is None:
        said += f" Der Pfad eines {'Störers' if at.complete else 'anderen Senders'} ist unbekannt."
    bound = not at.complete or at.at_most_dbuv_m > at.needed_dbuv_m
    return Finding(
        Rule.RECEPTION, _AT_POINT, *_figures(at), margin_db, stated=_OUTCOMES[at.served], bound=bound, said=said
    )


def share_text(row: PlaceService) -> str:
    return ("≥\u00a0" if row.undecided.any() else "") + german(row.share_pct, 0, "%")


def place_finding(scenario: BroadcastScenario, row: PlaceService, model: Model) -> Finding:
    """Whether enough of a place's extent is served."""
    at, margin_db = row.at, row.demand.margin_db
    word = "nur teilweise versorgt" if row.partly else SERVED_WORDS[row.served]
    said = f"Nach {_by(model)} ist {row.place.name} {word} {_kind(scenario, at)}: {share_text(row)} der Fläche."
    if row.disturbed_pct and not row.served:
        most = f", vor allem durch {interferer_name(row.interferer)}" if row.interferer else ""
        said += f" Weitere {german(row.disturbed_pct, 0, '%')} sind stark genug, aber gestört{most}."
    if margin_db is not None and len(scenario.transmitters) == 1 and (need := _need(scenario, at, margin_db)):
        said += f" Für {SERVED_PCT}\u00a0% {'genügen' if row.served else 'braucht es'} {need}."
    if row.served is None:
        said += " Für den Rest ist ein Pfad unbekannt."
    figures = f"Versorgter Anteil von {row.place.name}", f"≥ {SERVED_PCT}\u00a0%", share_text(row)
    return Finding(Rule.RECEPTION, *figures, margin_db, stated=_OUTCOMES[row.served], said=said)


def no_reception_finding(cause: str) -> Finding:
    return Finding(Rule.RECEPTION, _AT_POINT, said=cause)


def unread_finding(subject: str, cause: str) -> Finding:
    """Something is configured that could lower the service, and could not be taken into account."""
    return Finding(Rule.RESULT, subject, remedy=cause, said=f"{subject}: nicht vollständig gerechnet, siehe Hinweise.")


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
