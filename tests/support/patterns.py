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


def _field(loss_db):
    return f"{10 ** (-loss_db / 20):.6f}"


def splat_az(rotation_deg=0):
    return f"{rotation_deg}.0\n" + "".join(f"{angle} {_field(horizontal_db(angle))}\n" for angle in range(361))


def splat_el(tilt_deg=0, azimuth_deg=0):
    return f"{tilt_deg}.0 {azimuth_deg}.0\n" + "".join(f"{a}.0 {_field(vertical_db(a))}\n" for a in range(-10, 91))


def _gain(loss_db, linear, peak_db=0):
    return _field(loss_db) if linear else f"{peak_db - loss_db:.2f}"


def adf(units="DBI/DBR", frequencies=(450,)):
    peak_db = {"DBI": 10, "DBD": 7.85}.get(units[4:], 0)
    lines = ["REVNUM:,TIA/EIA-804-B", "ANTMAN:,Prüf", "MODNUM:,P1", f"GUNITS:,{units}"]
    lines += [f"MDGAIN:,{10 if units[:3] == 'DBI' else 7.85}", f"NOFREQ:,{len(frequencies)}"]
    for frequency in frequencies:
        lines += [
            f"PATFRE:,{frequency}",
            "NUMCUT:,3",
            "PATCUT:,H",
            "POLARI:,V/H",
            "NUPOIN:,2",
            "0,-30.0,",
            "180,-40.0,",
        ]
        for plane, loss_db in (("V", lambda a: vertical_db(-a)), ("H", lambda a: horizontal_db(a % 360))):
            lines += [f"PATCUT:,{plane}", "POLARI:,V/V", "NUPOIN:,360", "FSTLST:,-179,180"]
            lines += [f"{a},{_gain(loss_db(a), 'LIN' in units, peak_db)}," for a in range(-179, 181)]
    return "\n".join([*lines, "ENDFIL:,EOF\n"])


def edx(linear=False, slices=(0, 180)):
    lines = [f"'Prüf, 1', 10.0, {1 if linear else 2}"]
    lines += [*(f"{a}, {_gain(horizontal_db(a), linear)}" for a in range(360)), "999", f"{len(slices)}, 181"]
    for azimuth in slices:
        losses_db = {up: vertical_db(180 + up if azimuth == 180 else -up) for up in range(90, -91, -1)}
        lines += [str(azimuth), *(f"{up}, {_gain(loss_db, linear)}" for up, loss_db in losses_db.items())]
    return "\n".join(lines) + "\n"


def atoll(names=("Prüf",), delimiter=";"):
    h, v = (" ".join(f"{a} {loss_db(a):.2f}" for a in range(360)) for loss_db in (horizontal_db, vertical_db))
    rows = [["Name", "Gain (dBi)", "Manufacturer", "Pattern", "Pattern Electrical Tilt (°)"]]
    rows += [[name, f"{10 + n}.0", "", f"2 0 0 360 {h} 1 0 360 {v} 0", "4"] for n, name in enumerate(names)]
    return "".join(delimiter.join(row) + "\n" for row in rows)
