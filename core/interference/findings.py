"""The check against the register as one finding."""

from collections.abc import Sequence
from functools import partial

from ..errors import PlanningError, quoted
from ..explanation import Finding, Outcome, Rule, unchecked
from ..scenario.entries import Entry
from ..terrain import Terrain
from ..text.numbers import brief, decibels, german
from .answers import FULL_MINUTES
from .check import Compatibility, rows_text
from .neighbours import Neighbour
from .pairs import Cause, Standing
from .register import FoundRegister

_SUBJECT = "Andere Funkstellen"
NO_REGISTER = unchecked(Rule.COMPATIBILITY, _SUBJECT, "Kein Register hinterlegt; siehe „Verträglichkeit“.")
REGISTER_PENDING = Finding(
    Rule.COMPATIBILITY, _SUBJECT, remedy="Wird geprüft …", pending=True, said="Das Register wird geprüft …"
)
_OUTCOMES = {Standing.CLEAR: Outcome.PASSED, Standing.CONFLICT: Outcome.FAILED}
_OPEN_BECAUSE = {
    Cause.GROUND: "fehlt Gelände",
    Cause.FIGURE: "fehlen lesbare Angaben",
    Cause.BAND: "nennt § 8 im Band keinen Wert",
}

RegisterCheck = Compatibility | Finding
"""The check, or the finding that says why there is none."""


def check_register(
    own: Sequence[Entry], register: FoundRegister, terrain: Terrain, own_rows: Sequence[str]
) -> RegisterCheck:
    """`own` is empty while no output is stated."""
    if register is None:
        return NO_REGISTER
    if isinstance(register, PlanningError):
        reason = f"Das Register ist nicht lesbar. {register}"
        return Finding(Rule.COMPATIBILITY, _SUBJECT, remedy=reason, said=reason)
    if not own:
        return unchecked(Rule.COMPATIBILITY, _SUBJECT, "Für die Prüfung gegen das Register fehlt die Senderleistung.")
    return Compatibility(own, register, terrain, own_rows)


def _named(neighbour: Neighbour) -> str:
    return f"Zeile {neighbour.row} ({', '.join(filter(None, [neighbour.name, neighbour.whereabouts]))})"


def _conflict_sentence(check: Compatibility) -> str:
    worst, count = check.neighbours[0], check.answer.conflicts
    way = min((way for way in worst.ways if way.negative), key=lambda way: way.margin_db)
    if way.cause is Cause.SAME_AREA:
        how = "nutzt denselben Kanal im selben Gebiet"
    else:
        how = f"{'wird' if way is worst.caused else 'stört'} um {decibels(way.margin_db)} zu stark"
        how += " gestört" if way is worst.caused else ""
    more = {1: "", 2: " Eine weitere Zeile steht im Konflikt."}.get(count)
    more = f" {german(count - 1, 0)} weitere Zeilen stehen im Konflikt." if more is None else more
    return f"Die Frequenz ist belegt: {_named(worst)} {how}.{more}"


def _open_sentence(check: Compatibility) -> str:
    if check.lacks_own_emission:
        return "Ob die Frequenz frei ist, bleibt offen: Bitte die eigene Aussendung angeben, etwa 11K0F3E."
    reasons = [f"für {rows_text(rows)} {_OPEN_BECAUSE[cause]}" for cause, rows in check.open_rows.items()]
    reasons += ["eine Frage zu den Spalten des Registers ist unbeantwortet"] if check.register.questions else []
    text = "; ".join(reasons)
    return f"Ob die Frequenz frei ist, bleibt offen: {text[0].upper()}{text[1:]}."


def _load_words(check: Compatibility) -> str:
    answer = check.answer
    least = "mindestens " if answer.load_is_bound else ""
    return f"{least}{brief(answer.load_minutes)} von {FULL_MINUTES} Minuten"


def _doubtful_sentence(check: Compatibility) -> str:
    reasons, worst = [], check.neighbours[0] if check.answer.doubtful else None
    if worst and (second_db := worst.second_db or 0) < 0:
        reasons.append(
            f"Nach HCM reicht der Abstand zu {_named(worst)}, nach P.1812 fehlen aber {decibels(second_db)}."
        )
    elif worst:
        reasons.append(f"{_named(worst)} nutzt im selben Gebiet einen Nachbarkanal; das beurteilt HCM nicht.")
    if check.answer.doubtful > 1:
        reasons.append(f"Zweifel gibt es bei {german(check.answer.doubtful, 0)} Zeilen.")
    if check.answer.full:
        reasons.append(f"Als Gemeinschaftsfrequenz ist sie mit {_load_words(check)} ausgelastet (§ 4 Abs. 4).")
    return " ".join(["Die Frequenz ist zweifelhaft.", *reasons])


def _free_sentence(check: Compatibility) -> str:
    if check.answer.sharers:
        count = "einem anderen Netz" if check.answer.sharers == 1 else f"{check.answer.sharers} anderen Netzen"
        return f"Die Frequenz ist mit {count} zu teilen; belegt sind {_load_words(check)}."
    return "Laut Register ist die Frequenz frei."


def answer_sentence(check: Compatibility) -> str:
    """With what the user has assumed or left out."""
    sentence = (_free_sentence, _doubtful_sentence, _open_sentence, _conflict_sentence)[check.answer.standing](check)
    left_out = [f"Als eigene Anlage ausgelassen: {rows_text(rows)}."] if (rows := check.around.left_out) else []
    return " ".join([sentence, *check.register.assumptions, *left_out])


def compatibility_finding(check: RegisterCheck) -> Finding:
    """A conflict fails; an open or doubtful answer is open."""
    if isinstance(check, Finding):
        return check
    answer, sentence = check.answer, answer_sentence(check)
    counts = {"im Konflikt": answer.conflicts, "offen": answer.open_rows, "zweifelhaft": answer.doubtful}
    actual = ", ".join(f"{german(count, 0)} {word}" for word, count in counts.items() if count) or "kein Konflikt"
    outcome = _OUTCOMES.get(answer.standing, Outcome.OPEN)
    found = partial(Finding, Rule.COMPATIBILITY, f"{_SUBJECT}, {quoted(check.register.name)}", "kein Konflikt", actual)
    least_db = min((db for db in (answer.caused_margin_db, answer.suffered_margin_db) if db is not None), default=None)
    if outcome is Outcome.OPEN or (outcome is Outcome.FAILED and answer.least_margin_db < (least_db or 0) - 1):
        least_db = None
    is_news = check.terrain.info.real or check.counted_rows or outcome is not Outcome.PASSED
    return found(least_db, remedy=sentence, stated=outcome, said=sentence if is_news else "")
