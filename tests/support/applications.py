"""The example applications on the practice terrain, and a way to change one member."""

from core.files.examples import application_examples
from core.network import editing
from core.terrain.practice import practice_terrain

TAXI, RESORT = application_examples(practice_terrain()).values()


def with_changes(application, name, changes):
    """As if entered on the member's page."""
    member = application.member_named(name)
    return editing.with_scenario(application, member, application.scenario_of(member).with_changes(changes)).application
