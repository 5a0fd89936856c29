import pytest

from core.errors import InputError
from core.files.paper_profiles import paper_profile_text, read_paper_profile


@pytest.mark.parametrize(
    "text",
    ["Entfernung (km); Seehöhe (m)\n0; 400\n1,5; 1.200\n3; 500", "distance_m,height_m\n0,400\n1500,1200\n3000,500\n"],
)
def test_reads_and_writes(text):
    profile = read_paper_profile(text.encode())
    assert (profile.distances_m, profile.heights_m) == ((0, 1500, 3000), (400, 1200, 500))
    assert read_paper_profile(paper_profile_text(profile).encode()) == profile


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Entfernung;Höhe\n0;1\n1;2", "km oder m"),
        ("Entfernung km;Höhe\n1;1\n2;2", "bei 0"),
        ("Entfernung km;Höhe\n0;1\n2;2\n1;3", "Zeile 4"),
        ("Entfernung km;Höhe\n0;1\n2;", "Zeile 3"),
        ("Entfernung km;Höhe\n0;1\n2;1.200", "mehrdeutig"),
    ],
)
def test_bad_profiles(text, cause):
    with pytest.raises(InputError, match=cause):
        read_paper_profile(text.encode())
