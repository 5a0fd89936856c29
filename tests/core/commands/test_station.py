import csv
import io

import numpy as np
import pytest
from pytest import approx

from core.commands.cli import main
from tests.support.terrains import hgt


@pytest.fixture
def judged(tmp_path, monkeypatch, capsys):
    """On one flat tile, 47 to 48° N and 13 to 14° E."""
    (tmp_path / "N47E013.hgt").write_bytes(hgt(lambda lat, lon: 500, 47, 13))
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path / "N47E013.hgt"))

    def judged(*rows):
        (tmp_path / "t.csv").write_text(
            "\n".join(["lat,lon,height_m,frequency_mhz,power_w,pattern_h,azimuth_deg", *rows])
        )
        main(["station", str(tmp_path / "t.csv")])
        return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))

    return judged


def test_the_printed_outputs_keep_their_limits(judged):
    (row,) = judged("47.7,13.3,60,160,10,030EA10,275")
    assert (row["limit_kept"], float(row["binding_azimuth_deg"]), row["neighbours"]) == ("no", 275, "DE")
    assert row["neighbour_names"] == "Deutschland"
    assert float(row["limit_margin_db"]) == approx(10 * np.log10(0.6) - 1.75, abs=1e-4)
    again = judged(*(f"47.7,13.3,60,160,{row[c]},030EA10,275" for c in ("max_power_w", "uncoordinated_power_w")))
    assert (again[0]["limit_kept"], float(again[0]["limit_margin_db"])) == ("yes", approx(0, abs=1e-3))
    assert (again[1]["coordination"], again[1]["neighbours"]) == ("no", "")


def test_unknown_directions_give_bounds_and_no_highest_output(judged):
    (row,) = judged("47.1,13.5,60,160,1,,")
    assert (row["limit_kept"], row["limit_margin_db"], row["max_power_w"]) == ("open", "", "")
    assert (float(row["safe_power_w"]), float(row["most_power_w"])) == approx((0.06683, 4.01), rel=1e-3)
    assert "fehlt Gelände" in row["warnings"]


def test_a_frequency_without_limits_is_no_error_but_an_unknown_site_is(judged):
    outside, unknown = judged("47.5,13.5,60,100,1,,", "46.8,13.5,60,160,1,,")
    assert (outside["error"], outside["limit_kept"], outside["coordination"]) == ("", "", "")
    assert "§ 11" in outside["warnings"] and "§ 8" in outside["warnings"]
    assert "Gelände unbekannt" in unknown["error"]
