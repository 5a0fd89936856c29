from pytest import approx

from core.units import convert


def test_converter():
    assert convert(5, "kW") == approx({"W": 5000, "kW": 5, "dBW": 36.9897, "dBkW": 6.9897, "dBm": 66.9897})
    assert convert(58, "dBµV/m")["µV/m"] == approx(794, abs=0.5)
    assert convert(20, "dB") == approx({"dB": 20, "Leistungsverhältnis": 100, "Spannungsverhältnis": 10})
