"""An application against the practice terrain's register."""

from core.commands.office import configured_office
from core.files.examples import examples
from core.interference.channels import lead_mhz, nearby_channels, parse_channels, rank_channels
from core.network import editing
from core.network.assessment import NetworkAssessment
from core.network.channels import sharers_of, with_channels_moved
from core.network.proposals import proposed_application
from core.scenario import Site
from core.scenario.application import Enquiry
from core.terrain.practice import practice_terrain
from tests.support.applications import RESORT, with_changes

TERRAIN = practice_terrain()
TAKEN = examples("height", TERRAIN)["Frequenz belegt"]


def assessed(application):
    return NetworkAssessment(application, TERRAIN, configured_office())


def test_members_share_a_search_through_any_common_frequency():
    assert [each.members for each in sharers_of(assessed(RESORT))] == [["Basis Tal", "Basis Berg"], ["Zubringer"]]
    joined = with_changes(RESORT, "Zubringer", {"return_frequency_mhz": 450})
    assert [len(each.members) for each in sharers_of(assessed(joined))] == [3]
    moved = with_channels_moved(joined, ["Zubringer"], 0.0125).scenarios
    assert (moved["Zubringer"].frequency_mhz, moved["Zubringer"].return_frequency_mhz) == (440.0125, 450.0125)
    assert moved["Basis Tal"] == joined.scenarios["Basis Tal"]


def test_the_best_channel_frees_all_members_at_once():
    application = editing.with_case(editing.application_of(TAKEN), TAKEN.with_changes({"tx.lat": TAKEN.tx.lat + 0.005}))
    network = assessed(application)
    ((members, entries, _),) = sharers_of(network)
    channels_mhz = parse_channels(nearby_channels(entries))
    best = rank_channels(entries, network.office.register_on(TERRAIN), TERRAIN, channels_mhz).best
    moved = assessed(with_channels_moved(application, members, best.frequency_mhz - lead_mhz(entries)))
    assert network.verdict.status == "failed"
    assert [base.compatibility.answer.free for base in moved.bases.values()] == [True, True]


def test_a_proposal_avoids_a_frequency_that_is_taken():
    enquiry = Enquiry(base=Site.taken_from(TAKEN.tx)).model_copy(update={"frequency_mhz": TAKEN.frequency_mhz})
    application = proposed_application(enquiry, TERRAIN, configured_office())
    assert assessed(application).verdict.status == "passed" and application.members[0].base.frequency_mhz != 163.1
