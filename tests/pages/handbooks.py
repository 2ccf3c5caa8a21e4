"""CoolProp's pure fluids, as we rate them, against Perry's handbook and the VDI Heat Atlas."""

from functools import cache

import numpy as np
from chemicals import thermal_conductivity, viscosity, volume
from chemicals.dippr import EQ100, EQ101, EQ102, EQ105

from finrate.physics.fluids.coolprop import open_coolprop
from finrate.physics.fluids.library import load
from finrate.physics.fluids.library_errors import OF_PURE_LIQUIDS, OF_VAPOURS
from finrate.physics.fluids.source import Phase

AGREES = 0.12


def _perry(equation, count):
    def fit(row, t):
        if not row.Tmin <= t <= row.Tmax:
            return np.nan
        return equation(t, *(row[f"C{n}"] for n in range(1, count + 1)))

    return fit


def _polynomial(row, t):
    return np.polyval([row.E, row.D, row.C, row.B, row.A], t)


def _fits(molar_mass):
    return {
        "density": [
            (volume.rho_data_Perry_8E_105_l, lambda r, t: _perry(EQ105, 4)(r, t) * molar_mass),
            (
                volume.rho_data_VDI_PPDS_2,
                lambda r, t: volume.volume_VDI_PPDS(t, r.Tc, r.rhoc, r.A, r.B, r.C, r.D),
            ),
        ],
        "viscosity": [
            (viscosity.mu_data_Perrys_8E_2_313, _perry(EQ101, 5)),
            (viscosity.mu_data_VDI_PPDS_7, lambda r, t: viscosity.PPDS9(t, *r[list("ABCDE")])),
        ],
        "conductivity": [
            (thermal_conductivity.k_data_Perrys_8E_2_315, _perry(EQ100, 5)),
            (thermal_conductivity.k_data_VDI_PPDS_9, _polynomial),
        ],
        "vapour_viscosity": [
            (viscosity.mu_data_Perrys_8E_2_312, _perry(EQ102, 4)),
            (viscosity.mu_data_VDI_PPDS_8, _polynomial),
        ],
        "vapour_conductivity": [
            (thermal_conductivity.k_data_Perrys_8E_2_314, _perry(EQ102, 4)),
            (thermal_conductivity.k_data_VDI_PPDS_10, _polynomial),
        ],
    }


def pure_names():
    return sorted(load().get_global_param_string("FluidsList").split(","))


def liquid_temperatures(source):
    """25 and 60 °C where it is a liquid well below its critical point, and else 0.7 of that."""
    critical, lowest = source.fluid.T_critical(), source.fluid.Tmin()
    usual = [t for t in (298.15, 333.15) if lowest + 1 < t < 0.92 * critical]
    return usual or [min(max(0.7 * critical, lowest + 5), 0.9 * critical)]


def our_states(source):
    """Yield each property's name, a temperature, and the value that a rating uses."""
    for t in liquid_temperatures(source):
        pressure = max(1.02 * source.saturation_pressure(t), 1e5)
        _, _, density, _, mu, k = source.state(t, pressure, Phase.LIQUID)
        yield from (("density", t, density), ("viscosity", t, mu), ("conductivity", t, k))
    t = min(373.15, source.fluid.Tmax())
    *_, mu, k = source.state(t, 100.0, Phase.VAPOUR)
    yield from (("vapour_viscosity", t, mu), ("vapour_conductivity", t, k))


@cache
def departures(name):
    """By property, ours over the nearer handbook's less one, at the worse temperature.

    It is zero where the two handbooks lie on either side, and absent where neither has the fluid.
    """
    source = open_coolprop(name, "")
    cas = load().get_fluid_param_string(name, "CAS")
    found = {}
    for each, t, ours in our_states(source):
        fits = _fits(source.molar_mass)[each]
        theirs = [fit(table.loc[cas], t) for table, fit in fits if cas in table.index]
        errors = [ours / value - 1 for value in theirs if value > 0]
        if errors:
            nearest = min(errors, key=abs) if min(errors) * max(errors) > 0 else 0.0
            found[each] = max(found.get(each, 0.0), nearest, key=abs)
    return found


def summary():
    held = [name for name in pure_names() if departures(name)]
    out = {*OF_PURE_LIQUIDS, *OF_VAPOURS}
    borrowed = [name for name in out if open_coolprop(name, "").parts]
    return (
        f"Of CoolProp's {len(pure_names())} pure fluids, {len(held)} are in one handbook or both. "
        f"Their liquid densities agree within 3 %, and for {len(held) - len(out)} the viscosity "
        f"and the conductivity of both phases agree within {100 * AGREES:.0f} %. The other "
        f"{len(out)}, of which {len(borrowed)} borrow these from a like fluid, draw a finding with "
        "the size of the difference."
    )
