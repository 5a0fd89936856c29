"""A whole application: each member's findings, those of the network, and the one verdict over all of them."""

from collections.abc import Callable, Iterable, MutableMapping
from dataclasses import dataclass, field, replace

from ..border import BorderCheck
from ..cores import map_cases
from ..explanation import Finding, Outcome, Rule, Status, Verdict, gravest, verdict_of
from ..height.assessment import HeightAssessment
from ..lazy import cached_property
from ..link.assessment import LinkAssessment
from ..methods import bfv
from ..office import Office
from ..procedure.area_class import AREA_CLASSES, inhabitants_within, suggested_area_class
from ..procedure.findings import exclusive_findings
from ..scenario import HeightScenario
from ..scenario.application import Application, MemberScenario
from ..terrain import Terrain
from ..text.numbers import german
from .fees import Fees, fees_of
from .judgement import Judgement, judge
from .service import JointService, joint_service, point_finding

WHOLE = ""
"""In place of a member's name, for the findings of the whole network."""
_MEMBERS_IN_SENTENCE, _WIDEST_BAND = 3, 1.3
_ONLY_PRINTED = "address", "rx_address", "relay_address", "applicant_address", "contact", "purpose", "antenna_type"


def _as_judged(scenario: MemberScenario) -> MemberScenario:
    """The scenario without the texts that no finding depends on."""
    stated = scenario.application.replace(**dict.fromkeys(_ONLY_PRINTED, ""))
    return scenario.replace(applicant="", file_number="", application=stated)


def borders_of(judged: Judgement) -> list[BorderCheck]:
    if isinstance(assessment := judged.assessment, HeightAssessment):
        return [] if assessment.abroad else list(assessment.borders.values())
    return assessment.borders if isinstance(assessment, LinkAssessment) else []


def highest_powers_w(judged: Judgement) -> list[float]:
    """What § 11 permits a base station, or § 10 a link's first hop. Over missing ground, the least and the most."""
    if isinstance(assessment := judged.assessment, HeightAssessment) and (limits := assessment.limits):
        return [limits.max_power_w] if limits.max_power_w else [limits.safe_power_w, limits.most_power_w]
    return list(filter(None, [assessment.hops[0].max_power_w])) if isinstance(assessment, LinkAssessment) else []


def _band_findings(scenarios: Iterable[MemberScenario]) -> list[Finding]:
    """A note if the base stations lie too far apart in frequency for one radio."""
    bases_mhz = [scenario.frequency_mhz for scenario in scenarios if isinstance(scenario, HeightScenario)]
    if not bases_mhz or max(bases_mhz) <= _WIDEST_BAND * min(bases_mhz):
        return []
    note = "Die Basisstationen liegen in verschiedenen Bändern; kaum ein Gerät nutzt ihre gemeinsame Versorgung."
    return [Finding(Rule.ONE_BAND, "Band der Basisstationen", remedy=note, stated=Outcome.NOTE, said=note)]


@dataclass(frozen=True, eq=False)
class NetworkAssessment:
    """`known` keeps the members' judgements for the next assessment with the same terrain and office."""

    application: Application
    terrain: Terrain = field(repr=False)
    office: Office
    known: MutableMapping[MemberScenario, Judgement] = field(default_factory=dict)
    progress: Callable[[float], None] = lambda share: None

    @cached_property
    def scenarios(self) -> dict[str, MemberScenario]:
        return self.application.scenarios

    @cached_property
    def members(self) -> dict[str, Judgement]:
        wanted = {name: _as_judged(scenario) for name, scenario in self.scenarios.items()}
        for scenario in self.known.keys() - set(wanted.values()):
            del self.known[scenario]
        new = [scenario for scenario in dict.fromkeys(wanted.values()) if scenario not in self.known]
        judged = (map_cases if len(new) > 1 else map)(lambda each: judge(each, self.terrain, self.office), new)
        for done, (scenario, judgement) in enumerate(zip(new, judged, strict=True), start=1):
            self.known[scenario] = judgement
            self.progress(done / len(new))
        return {name: self.known[scenario] for name, scenario in wanted.items()}

    @cached_property
    def bases(self) -> dict[str, HeightAssessment]:
        found = ((name, judged.assessment) for name, judged in self.members.items())
        return {name: assessment for name, assessment in found if isinstance(assessment, HeightAssessment)}

    @cached_property
    def service(self) -> JointService | None:
        return joint_service(self.bases)

    @cached_property
    def points(self) -> list[Finding]:
        """One for each named point."""
        return [point_finding(point, self.bases) for point in self.application.points]

    @cached_property
    def findings(self) -> dict[str, list[Finding]]:
        """By member, and under WHOLE those of the network. § 4 (1) is judged once, for all members together."""
        regulated = [scenario for scenario in self.scenarios.values() if bfv.applies(scenario.frequency_mhz)]
        several = len(self.members) > 1
        whole = exclusive_findings(regulated, real=self.terrain.info.real) if regulated and several else []
        own = {
            name: [found for found in judged.findings if not (several and found.rule is Rule.EXCLUSIVE)]
            for name, judged in self.members.items()
        }
        return own | {WHOLE: whole + _band_findings(self.scenarios.values()) + self.points}

    def _summaries(self) -> list[tuple[Status, str]]:
        """The gravest members' own sentences, less what only describes a pass."""
        troubled = sorted(
            (
                (name, judged.verdict)
                for name, judged in self.members.items()
                if judged.verdict.status is not Status.PASSED
            ),
            key=lambda entry: list(Status).index(entry[1].status),
        )
        if not troubled:
            subject = "Beide" if len(self.members) == 2 else f"Alle {len(self.members)}"
            return [(Status.PASSED, f"{subject} Teile halten die BFV ein. Keine Koordinierung nötig.")]
        said = [(verdict.status, f"{name}: {verdict.sentence}") for name, verdict in troubled[:_MEMBERS_IN_SENTENCE]]
        if rest := troubled[_MEMBERS_IN_SENTENCE:]:
            said.append((rest[-1][1].status, f"Nicht erledigt sind auch: {', '.join(name for name, _ in rest)}."))
        return said

    @cached_property
    def verdict(self) -> Verdict:
        own = [replace(found, said="") for name in self.members for found in self.findings[name]]
        first, *others = self.members.values()
        said = self._summaries() if others else [(first.verdict.status, first.verdict.sentence)]
        if unserved := sum(found.outcome is not Outcome.PASSED for found in self.points):
            said.append((Status.PASSED, f"Nicht sicher versorgt: {unserved} von {len(self.points)} Pflichtpunkten."))
        return verdict_of(own + self.findings[WHOLE], said)

    @property
    def obstacle(self) -> tuple[str, Finding] | None:
        """The gravest finding and its member; None for a pass."""
        status = self.verdict.status
        grave = ((name, f) for name, found in self.findings.items() for f in found if gravest([f]) is status)
        return None if status is Status.PASSED else next(grave)

    @property
    def coordinate_with(self) -> list[str]:
        """The neighbours' names."""
        checks = (check for judged in self.members.values() for check in borders_of(judged))
        return sorted({n.name for check in checks for n in check.neighbours if n.coordination == "yes"})

    @property
    def needs_no_coordination(self) -> bool:
        """Whether § 8 (1) is surely kept by every station that states an output."""
        own = [
            [f for f in found if f.rule is Rule.COORDINATION] for name, found in self.findings.items() if name != WHOLE
        ]
        settled = Outcome.PASSED, Outcome.UNCHECKED
        return all(any(f.passed for f in found) and all(f.outcome in settled for f in found) for found in own)

    @cached_property
    def inhabitants(self) -> int:
        """Of the listed places in the service areas."""
        bases = (scenario for scenario in self.scenarios.values() if isinstance(scenario, HeightScenario))
        return inhabitants_within(bases, real=self.terrain.info.real)

    @property
    def area_class(self) -> str:
        """The confirmed one, or else the suggestion."""
        return self.application.application.area_class or suggested_area_class(self.inhabitants)

    @property
    def area_class_doubt(self) -> str:
        """Why the confirmed class looks too small; empty if it does not."""
        if self.inhabitants <= (stated := AREA_CLASSES[self.area_class])["inhabitants"]:
            return ""
        return (
            f"Die Gebietsklasse „{stated['label']}“ ist wohl zu klein, und damit die Gebühr: Die Orte im Gebiet haben "
            f"{german(self.inhabitants, 0)} Einwohner."
        )

    @cached_property
    def fees(self) -> Fees | None:
        coordinated = (any(c.coordination == "yes" for c in borders_of(judged)) for judged in self.members.values())
        return fees_of(zip(self.scenarios.values(), coordinated, strict=True), self.area_class)
