"""Frozen, validated inputs. A form, a share link, a saved file and a table row are four spellings of them."""

from .broadcast import BroadcastScenario
from .cases import AntennaCase, BroadcastCase, CoverageCase, CurvesCase, P1812Case
from .common import PaperProfile, Scenario
from .height import HeightScenario
from .link import LinkScenario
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
    "P1812Case",
    "PaperProfile",
    "PatternCut",
    "PatternFile",
    "Scenario",
    "Site",
    "Station",
    "Transmitter",
]
