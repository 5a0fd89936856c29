"""An application's four answers, and its small tables."""

from core.border import suggested_power
from core.commands.command import WORDS
from core.explanation import DISCLAIMER, Status
from core.network.assessment import NetworkAssessment, highest_powers_w
from core.network.fees import FEES, channels_of
from core.network.service import CLASS_NAMES
from core.procedure.area_class import AREA_CLASSES
from core.scenario import HeightScenario
from core.scenario.application import MemberScenario
from core.text.numbers import NO_VALUE, brief, german

from .. import markup
from ..markup import Answer, Figure

_LICENSABLE = {Status.FAILED: "nein", Status.OPEN: "offen", Status.COORDINATION: "ja", Status.PASSED: "ja"}
_MOST_FREQUENCIES = 2


def _licensable(network: NetworkAssessment) -> Figure:
    status, detail = network.verdict.status, "kein Hindernis"
    if obstacle := network.obstacle:
        member, found = obstacle
        detail = ", ".join(filter(None, [found.paragraph, member]))
    detail = f"nach Koordinierung: {detail}" if status is Status.COORDINATION else detail
    return Figure("Bewilligungsfähig", _LICENSABLE.get(status, WORDS[Status.UNCHECKED]), detail)


def _served(network: NetworkAssessment) -> Figure:
    service = network.service
    if not service:
        has_base = any(member.base for member in network.application.members)
        return Figure("Gebiet versorgt", NO_VALUE, "keine Karte" if has_base else "keine Basisstation")
    if not service.classes:
        return Figure("Gebiet versorgt, § 9", service.share_text(service.share), "ohne Mobilstationen")
    shares = " / ".join(service.share_text(each.both) for each in service.classes.values())
    return Figure("Gebiet versorgt, beide Wege", shares, " / ".join(CLASS_NAMES[party] for party in service.classes))


def frequencies_mhz(*scenarios: MemberScenario) -> list[str]:
    return list(dict.fromkeys(brief(each.frequency_mhz, "", 10) for one in scenarios for each in channels_of(one)))


def coordination_words(network: NetworkAssessment) -> str:
    if names := network.coordinate_with:
        return f"zu koordinieren mit {', '.join(names)}"
    return "ohne Koordinierung" if network.needs_no_coordination else "Koordinierung nicht geklärt"


def _frequencies(network: NetworkAssessment) -> Figure:
    scenarios = network.scenarios.values()
    listed = frequencies_mhz(*scenarios)
    value = f"{' / '.join(listed)}\u00a0MHz" if len(listed) <= _MOST_FREQUENCIES else f"{len(listed)} Frequenzen"
    pending = any(scenario.application.frequency_pending for scenario in scenarios)
    return Figure("Frequenz nach Zuteilung; gerechnet" if pending else "Frequenzen", value, coordination_words(network))


def _euros(amount: float) -> str:
    return german(amount, 2 if amount % 1 else 0, "€")


def _fee(network: NetworkAssessment) -> Figure:
    label = "Gebühr im Jahr, Richtwert"
    if not (fees := network.fees):
        return Figure(label, NO_VALUE, "Frequenz außerhalb des Tarifs")
    shared = network.application.application.occupancy != "exclusive"
    kind = "gemeinschaftlich" if shared else "exklusiv"
    detail = f"{kind}; einmalig {_euros(fees.once(shared=shared))}"
    return Figure(
        label, _euros(fees.a_year(shared=shared)), "Gebietsklasse prüfen" if network.area_class_doubt else detail
    )


def answer(network: NetworkAssessment) -> Answer:
    figures = [_licensable(network), _served(network), _frequencies(network), _fee(network)]
    return Answer(figures, network.verdict, DISCLAIMER)


def fee_table(network: NetworkAssessment) -> str:
    if not (fees := network.fees):
        return markup.caption("Für eine Frequenz über 2010 MHz ist keine Gebühr hinterlegt.")
    stated = network.application.application
    rows = [
        (title, _euros(fees.a_year(shared=shared)), _euros(fees.once(shared=shared)))
        for title, shared in (("Gemeinschaftsfrequenz", True), ("Exklusivfrequenz", False))
    ]
    marked = [
        (row, col) for row, kind in enumerate(("shared", "exclusive")) if kind == stated.occupancy for col in range(3)
    ]
    area = f" Gebiet {AREA_CLASSES[network.area_class]['label']}{'' if stated.area_class else ' (vorgeschlagen)'}."
    has_area = any(isinstance(scenario, HeightScenario) for scenario in network.scenarios.values())
    note = (
        f"Richtwerte nach {FEES['source']}, Stand {FEES['as_of']:%d.%m.%Y}, für {fees.units} "
        f"{'Kanaleinheit' if fees.units == 1 else 'Kanaleinheiten'}.{area if has_area else ''} "
        "Rettungs- und Sicherheitsdienste sind befreit."
    )
    return markup.table(("Gebühr", "im Jahr", "einmalig"), rows, numbers=(1, 2), marked=marked) + markup.caption(note)


def member_outputs(network: NetworkAssessment, name: str) -> tuple[str, str]:
    """The applied-for output and the highest one."""
    highest = [suggested_power(power_w) for power_w in highest_powers_w(network.members[name])]
    doubt = " (Gelände fehlt)" if len(highest) > 1 else ""
    return brief(network.scenarios[name].power_w, "W"), (" bis ".join(highest) or NO_VALUE) + doubt


def member_table(network: NetworkAssessment) -> str:
    rows = [
        (
            name,
            " – ".join(site.name for site in scenario.sites),
            " / ".join(frequencies_mhz(scenario)) + (" (Rechenwert)" if scenario.application.frequency_pending else ""),
            *member_outputs(network, name),
            WORDS[network.members[name].verdict.status],
        )
        for name, scenario in network.scenarios.items()
    ]
    return markup.table(("Teil", "Standort", "MHz", "beantragt", "höchstens", "Beurteilung"), rows, numbers=(3, 4))


def class_table(network: NetworkAssessment) -> str:
    """Empty without a map or without mobiles."""
    if not (service := network.service) or not service.classes:
        return ""
    rows = [
        (
            CLASS_NAMES[party],
            *map(service.share_text, shares),
            "zur Basis"
            if shares.heard < shares.hears
            else "von der Basis"
            if shares.hears < shares.heard
            else NO_VALUE,
        )
        for party, shares in service.classes.items()
    ]
    header = "Im Einsatzgebiet", "hören", "werden gehört", "beides", "schwächerer Weg"
    return markup.table(header, rows, numbers=(1, 2, 3))


def point_table(network: NetworkAssessment) -> str:
    rows = [
        (at.name, found.actual, found.remedy)
        for at, found in zip(network.application.points, network.points, strict=True)
    ]
    table = markup.table(("Pflichtpunkt", "Ergebnis", "Reserve zur besten Basisstation"), rows)
    return f'<div class="fp-points">{table}</div>' if rows else ""
