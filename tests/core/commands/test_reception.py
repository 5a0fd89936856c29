"""What `reception` does beyond the reference cases."""

from pytest import approx

from core.commands.office import configured_office
from core.commands.reception import RECEPTION
from core.commands.startup import file_lines
from core.scenario.cases import ReceptionCase
from tests.support.terrains import flat

CASE = ReceptionCase(
    tx={"lat": 47.4, "lon": 13.5, "height_m": 1000},
    rx={"lat": 47.45, "lon": 13.5, "height_m": 1000},
    frequency_mhz=98,
    erp_w=1000,
    service="fm_mono",
)


def test_the_operator_s_list_counts_for_fm_only(tmp_path, monkeypatch):
    """Over 5.56 km of clear path, the field at 1 % is 2.6 (1 − e^−0.556) log 50 = 1.88 dB above the median."""
    assert "Ohne Senderliste" in RECEPTION.compute(CASE, flat()).warnings[-1]
    (tmp_path / "ukw.csv").write_text(
        "name,lat,lon,height_m,frequency_mhz,erp_w\nA,47.5,13.5,1000,98.1,10\nB,x,,,98,\n"
    )
    monkeypatch.setenv("FUNKPLANER_TRANSMITTERS", str(tmp_path / "ukw.csv"))
    found = RECEPTION.compute(CASE, flat())
    assert (found.margin_db, found.interferer, found.served) == (approx(20 - 12 - 1.88, abs=0.03), "A", "open")
    assert RECEPTION.compute(CASE.replace(service="dab", area="city"), flat()).usable_dbuv_m == 58
    assert [entry.name for entry in configured_office().transmitters.entries] == ["A"]
    assert "1 Sender. Nicht lesbar: 1 Zeile." in next(file_lines())


def test_a_list_that_cannot_be_read_is_no_empty_list(tmp_path, monkeypatch):
    monkeypatch.setenv("FUNKPLANER_TRANSMITTERS", str(tmp_path / "weg.csv"))
    assert "FUNKPLANER_TRANSMITTERS" in configured_office().transmitters
