import base64
import json
import random
import zlib

import pytest

from core.errors import InputError
from core.files import saved
from core.files.examples import examples
from core.scenario import PaperProfile
from core.terrain import practice
from tests.support.terrains import link_north


def test_round_trips_keep_every_digit_and_character():
    rng = random.Random(10)
    for name in ("<b>", "${1+1}", "{% a", '"\\', "[\n1, 2]", "Ö😀"):
        scenario = link_north(rng.uniform(10, 9e5), {"name": name, "gain_dbd": rng.uniform(0, 20)}, applicant=name)
        assert saved.from_link(saved.to_link(scenario, practice.INFO)).scenario == scenario
        assert saved.from_file(saved.to_file(scenario, practice.INFO)).scenario == scenario


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.update(version=99), "neueren"),
        (lambda d: d.update(version=0), "beschädigt"),
        (lambda d: d.update(varaint=d.pop("variant")), "Unbekanntes: „varaint“"),
        (lambda d: d["terrain"].update(path="x"), "terrain.path"),
        (lambda d: d.update(format="other"), "kein Szenario"),
        (lambda d: d.update(page=[]), "beschädigt"),
        (lambda d: d.pop("terrain"), "beschädigt"),
        (lambda d: d["scenario"].pop("fade_margin_db"), "fade_margin_db: Die Angabe fehlt"),
        (lambda d: d["scenario"]["rx"].pop("gain_dbd"), "rx.gain_dbd: Die Angabe fehlt"),
        (lambda d: d["scenario"].update(power_w=-1), "power_w.*nicht möglich"),
        (lambda d: d["scenario"].update(power_w=float("nan")), "power_w"),
        (lambda d: d["scenario"].update(power_w="1.000"), "power_w"),
        (lambda d: d["scenario"].update(extra=1), "unbekannt"),
        (lambda d: d["scenario"]["tx"].update(kind="file", pattern_file="antenna.msi"), "pattern_file"),
    ],
)
def test_a_damaged_file_is_never_filled_with_defaults(change, cause):
    document = json.loads(saved.to_file(link_north(), practice.INFO))
    change(document)
    with pytest.raises(InputError, match=cause):
        saved.from_file(json.dumps(document).encode())


def test_any_cut_or_changed_link_is_refused():
    token, rng = saved.to_link(link_north(), practice.INFO), random.Random(11)
    for place in rng.sample(range(len(token) - 2), 80):
        for damaged in (token[:place], token[:place] + "ä" + token[place:], token[:place] + token[place + 1 :]):
            with pytest.raises(InputError):
                saved.from_link(damaged)


def test_sizes_are_bounded():
    with pytest.raises(InputError, match="entpackt"):
        saved.from_link(base64.urlsafe_b64encode(zlib.compress(b" " * 20_000_000, 9)).decode())
    with pytest.raises(InputError, match="kein JSON"):
        saved.from_file(b"[" * 100_000)
    rng = random.Random(12)
    paper = PaperProfile(
        distances_m=(0, *sorted(rng.uniform(0, 1e4) for _ in range(1999))),
        heights_m=[rng.uniform(0, 999) for _ in range(2000)],
    )
    with pytest.raises(InputError, match="als Datei"):
        saved.to_link(link_north(paper_profile=paper), practice.INFO)


def test_variant_a_goes_into_link_and_file_and_is_checked_like_the_scenario():
    a, b = link_north(), link_north(frequency_mhz=160)
    content = saved.to_file(b, practice.INFO, a)
    for opened in (saved.from_file(content), saved.from_link(saved.to_link(b, practice.INFO, a))):
        assert (opened.variant, opened.scenario) == (a, b)
    for damage in (5, {}, json.loads(content)["variant"] | {"frequency_mhz": -1}):
        with pytest.raises(InputError, match="beschädigt"):
            saved.from_file(json.dumps(json.loads(content) | {"variant": damage}).encode())


@pytest.mark.parametrize("page", ["link", "broadcast", "height"])
def test_the_usual_link_is_short_enough_for_a_mail(page):
    for scenario in examples(page, practice.practice_terrain()).values():
        assert len(saved.to_link(scenario, practice.INFO, scenario.replace(applicant="A"))) < 1500
