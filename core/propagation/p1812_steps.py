"""The Rechenweg of P.1812: the horizons, the four mechanisms, and which of them rules."""

from ..explanation.steps import Step, term
from ..methods.p1812 import Losses, Mechanism, inverse_normal
from ..methods.p1812_diffraction import CLEAR_NU, Diffraction, wavelength_m
from ..text.numbers import brief, german

MECHANISMS: dict[Mechanism, str] = {
    "free_space": "Freiraum",
    "diffraction": "Beugung",
    "troposcatter": "Troposphärenstreuung",
    "ducting": "Überreichweite",
}


def mechanism_losses_db(losses: Losses) -> dict[Mechanism, float]:
    """The whole loss by each mechanism on its own, so that they can be compared."""
    return {
        "free_space": losses.free_space_db,
        "diffraction": losses.blend.diffracted_db,
        "troposcatter": losses.troposcatter_db,
        "ducting": losses.ducting.loss_db,
    }


def _step(part: str, title: str, formula: str, inserted: str, value: float, unit: str = "dB", digits: int = 2) -> Step:
    return Step(f"P.1812-6, {part}", title, formula, inserted, german(value, digits, unit))


def _db(value: float) -> str:
    return term(value, 3)


def _d(losses: Losses) -> str:
    return term(losses.path.distance_km, 5)


def _f(losses: Losses) -> str:
    return term(losses.conditions.frequency_ghz, 9)


def _free_space(losses: Losses) -> Step:
    return _step(
        "Freiraum",
        "Freiraumdämpfung",
        "L_fs = 92,4 + 20 log f + 10 log(d² + ((h_ts − h_rs) / 1000)²), f in GHz, d in km, Seehöhen der Antennen in m",
        f"92,4 + 20 log {_f(losses)} + 10 log({_d(losses)}² + "
        f"(({term(losses.path.tx_m)} − {term(losses.path.rx_m)}) / 1000)²)",
        losses.free_space_db,
    )


def _horizons(losses: Losses) -> list[Step]:
    seen, given = losses.horizons, losses.conditions
    where = f"Horizonte {german(seen.tx_km, 1, 'km')} vom Sender und {german(seen.rx_km, 1, 'km')} vom Empfänger"
    return [
        _step(
            "Strecke",
            "Wirksamer Erdradius",
            "a_e = 6371 · 157 / (157 − ΔN)",
            f"6371 · 157 / (157 − {term(given.delta_n, 6)})",
            given.earth_radius_km,
            "km",
            1,
        ),
        _step(
            "Strecke",
            f"Winkelabstand bei {'Sichtverbindung' if seen.line_of_sight else 'verdeckter Sicht; ' + where}",
            "θ = 1000 d / a_e + θ_t + θ_r, mit den Erhebungswinkeln beider Antennen",
            f"1000 · {_d(losses)} / {term(given.earth_radius_km, 1)} + {_db(seen.tx_mrad)} + {_db(seen.rx_mrad)}",
            seen.angular_distance_mrad,
            "mrad",
        ),
    ]


def _bullington(losses: Losses, found: Diffraction, radius: str) -> list[Step]:
    edge, nu, j = found.terrain, term(found.terrain.nu, 4), _db(found.terrain.knife_edge_db)
    how = "ν = größtes ν aller Punkte, die hier alle unter der Sichtlinie liegen", ""
    if edge.tangents:
        wave = term(wavelength_m(losses.conditions.frequency_ghz), 6)
        how = (
            "ν = √(0,002 d · s_T · s_R / λ), mit den Steigungen s der Tangenten gegen die Sichtlinie in m/km",
            f"√(0,002 · {_d(losses)} · {brief(edge.tangents[0])} · {brief(edge.tangents[1])} / {wave})",
        )
    knife = "J = 6,9 + 20 log(√((ν − 0,1)² + 1) + ν − 0,1)", f"6,9 + 20 log(√(({nu} − 0,1)² + 1) + {nu} − 0,1)"
    if edge.nu <= CLEAR_NU:
        knife = "J = 0 für ν ≤ −0,78", f"ν = {german(edge.nu, 3)}"
    return [
        _step("Beugung", f"Beugungsparameter für {radius}", *how, edge.nu, "", 3),
        _step("Beugung", "Dämpfung der Ersatzschneide", *knife, edge.knife_edge_db),
        _step(
            "Beugung",
            f"Beugungsdämpfung für {radius}, mit den Antennen {german(losses.earth.tx_diffraction_m, 1)} und "
            f"{german(losses.earth.rx_diffraction_m, 1, 'm')} über der geglätteten Erde",
            f"L_d({radius}) = J + (1 − exp(−J / 6)) · (10 + 0,02 d) + max(0; S − B_0), mit der Dämpfung S der glatten "
            "Kugel und ihrer Ersatzschneide B_0",
            f"{j} + (1 − exp(−{j} / 6)) · (10 + 0,02 · {_d(losses)}) + "
            f"max(0; {_db(found.sphere_db)} − {_db(found.smooth.loss_db)})",
            found.loss_db,
        ),
    ]


def _diffraction(losses: Losses) -> list[Step]:
    steps, p = _bullington(losses, losses.median, "a_e"), losses.conditions.time_pct
    whole = "L_bd = L_fs + L_d(a_e)", f"{_db(losses.free_space_db)} + {_db(losses.diffraction_db)}"
    if losses.rare:
        median, seen = _db(losses.median.loss_db), losses.horizons
        steps += [
            *_bullington(losses, losses.rare, "a_β"),
            _step(
                "Beugung",
                f"Beugungsdämpfung für {brief(p, '%')} der Zeit; a_β = 19 113 km gilt in "
                f"β_0 = {german(losses.anomalous_pct, 2, '%')} der Zeit",
                "L_dp = L_d(a_e) + F_i · (L_d(a_β) − L_d(a_e)), F_i = min(1; Q(p) / Q(β_0))",
                f"{median} + {term(losses.time_weight, 5)} · ({_db(losses.rare.loss_db)} − {median})",
                losses.diffraction_db,
            ),
            _step(
                "Freiraum",
                f"Freiraum mit Mehrwegeausbreitung für {brief(p, '%')} der Zeit",
                "L_0 = L_fs + 2,6 (1 − exp(−0,1 (d_lt + d_lr))) · log(p / 50)",
                f"{_db(losses.free_space_db)} + 2,6 · (1 − exp(−0,1 · {term(seen.tx_km + seen.rx_km, 3)})) · "
                f"log({term(p, 6)} / 50)",
                losses.blend.line_of_sight_db,
            ),
        ]
        whole = "L_bd = L_0 + L_dp", f"{_db(losses.blend.line_of_sight_db)} + {_db(losses.diffraction_db)}"
    return [*steps, _step("Beugung", "Dämpfung auf dem Beugungsweg", *whole, losses.blend.diffracted_db)]


def _troposcatter(losses: Losses) -> Step:
    given, f = losses.conditions, _f(losses)
    return _step(
        "Streuung",
        "Dämpfung bei Troposphärenstreuung",
        "L_bs = 190,1 + 25 log f − 2,5 (log(f / 2))² + 20 log d + 0,573 θ − 0,15 N_0 − 10,125 (log(50 / p))^0,7",
        f"190,1 + 25 log {f} − 2,5 · (log({f} / 2))² + 20 log {_d(losses)} + "
        f"0,573 · {_db(losses.horizons.angular_distance_mrad)} − 0,15 · {term(given.n0, 6)} − "
        f"10,125 · (log(50 / {term(given.time_pct, 6)}))^0,7",
        losses.troposcatter_db,
    )


def _ducting(losses: Losses) -> Step:
    duct, given = losses.ducting, losses.conditions
    ratio = f"(log({term(given.time_pct, 6)}) − {term(duct.log_time_pct, 5)})"
    return _step(
        "Überreichweite",
        f"Dämpfung bei Überreichweite, Geländerauigkeit h_m = {german(losses.earth.roughness_m, 0, 'm')}",
        "L_ba = A + 5·10⁻⁵ a_e f^(1/3) θ′ − 12 + (1,2 + 0,0037 d) · x + 12 · 10^(Γ x), mit x = log p − log β′ und "
        "der Kopplungsdämpfung A samt Abschirmung beider Standorte",
        f"{_db(duct.coupling_db)} + 5·10⁻⁵ · {term(given.earth_radius_km, 1)} · {_f(losses)}^(1/3) · "
        f"{_db(duct.angle_mrad)} − 12 + (1,2 + 0,0037 · {_d(losses)}) · {ratio} + "
        f"12 · 10^({term(duct.gamma, 7)} · {ratio})",
        duct.loss_db,
    )


def _result(losses: Losses) -> list[Step]:
    blend, given = losses.blend, losses.conditions
    l_0, l_bd, l_mina, l_bda = map(
        _db, (blend.line_of_sight_db, blend.diffracted_db, blend.least_ducted_db, blend.ducted_db)
    )
    ducted = "L_bda = min(L_bd; L_ba), wobei Überreichweite nie unter L_0 kommt", f"min({l_bd}; {l_mina})"
    if blend.least_ducted_db < blend.diffracted_db:
        ducted = (
            "L_bda = L_mina + F_k · (L_bd − L_mina), mit L_mina = 2,5 ln(exp(L_ba / 2,5) + exp(L_0 / 2,5)) und dem "
            "Gewicht F_k kurzer Strecken",
            f"{l_mina} + {term(blend.short_weight, 5)} · ({l_bd} − {l_mina})",
        )
    steps = [_step("Ergebnis", "Beugung oder Überreichweite", *ducted, blend.ducted_db)]
    if abs(blend.unscattered_db - blend.ducted_db) > 0.001:
        steps.append(
            _step(
                "Ergebnis",
                "Übergang zur Sichtverbindung",
                "L_bam = L_bda + F_j · (L_min0 − L_bda), mit der Dämpfung L_min0 bei Sicht und ihrem Gewicht F_j",
                f"{l_bda} + {term(blend.sight_weight, 5)} · ({_db(blend.least_sight_db)} − {l_bda})",
                blend.unscattered_db,
            )
        )
    least, most = map(_db, sorted((blend.unscattered_db, losses.troposcatter_db)))
    share = float(inverse_normal(given.location_pct / 100))
    return [
        *steps,
        _step(
            "Ergebnis",
            f"Mit der Streuung zusammen; maßgeblich ist {MECHANISMS[losses.ruling]}",
            "L_bc = L_1 − 5 log(1 + 10^(0,2 (L_1 − L_2))), mit diesem Wert und L_bs als L_1 ≤ L_2",
            f"{least} − 5 log(1 + 10^(0,2 · ({least} − {most})))",
            blend.combined_db,
        ),
        _step(
            "Ergebnis",
            f"Grundübertragungsdämpfung für {brief(given.time_pct, '%')} der Zeit und "
            f"{brief(given.location_pct, '%')} der Orte",
            "L_b = max(L_0; L_bc − σ · Q(p_L)), mit der Ortsstreuung σ und dem Quantil Q der Normalverteilung",
            f"max({l_0}; {_db(blend.combined_db)} − {_db(losses.sigma_db)} · {term(share, 4)})",
            losses.basic_db,
        ),
    ]


def loss_steps(losses: Losses) -> list[Step]:
    """Up to the basic loss L_b between isotropic antennas."""
    if losses.too_short:
        short = Step(
            "Auslegung", "Unter 250 m zählt nur der Freiraum", "L_b = L_fs", "", german(losses.basic_db, 2, "dB")
        )
        return [_free_space(losses), short]
    mechanisms = [*_diffraction(losses), _troposcatter(losses), _ducting(losses)]
    return [_free_space(losses), *_horizons(losses), *mechanisms, *_result(losses)]


def field_step(losses: Losses, erp_dbw: float, pattern_loss_db: float) -> Step:
    return _step(
        "Ergebnis",
        "Feldstärke",
        "E = 199,36 + 20 log f − L_b + E.R.P./dBkW − Diagrammdämpfung",
        f"199,36 + 20 log {_f(losses)} − {_db(losses.basic_db)} + {_db(erp_dbw - 30)} − {_db(pattern_loss_db)}",
        losses.field_dbuv_m(erp_dbw) - pattern_loss_db,
        "dBµV/m",
    )
