"""What stands for a bundle's many tables when it must fit one screen."""

import numpy as np

from finrate.numeric import Real, known, magnitude
from finrate.physics.bundle.rating import Bundle
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.data_sheet import fans_table, process_table, surface_table
from finrate.reports.rating.bundle.flow_tables import FILM_TITLES, FRICTION_TITLES, REGIMES
from finrate.reports.rating.fields import results
from finrate.reports.render.blocks import Beside, Block, Note, Table
from finrate.units.quantities import System
from finrate.units.wording import counted, measure


def size_words(rating: Rating, system: System) -> str:
    """Return a bundle's size in words: its rows, tubes, length and passes."""
    bank = known(rating.case.bank)
    length = measure(known(rating.case.tube.finned_length), "tube_length", system, trim=True)
    rows = counted(known(bank.rows), "row")
    size = f"{rows} of {counted(known(bank.tubes_per_row), 'tube')}"
    if bank.row_tubes:
        size = f"{counted(bank.tubes, 'tube')} in {rows}"
    if bank.bundles > 1:
        size = f"{counted(bank.bundles, 'bundle')} of {size}"
    passes = counted(bank.passes, "pass")
    if bank.side_by_side and bank.passes > 1:
        passes += " side by side"
    return f"{size}, {length} long, in {passes}"


def _methods(rating: Rating, bundle: Bundle, system: System) -> str:
    air, case = bundle.air, rating.case
    outside = inside = "as given"
    if case.outside.film_coefficient is None:
        outside = FILM_TITLES[air.bank.correlation]
        if air.spread is not None:
            outside += f" (correlations spread {measure(air.spread, 'fraction', system, 2)})"
    if bundle.exchanger.inside.film_coefficient is None:
        inside = "; ".join(REGIMES[each] for each in bundle.regimes)
    return f"Outside: {outside}; friction {FRICTION_TITLES[air.bank.friction]}. Inside: {inside}."


def _fans(rating: Rating, system: System) -> Table:
    short_labels = {
        "fans.diameter": "Diameter",
        "fans.volume_flow": "Flow, each",
        "fans.static_pressure": "Static Δp",
        "fans.motor_power": "Motors, all",
        "fans.cold_motor_power": "  when cold",
    }
    rows = []
    for path, label in short_labels.items():
        (row,) = results(path, rating)
        rows.append(row._replace(label=label))
    return fans_table(known(rating.whole), rows, system)


def _above(margin: Real, system: System) -> str:
    side = "below" if margin < 0 else "above"
    return f"{measure(magnitude(margin), 'temperature_difference', system)} {side}"


def _margins(bundle: Bundle, system: System) -> str:
    """Return a sentence for each limit on the metal's temperature that matters."""
    cold = bundle.cold
    text = ""
    if cold.matters:
        limit = measure(known(cold.limits.highest), "temperature", system)
        gap = _above(known(cold.margin), system)
        text += f" The wall, {cold.wall.state}, is {gap} the {cold.limits.cause} of {limit}."
    winter = bundle.winter
    if winter and winter.margin is not None and np.isfinite(winter.margin):
        ambient = measure(winter.ambient, "temperature", system, trim=True)
        text += f" In air at {ambient} the wall is {_above(winter.margin, system)} its cold limit."
    if cold.acid_margin is not None:
        gap = _above(cold.acid_margin, system)
        text += f" The coldest metal outside, {cold.fin.state}, is {gap} the acid dew point."
    return text


def brief_blocks(rating: Rating, breakdown: list[Block], system: System) -> list[Block]:
    """Return a bundle's report for one screen. `breakdown` is from `breakdown_blocks`."""
    bundle = known(rating.whole)
    wall, fin = (
        f"{measure(spot.temperature, 'temperature', system)} in row {spot.row}"
        for spot in (bundle.coldest_wall, bundle.hottest_fin)
    )
    table, _key_to_its_mark, *notes = breakdown
    return [
        Note(f"{size_words(rating, system)}. --detail gives every table."),
        process_table(rating, bundle, system),
        Note(f"Coldest wall {wall}; hottest fin {fin}.{_margins(bundle, system)}"),
        table,
        Note(f"◀ is the largest. {_methods(rating, bundle, system)}"),
        *notes,
        Beside(surface_table(rating, system), _fans(rating, system)),
    ]
