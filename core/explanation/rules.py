"""What a finding is about, and whom it concerns."""

from enum import Enum, StrEnum


class Rule(Enum):
    """Each has the paragraph that is printed, and a name that tells it from others of that paragraph."""

    SCOPE = "BFV", "scope"
    RESULT = "Rechnung", "no result"
    EMISSION = "Anlage 1", "emission"
    RASTER = "Anlage 1", "channel raster"
    GROUND = "Anlage 1", "ground"
    COORDINATION_WISH = "Anlage 1", "coordination wish"
    LEVEL = "Anlage 2", "level"
    SECOND_OPINION = "P.1812", "second opinion"
    COVER = "P.1812", "unread ground cover"
    EXCLUSIVE = "§ 4 Abs. 1", "exclusive frequency"
    CONTINUOUS = "§ 4 Abs. 3", "continuous carrier"
    MODE = "§ 5", "mode"
    FINDERS = "§ 7", "direction finders"
    COORDINATION = "§ 8 Abs. 1", "field at the border"
    RANGE = "§ 8 Abs. 2", "field beyond the border"
    SERVICE = "§ 9", "served share"
    BOTH_WAYS = "Beide Wege", "a class of mobiles"
    POINT = "Beide Wege", "a named point"
    ONE_BAND = "Beide Wege", "base stations in one band"
    RETURN_LEVEL = "Anlage 2", "level of the return direction"
    RETURN_POWER = "§ 10", "output of the return direction"
    LINK_POWER = "§ 10", "a link's output"
    TELEVISION = "§ 10 Abs. 3", "television"
    BASE_ERP = "§ 11", "a base station's E.R.P."
    NEED = "§ 11 Abs. 1", "needed E.R.P."
    MOBILE_ERP = "§ 12", "the mobiles' E.R.P."
    LINK_GAIN = "§ 13", "gain"
    LINK_BEAM = "§ 13", "beam"
    COMPATIBILITY = "§ 2 Z 9", "other stations"
    RECEPTION = "Empfangsort", "receiving point"
    GOAL_PLACES = "Ziel", "chosen places"
    GOAL_SHARE = "Ziel", "share of inhabitants"

    @property
    def paragraph(self) -> str:
        return self.value[0]


class Party(StrEnum):
    """A hop's findings are those of the end that sends."""

    WHOLE = ""
    BASE = "Basisstation"
    MOBILES = "Mobilstationen"
    PORTABLES = "Handfunkgeräte"
    TX = "Sender"
    RX = "Empfänger"
    RELAY = "Relais"
    RELAY_TO_TX = "Relais zum Sender"
    RELAY_TO_RX = "Relais zum Empfänger"

    @property
    def mobile(self) -> bool:
        return self in (Party.MOBILES, Party.PORTABLES)
