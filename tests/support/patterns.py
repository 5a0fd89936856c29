"""Antenna files with losses known by formula."""


def horizontal_db(angle_deg):
    """Not symmetric, so that a mirrored reading shows."""
    return angle_deg / 10 if angle_deg <= 180 else (360 - angle_deg) / 5 if angle_deg > 270 else 18


def vertical_db(angle_deg):
    """Tilted 4° down."""
    return min(18, abs((angle_deg - 4 + 180) % 360 - 180) / 2)


def msi(gain="GAIN 7.85 dBd", name="Prüfantenne"):
    lines = [f"NAME {name}", "FREQUENCY 450", gain, "COMMENT vertical polarisation", "HORIZONTAL 360"]
    lines += [f"{angle}.0 {horizontal_db(angle):.2f}" for angle in range(360)]
    lines += ["VERTICAL 360", *(f"{angle}.0 {vertical_db(angle):.2f}" for angle in range(360))]
    return "\n".join(lines) + "\n"


def radio_mobile():
    gains = [-horizontal_db(angle) for angle in range(360)] + [-vertical_db(angle) for angle in range(-90, 270)]
    return "\n".join(f"{gain:.2f}" for gain in gains) + "\n"
