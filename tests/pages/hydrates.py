"""Our hydrate points against those of Klauda and Sandler's model, by p2f-hydratecalc."""

from finrate.physics.fluids import hydrates
from tests.pages import table

C1, C2, C3, N2 = "Methane", "Ethane", "n-Propane", "Nitrogen"
PRESSURES = 15, 30, 60, 100  # bar
# Each dry gas by mole, with its hydrate points in °C.
GASES = {
    "C1 93.2, C2 4.25, C3 1.61, CO₂ 0.51, N₂ 0.43 %": (
        {C1: 0.932, C2: 0.0425, C3: 0.0161, "CarbonDioxide": 0.0051, N2: 0.0043},
        {15: 3.8, 30: 9.9, 60: 15.3, 100: 18.6},
    ),
    "C1 97, C3 3 %": ({C1: 0.97, C3: 0.03}, {15: 5.4, 30: 11.4, 60: 16.8, 100: 19.9}),
    "C1 85, C2 8, C3 5, iC4 2 %": (
        {C1: 0.85, C2: 0.08, C3: 0.05, "IsoButane": 0.02},
        {15: 7.7, 30: 13.5, 60: 18.7, 100: 21.6},
    ),
    "C1 70, C3 5, N₂ 25 %": (
        {C1: 0.7, C3: 0.05, N2: 0.25},
        {15: 5.2, 30: 11.1, 60: 16.5, 100: 19.8},
    ),
    "methane": ({C1: 1.0}, {30: 1.3, 60: 8.4, 100: 13.1}),
}


def _cell(gas, bar, true):
    if true is None:
        return ""
    ours = hydrates.hydrates_possible_below(gas, 1e5 * bar)
    if hydrates.is_sweet_natural_gas(gas):
        ours = hydrates.hydrate_temperature(1e5 * bar, hydrates.gravity(gas))
    return f"{true:.1f} ({ours - 273.15 - true:+.1f})"


def compared():
    rows = [
        [name, *(_cell(gas, bar, points.get(bar)) for bar in PRESSURES)]
        for name, (gas, points) in GASES.items()
    ]
    return table(["dry gas, by mole", *(f"{bar} bar" for bar in PRESSURES)], rows)
