"""Frozen, validated inputs. A form, a share link, a saved file and a table row are four spellings of them."""

from .cases import AntennaCase, BroadcastCase, CoverageCase, CurvesCase
from .pages import BroadcastScenario, HeightScenario, LinkScenario, PaperProfile, Scenario
from .stations import Antenna, PatternCut, PatternFile, Site, Station, Transmitter

__all__ = [
    "Antenna",
    "AntennaCase",
    "BroadcastCase",
    "BroadcastScenario",
    "CoverageCase",
    "CurvesCase",
    "HeightScenario",
    "LinkScenario",
    "PaperProfile",
    "PatternCut",
    "PatternFile",
    "Scenario",
    "Site",
    "Station",
    "Transmitter",
]
