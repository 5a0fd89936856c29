"""The fixtures stand for what users have stored. Never change them."""

import json
from pathlib import Path
from typing import get_args

import pytest

from core.errors import InputError
from core.files import saved
from core.files.migration import migrated
from core.scenario.record import Record
from core.terrain import copernicus, practice
from tests.support.stored import holds

FIXTURES = Path(__file__).parents[2] / "fixtures"
STORED = sorted(FIXTURES.glob("v*.json"))
PAGES = ["link", "broadcast", "height"]


def opened(document):
    return saved.from_file(json.dumps(document).encode())


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_every_version_opens_whole(path):
    document = json.loads(path.read_bytes())
    token = path.with_suffix(".url").read_text().strip().partition("?s=")[2]
    for found in (saved.from_file(path.read_bytes()), saved.from_link(token)):
        assert found.scenario.page == document["page"]
        assert holds(found.scenario.model_dump(mode="json"), document["scenario"])
        assert holds(found.variant and found.variant.model_dump(mode="json"), document.get("variant"))
        assert found.terrain_warning(practice.INFO) is None
        assert "anderem Gelände" in found.terrain_warning(copernicus.INFO)


def _records_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return [annotation]
    return [record for inner in get_args(annotation) for record in _records_in(inner)]


def _strays(record, values, prefix=""):
    """The fields that only the record has, or only the stored values."""
    if isinstance(values, list):
        return [path for item in values for path in _strays(record, item, prefix)]
    if not isinstance(values, dict):
        return []
    found = [prefix + name for name in record.model_fields.keys() ^ values.keys()]
    for name, field in record.model_fields.items():
        for inner in _records_in(field.annotation):
            found += _strays(inner, values.get(name), f"{prefix}{name}.")
    return found


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_no_field_changes_without_a_step(path):
    """If this fails, see "A scenario field" in docs/development.md."""
    document = migrated(json.loads(path.read_bytes()))
    assert _strays(saved.RECORDS[document["page"]], [document["scenario"], document["variant"]]) == []


def test_a_field_without_a_step_would_be_noticed():
    class Grown(saved.RECORDS["link"]):
        colour: str = ""

    document = migrated(json.loads((FIXTURES / "v2-link.json").read_bytes()))
    assert _strays(Grown, document["scenario"]) == ["colour"]


@pytest.mark.parametrize("page", PAGES)
def test_the_steps_reach_variant_a(page):
    document = json.loads((FIXTURES / f"v1-{page}.json").read_bytes())
    found = opened(document | {"variant": document["scenario"]})
    assert found.variant == found.scenario


@pytest.mark.parametrize("page", PAGES)
def test_only_version_1_may_lack_the_fields_of_version_2(page):
    document = json.loads((FIXTURES / f"v1-{page}.json").read_bytes())
    scenario = opened(document).scenario
    assert saved.from_file(saved.to_file(scenario, practice.INFO)).scenario == scenario
    with pytest.raises(InputError, match="fehlt"):
        opened(document | {"version": 2})
