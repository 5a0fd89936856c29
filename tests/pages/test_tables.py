from pages.ui.tables import ShownTable

SHEET = ShownTable({"Ort": None, "Reserve (dB)": 1}, [["Zell", -2.0], ["Ötz", None], ["am Berg", 10.0], ["Pöls", 9.0]])


def names(title, descending):
    return [row[0] for row in SHEET.sorted_by(title, descending=descending).rows]


def test_numbers_sort_by_value_and_unknown_ones_come_last():
    assert names("Reserve (dB)", False) == ["Zell", "Pöls", "am Berg", "Ötz"]
    assert names("Reserve (dB)", True) == ["am Berg", "Pöls", "Zell", "Ötz"]


def test_names_sort_as_in_a_german_list():
    assert names("Ort", False) == ["am Berg", "Ötz", "Pöls", "Zell"]
