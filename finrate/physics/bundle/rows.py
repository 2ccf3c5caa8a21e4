"""What goes wrong where the rows of a pass share its two headers."""

from typing import NamedTuple

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, anywhere
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.rating import Bundle
from finrate.physics.bundle.solver.grid import STRIP, inlets, outlets
from finrate.physics.bundle.solver.sharing import CLOGGED
from finrate.physics.fluids.air import SEA_LEVEL_PRESSURE
from finrate.physics.fluids.equivalents import has_a_trace_of_gas

_NOTABLE_BACKFLOW = 0.01  # of the vapour that enters a pass
_TRACE = 0.02  # of the flow; a pass with less vapour than this is running as a liquid's


def clogged_rows(marched: Marched) -> Findings:
    """Return a serious finding where a row has less than half of its even share of a liquid."""
    found = Findings()
    grid = marched.grid
    if not marched.fluid.is_liquid:
        return found
    parts = marched.settled.state.shares / grid.even_shares
    least = grid.own(parts.min(STRIP))
    found.add(
        least < CLOGGED,
        Kind.ROWS_CLOG,
        "the {fluid} thickens in row {row}, which gets {share:fraction} of its even share of the "
        "flow. There may be several steady states, and the duty is that of a cold start. Use one "
        "row a pass (--set bundle.passes={rows}), co-current passes, or less air.",
        "bundle.passes",
        fluid=marched.fluid.name,
        row=grid.own(grid.row_of[np.argmin(parts, STRIP)] + 1),
        share=least,
        rows=marched.layout.rows,
    )
    return found


def vapour_to_stop_backflow(condensed: Real, most: Real) -> Real:
    """Return the vapour v that a tube must pass on, to match the tube that condenses most.

    A tube that condenses c has a friction that goes as v² + v c + c²/3, and that one has v = 0.
    """
    return np.asarray(np.sqrt(most**2 / 3 - condensed**2 / 12) - condensed / 2)


class _Backflow(NamedTuple):
    lacking: Real  # the most vapour that any pass lacks, over its inflow
    pass_: Real
    row: Real


def _backflow(marched: Marched) -> _Backflow:
    grid = marched.grid
    state = marched.settled.state
    vapour = state.shares * marched.fluid.at(state.pressure).quality(state.tube)
    entering = inlets(vapour)
    leaving = outlets(vapour)
    per_tube = np.maximum(entering - leaving, 0) / grid.tube_shares
    most = grid.most_by_pass(per_tube)[grid.pass_of]
    needed = grid.by_pass(vapour_to_stop_backflow(per_tube, most) * grid.tube_shares)
    lacking = (needed - grid.by_pass(leaving)) / np.maximum(grid.by_pass(entering), _TRACE)
    strip = np.argmax(np.where(per_tube >= most, lacking[grid.pass_of], -np.inf), STRIP)
    return _Backflow(
        lacking=grid.own(lacking.max(STRIP)),
        pass_=grid.own(grid.pass_of[strip] + 1),
        row=grid.own(grid.row_of[strip] + 1),
    )


def has_shared_headers(marched: Marched) -> bool:
    """Return whether any pass has more than one row."""
    return len(marched.grid.pass_of) > marched.layout.passes


def flows_back_in(marched: Marched) -> Mask:
    """Return where vapour flows back into a row from its outlet header."""
    if not (anywhere(marched.condenses) and has_shared_headers(marched)):
        return False
    return marched.condenses & (_backflow(marched).lacking > _NOTABLE_BACKFLOW)


def dead_zones(bundle: Bundle) -> Findings:
    """Return a finding where vapour flows back into a row, if that can do any harm."""
    found = Findings()
    fluid = bundle.fluid
    flows_back = flows_back_in(bundle)
    if not anywhere(flows_back):
        return found
    backflow = _backflow(bundle)
    limit = bundle.cold.limits.highest
    is_cold = False if limit is None else bundle.gas.inlet < limit
    is_vacuum = bundle.outlet_pressure < SEA_LEVEL_PRESSURE
    has_gas = (fluid.condensable < 1) | has_a_trace_of_gas(fluid.stream.substance)
    what = (
        "row {row} condenses more than the other rows of pass {pass_}, so vapour flows back into "
        "it from the outlet header, and any gas gathers there in a cold pocket."
    )
    mend = "Use one row a pass, or vent {share:fraction} more of that pass's vapour."
    values = {"row": backflow.row, "pass_": backflow.pass_, "share": backflow.lacking}
    found.add(
        flows_back & is_cold,
        Kind.DEAD_ZONE,
        f"{what} The air is below the cold limit of {{limit:temperature}}, so that row can freeze "
        f"or plug. {mend}",
        "bundle.passes",
        limit=limit,
        **values,
    )
    found.add(
        flows_back & np.logical_not(is_cold) & (is_vacuum | has_gas),
        Kind.BACKFLOW,
        f"{what} That area is then lost. {mend}",
        "bundle.passes",
        **values,
    )
    return found
