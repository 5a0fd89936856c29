"""Our own decisions where the sources are silent or unclear. docs/methods.md gives the reasons."""

from enum import Enum


class Reading(Enum):
    PROFILE_STEPS = (
        "Der Geländeschnitt hat gleich lange Schritte von höchstens 100 m; nur innere Punkte können Hindernis sein."
    )
    TANGENTS = (
        "Ragt nichts über die Linie T–R, ist die Fresnelzone aber nicht frei, lässt Anlage 2 drei "
        "Tangentenkonstruktionen zu. Gerechnet ist die gewählte."
    )
    TABLE_INTERPOLATION = (
        "Kathreins Tabelle wird linear in der Entfernung und im Logarithmus der Höhe interpoliert. "
        "Unter 10 km, unter 50 m und über 1000 m gilt ihr Randwert."
    )
    TABLE_HEIGHT = "Im Gelände ist die Höhe der Tabelle die wirksame Höhe der jeweiligen Richtung (BFV Anlage 3)."
    SHORT_PATH = "Unter 1 km Entfernung gilt die Antennenhöhe über Grund als wirksame Höhe."
    LONG_PATH = "Über 50 km wird Δh aus den ersten und letzten 25 km bestimmt, wie in der HCM-Vereinbarung."
    CORRECTION_VALUES = (
        "Die Δh-Korrektur verwendet die Werte der HCM-Vereinbarung für 100 und 600 MHz anstelle der "
        "Abbildungen 1 und 2 der Anlage 3."
    )
    ROUGHNESS_PERMITS = "Die Δh-Korrektur wird zur zulässigen E.R.P. addiert: raues Gelände erlaubt mehr."
    PRIORITY_BONUS = "Analoge Netze mit Vorrang erhalten nach § 11 6 dB mehr (Wert der Fassung von 2004)."
    NOMINAL_RANGE = "Ohne Angabe gilt als Entfernung die Nennreichweite nach § 11 Abs. 7."
    HORIZONTAL_ERP = "Die E.R.P. einer Richtung ist die in der Horizontalen abgestrahlte."
    CURVES = (
        "Die Feldstärken stammen aus den Landkurven der ITU-R P.1546-6 mit wirksamer Höhe und Δh nach Anlage 3. "
        "Das ist weder das vollständige Verfahren P.1546 noch HCM (kein Freiwinkel)."
    )
    RANGES = (
        "Die Kurven einer Richtung und ihre Reichweiten verwenden überall die wirksame Höhe und das "
        "Δh bis zum Endpunkt."
    )
    PATTERN_DIRECTION = (
        "Das Antennendiagramm zählt in der geraden Richtung zum Empfangsort, im Modell Beugung zum Ersatzhindernis."
    )
