import pytest


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr("core.terrain.download.PAUSES_S", (0, 0, 0))
