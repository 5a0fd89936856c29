from core.places.listed import places


def test_nobody_is_counted_twice():
    found = places(real=True)
    assert [place.name for place in found if place.state == "Wien"] == ["Wien"]
    assert [place.name for place in found if place.area == "city"] == [
        "Wien",
        "Graz",
        "Linz",
        "Salzburg",
        "Innsbruck",
        "Klagenfurt am Wörthersee",
    ]
    assert not {"Vienna", "Jakomini", "Pradl", "Villach-Innere Stadt"} & {place.name for place in found}
    assert 6e6 < sum(place.population or 0 for place in found) < 9.2e6
