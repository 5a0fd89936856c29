import numpy as np
import pytest

from core.errors import InputError
from core.files.paper_profiles import paper_profile_text, read_profile


@pytest.mark.parametrize(
    "text",
    ["Entfernung (km); Seehöhe (m)\n0; 400\n1,5; 1.200\n3; 500", "distance_m,height_m\n0,400\n1500,1200\n3000,500\n"],
)
def test_reads_and_writes(text):
    profile = read_profile(text.encode()).profile
    assert (profile.distances_m, profile.heights_m) == ((0, 1500, 3000), (400, 1200, 500))
    assert read_profile(paper_profile_text(profile).encode()) == (profile, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Entfernung;Höhe\n0;1\n1;2", "km oder m"),
        ("Entfernung km;Höhe\n1;1\n2;2", "bei 0"),
        ("Entfernung km;Höhe\n0;1\n2;2\n1;3", "Zeile 4"),
        ("Entfernung km;Höhe\n0;1\n2;", "Zeile 3"),
        ("Entfernung km;Höhe\n0;1\n2;1.200", "mehrdeutig"),
        ("0.0\t400.0\n10.5\tNone\n21.0\t410.0", "Zeile 2: Die Seehöhe fehlt"),
        ("layer,distance,elevation\ndgm,0,1\ndgm,50,2\ndom,0,9\ndom,50,9", "mehrere Layer"),
        ("layer,distance,elevation\ndgm,0,1\ndgm,0.0002,2\ndgm,0.0004,2", "in Grad"),
        ("0,400\n2.5,500", "Strichpunkt"),
    ],
)
def test_bad_profiles(text, cause):
    with pytest.raises(InputError, match=cause):
        read_profile(text.encode())


@pytest.mark.parametrize(
    ("text", "in_metres"),
    [
        ("0.0\t400.0\n1500.125\t1200.5\n1500.125\t1200.5\n3000.0\t500.0\n", True),
        ("0.0\t15.1\t47.2\t400.0\n1500.125\t15.2\t47.3\t1200.5\n3000.0\t15.3\t47.4\t500.0\n", True),
        ('layer,distance,elevation\ndgm_1,"0",400\ndgm_1,1500.125,1200.5\ndgm_1,3000,500\n', True),
        ("X,Y,Z,layer,distance,elevation\n1,2,400,a,0,400\n2,3,1200.5,a,1500.125,1200.5\n3,4,500,a,3000,500", True),
        ("0\t400\n1,500125\t1200,5\n3\t500", False),
        ("Distanz;Höhe ü. A.\nkm;m\n0;400\n1,500125;1200,5\n3;500", False),
    ],
    ids=range(6),
)
def test_exports_of_qgis_and_pasted_cells(text, in_metres):
    profile, remarks = read_profile(text.encode())
    assert (profile.distances_m, profile.heights_m) == ((0, 1500.125, 3000), (400, 1200.5, 500))
    assert ["Meter" in remark for remark in remarks] == ([True] if in_metres else [])


def test_a_long_profile_is_thinned_and_keeps_its_ridges():
    rng = np.random.default_rng(1)
    x_m = np.arange(20_000) * 2.5 + 1.25
    heights_m = 900 + np.cumsum(rng.normal(0, 0.3, len(x_m)))
    ridges = rng.choice(len(x_m), 30, replace=False)
    heights_m[ridges] += 25
    text = "distance,elevation\n" + "".join(f"{x},{h}\n" for x, h in zip(x_m, heights_m, strict=True))
    profile, remarks = read_profile(text.encode())
    lost_m = heights_m - np.interp(x_m, profile.distances_m, profile.heights_m)
    assert (len(profile.distances_m), profile.distances_m[0], profile.distances_m[-1]) == (2000, 0, x_m[-1])
    assert not lost_m[ridges].any() and lost_m.max() < 1
    assert "beginnt bei 1,25" in remarks[1] and "auf 2000 Punkte" in remarks[2]


@pytest.mark.parametrize(
    ("text", "length_m", "word"),
    [
        ("fid,distance,angle,SAMPLE_1\n1,0,12,400\n2,2500,12,500", 2500, "Meter"),
        ("km;m ü. A.\n0;400\n2,5;500", 2500, ""),
        ("Entfernung vom Sender (m);Höhe DGM [m]\n0;400\n2500;500", 2500, ""),
        ("0.0\t400.0\n2.5\t500.0", 2500, ""),
        ("0;400\n800;500", 800_000, "als km"),
        ("Entfernung (km);Seehöhe (m);Bewuchs (m)\n0;400;0\n2,5;500;20", 2500, "Bewuchs"),
        ("Distanz (m);DGM (m);DOM (m)\n0;400;400\n2500;500;520", 2500, "DOM"),
        ("layer,distance,elevation\ndgm,0,400\ndgm,2500,500", 2500, "Web-Mercator"),
        ("Distance (km),Ground elevation (m)\n0,400\n2.5,500", 2500, ""),
        ("Entfernung (m);Höhe über Adria (m)\n0;400\n2500;500", 2500, ""),
        ("0 400\n2,5 500", 2500, ""),
    ],
)
def test_the_distance_s_unit_is_certain_or_named(text, length_m, word):
    profile, remarks = read_profile(text.encode())
    assert (profile.distances_m, profile.heights_m) == ((0, length_m), (400, 500))
    assert [word in remark for remark in remarks] == ([True] if word else [])
