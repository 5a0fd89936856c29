"""Writing to --out."""

import errno
import os

import pytest

from core.commands.cli import main


@pytest.fixture
def curves(tmp_path):
    (table := tmp_path / "t.csv").write_text("frequency_mhz,distance_km,effective_height_m,erp_w\n160,20,75,10\n")
    return lambda out: main(["curves", str(table), "--out", str(out)])


@pytest.mark.parametrize("name", ["ergebnis.csv", "ergebnis.xlsx"])
def test_a_full_disk_keeps_the_earlier_file_and_names_it(curves, tmp_path, monkeypatch, capsys, name):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (out := tmp_path / name).write_text("früher")
    monkeypatch.setattr(os, "fsync", full)
    assert curves(out) == 2
    assert f"{name}“ lässt sich nicht schreiben. Der Datenträger ist voll." in capsys.readouterr().err
    assert out.read_text() == "früher" and {file.name for file in tmp_path.iterdir()} == {"t.csv", name}


def test_a_replaced_file_keeps_its_rights_and_its_link(curves, tmp_path):
    (real := tmp_path / "echt.csv").touch(0o640)
    (link := tmp_path / "neu.csv").symlink_to(real)
    assert curves(link) == 0
    assert link.is_symlink() and b"160" in real.read_bytes() and real.stat().st_mode & 0o777 == 0o640


def test_a_folder_is_named(curves, tmp_path, capsys):
    (tmp_path / "ordner.csv").mkdir()
    assert curves(tmp_path / "ordner.csv") == 2 and "Das ist ein Ordner" in capsys.readouterr().err
