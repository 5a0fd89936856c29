import datetime
import io
import zipfile

import openpyxl
import pytest
from pytest import approx

from core.commands.broadcast import BROADCAST
from core.commands.height import HEIGHT
from core.commands.link import LINK
from core.commands.reading import CaseList
from core.commands.running import ListRun, template
from core.errors import InputError
from core.files.examples import examples
from core.files.spreadsheets import german_csv, xlsx
from core.link import compute_link
from core.scenario import BroadcastCase
from core.terrain.practice import practice_terrain
from tests.support.patterns import msi

CASE = BroadcastCase(service="fm_stereo", area="city", power_w=1500, height_m=100.5, distance_km=40)
PLAIN = "service,area,power_w,height_m,distance_km\nfm_stereo,city,1500,100.5,40\n"
GERMAN = "Dienst;Gebiet;Senderleistung (W);Höhe über Grund;ENTFERNUNG [km]\nUKW Stereo;Großstadt;1.500;100,5;40 km\n"
SHORT = "service;power_w;height_m;distance_km\n"
ENDS = "tx_lat,tx_lon,tx_height_m,rx_lat,rx_lon,rx_height_m,frequency_mhz"


def cases(text, command=BROADCAST, folder=None):
    return list(CaseList(command, text if isinstance(text, bytes) else text.encode(), folder))


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Deckblatt"])
    sheet = book.create_sheet("Fälle")
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("100.5", '"100,5"').replace("\n", "\r\n"),
        PLAIN.replace(",", " , ").upper(),
        GERMAN.encode("cp1252"),
        GERMAN.encode("utf-8-sig"),
        "sep=;\n" + GERMAN,
        "Anträge 2026, Stand Mai;;;;\n\n" + GERMAN.replace("\n", ";\n;;;;\n"),
        workbook(["Anträge"], [], PLAIN.split()[0].split(","), ["UKW Stereo", "city", 1500, "100,5", 40]),
    ],
    ids=range(9),
)
def test_tables_as_people_save_them(content):
    assert [(case.record, case.error, case.warnings) for case in cases(content)] == [(CASE, "", [])]


@pytest.mark.parametrize(("other", "power_w"), [("100,5", 1000), ("100.5", 1), ("100", None)])
def test_the_rest_of_the_file_settles_a_number_or_it_is_reported(other, power_w):
    first, _ = cases(f"{SHORT}tv_1;1.000;100;40\ntv_1;5;{other};40\n")
    assert first.values.get("power_w") == power_w
    assert ("mehrdeutig" in first.error) == (power_w is None)


def test_commas_between_cells_speak_for_a_decimal_point_with_a_warning():
    (case,) = cases(f"{SHORT}tv_1;1.000;100;40".replace(";", ","))
    assert case.record.power_w == 1 and "als 1 gelesen" in case.warnings[0]


def test_every_coordinate_form():
    rows = ["47N3000;013E15 00;ja", "47°30'00\" N;13°15' O;NEIN", "47,5, 13,25;;x", '"47°30\'00""";13,25;']
    found = cases(
        "Breite;Länge;Digital;height_m;Richtung;Frequenz\n" + "\n".join(f"{row};30;0;160" for row in rows), HEIGHT
    )
    assert [(*case.record.tx.point, case.record.digital) for case in found] == [
        (47.5, 13.25, flag) for flag in (True, False, True, False)
    ]


def test_a_bad_row_is_named_and_spoils_no_other():
    rows = [
        "tv_1;5;100;40",
        "",
        "tv_9;5;100;40",
        'tv_1;"5;100;40',
        "tv_1;-5;;40",
        "tv_1;5;100;40;9",
        "tv_1;5;100;250",
        '"tv_1";5;100;40',
    ]
    outcome = [
        row[-1] for row in ListRun(CaseList(BROADCAST, (SHORT + "\n".join(rows)).encode()), german=False).rows(None)
    ]
    causes = [
        "",
        "Zeile 4: service",
        "Zeile 5: Ein Anführungszeichen",
        "Zeile 6: power_w",
        "Zeile 7: Die Zeile hat 5",
        "Zeile 8: Kathreins",
        "",
    ]
    assert [error[: len(cause) or None] for error, cause in zip(outcome, causes, strict=True)] == causes


def test_a_decimal_comma_does_not_shift_a_comma_table():
    assert (
        "Felder" in cases("service,power_w,height_m,distance_km,loss_db\ntv_1,2,5,100,40,\ntv_1,2,100,40,\n")[0].error
    )


def test_a_mistyped_optional_column_is_pointed_out():
    assert "gain_dbd" in cases(SHORT.replace("\n", ";gain_dbb\n") + "tv_1;5;100;40;8")[0].warnings[0]


def test_a_date_or_an_uncomputed_formula_in_a_workbook_is_no_number():
    header = [*SHORT.strip().split(";"), "gain_dbd"]
    found = cases(workbook(header, ["tv_1", 5, 100, 40, "=4+4"], ["tv_1", 5, datetime.date(2026, 5, 1), 40]))
    assert ["keine Zahl" in case.error for case in found] == [True, True]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "leer"),
        (b"a;b\n1;2", "bekannte Spaltennamen"),
        (b"service;power_w\n", "height_m"),
        (SHORT.replace("\n", ";Dienst\n").encode(), "dieselbe Spalte"),
        ((SHORT + "tv_1;5;100;40\n" * 100_001).encode(), "100 000"),
        (b" " * (20 * 2**20 + 1), "20 MB"),
        (workbook(["service"])[:900], "XLSX"),
        (b"\xd0\xcf\x11\xe0", "alte"),
    ],
    ids=range(8),
)
def test_unreadable_tables(content, cause):
    with pytest.raises(InputError, match=cause):
        CaseList(BROADCAST, content)


def test_a_workbook_s_unpacked_size_is_bounded():
    file = io.BytesIO(workbook(["service"]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/more.xml", bytes(151 * 2**20))
    with pytest.raises(InputError, match="entpackt"):
        CaseList(BROADCAST, file.getvalue())


def test_pattern_files_are_read_beside_the_table_and_never_for_a_browser(tmp_path):
    (tmp_path / "a.msi").write_text(msi(), encoding="utf-8")
    table = f"{ENDS},tx_pattern_file\n47.5,13.5,10,47.6,13.5,10,450,"
    assert cases(table + "a.msi", LINK, tmp_path)[0].record.tx.gain_dbd == 7.85
    assert "Kommandozeile" in cases(table + str(tmp_path / "a.msi"), LINK)[0].error


@pytest.mark.parametrize("write", [xlsx, german_csv])
def test_the_template_and_the_result_read_back(write):
    terrain = practice_terrain()
    scenarios = list(examples("link", terrain).values())
    content = write(template(LINK, scenarios))
    for _ in range(2):
        run = ListRun(CaseList(LINK, content), german=True)
        rows = list(run.rows(terrain))
        column = run.header.index("Systemdämpfung (dB)")
        assert [row[column] for row in rows] == approx(
            [compute_link(s, terrain).system_loss_db for s in scenarios], abs=1e-3
        )
        assert len(set(run.header)) == len(run.header)
        content = write([run.header, *rows])


def test_text_stays_text_in_spreadsheets():
    rows = [["=Name", "Wert"], ["=1+1", -2.5], ["@x\x01", True]]
    assert german_csv(rows).decode() == "\ufeff'=Name;Wert\r\n'=1+1;-2,5\r\n'@x\x01;ja\r\n"
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx(rows))).active
    assert [(cell.value, cell.data_type) for cell in sheet[2]] == [("=1+1", "s"), (-2.5, "n")]


def test_the_pages_own_labels_are_read_and_other_columns_named():
    found = CaseList(
        BROADCAST, (SHORT.replace("\n", ";Gewinn (dB);Kabel (dB);Akt\n") + "tv_1;5;100;40;8;3;A1").encode()
    )
    (case,) = found
    assert (case.record.gain_dbd, case.record.loss_db, [found.table.header[p] for p in found.unread]) == (8, 3, ["Akt"])
