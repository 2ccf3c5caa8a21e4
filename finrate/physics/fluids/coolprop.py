"""Pure fluids, blends and heat-transfer liquids, through CoolProp."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.numeric import Extremes, Mask, Real
from finrate.physics.fluids import water
from finrate.physics.fluids.library import FAILURES, STATE_HOLDERS, load
from finrate.physics.fluids.library_errors import (
    OF_OTHER_LIQUIDS,
    OF_PURE_LIQUIDS,
    OF_VAPOURS,
    Error,
    in_symbols,
    in_words,
    liquid_findings,
    why_unfit,
)
from finrate.physics.fluids.mixing import Scales
from finrate.physics.fluids.parts import Parts, has_no_transport_data
from finrate.physics.fluids.source import (
    ALL_KNOWN,
    NEVER_HOT,
    UNKNOWN,
    Boundaries,
    Event,
    Known,
    Phase,
    Source,
    data_from,
)
from finrate.physics.roots import bracketed_root

if TYPE_CHECKING:
    from CoolProp.CoolProp import AbstractState, input_pairs

_MOST_BORROWED = 0.25  # of a liquid, by mole


class CoolPropSource(Source):
    parts: Parts | None = None  # if they give the viscosity and conductivity, and not CoolProp
    borrowed_share = 0.0
    error = Error()  # of its liquid, against a second source

    def __init__(self, fluid: "AbstractState") -> None:
        self.library = load()
        self.fluid = fluid
        self.citation = f"CoolProp {self.library.get_global_param_string('version')}"
        self.cautions: dict[str, None] = {}
        self.library.get_global_param_string("warnstring")  # reading clears what went before
        STATE_HOLDERS.add(self)

    def update(
        self, inputs: "input_pairs", first: float, second: float, phase: str = "not_imposed"
    ) -> bool:
        try:
            with suppress(ValueError):  # liquids and IF97 take no phase
                self.fluid.specify_phase(getattr(self.library, f"iphase_{phase}"))
            self.fluid.update(inputs, first, second)
        except FAILURES as error:
            self.failure = f"CoolProp: {str(error).strip()}"
            return False
        return True

    def flash(self, temperature: float, pressure: float, phase: str = "not_imposed") -> bool:
        return self.update(self.library.PT_INPUTS, pressure, temperature, phase)

    def transport_from(self, parts: Parts, shares: list[float]) -> None:
        """Take the viscosity and conductivity from these parts, and say which of them borrow."""
        self.parts = parts
        self.borrowed_share = parts.borrowed_share(shares)
        if parts.twins:
            self.notes += (
                " has parts with no viscosity or conductivity in CoolProp. Each borrows that of a "
                f"like fluid, by corresponding states: {parts.borrowing}.",
            )

    def properties_of(self, state: "AbstractState") -> tuple[float, ...]:
        """Return the four properties of one phase."""
        if self.parts is None:
            return state.rhomass(), state.cpmass(), state.viscosity(), state.conductivity()
        scales = Scales(state.T_reducing(), state.rhomolar_reducing(), state.molar_mass())
        shares = np.array(state.get_mole_fractions())
        transport = self.parts.dense(shares, scales, state.T(), state.rhomolar())
        return state.rhomass(), state.cpmass(), *transport

    def read(self, quality: float) -> tuple[float, ...]:
        fluid = self.fluid
        try:
            found = self.properties_of(fluid)
        except FAILURES as error:
            self.failure = f"CoolProp: {str(error).strip()}"
            return UNKNOWN
        if caution := self.library.get_global_param_string("warnstring").strip():
            self.cautions[caution.rstrip(".")] = None
        return fluid.hmass(), quality, *found

    def warnings(self, side: str, bulk: Extremes, wall: Extremes) -> Findings:
        found = Findings()
        text = f"CoolProp warns of the {side} fluid: {{said}}."
        found.add(bool(self.cautions), Kind.FLUID_DATA, text, side, said="; ".join(self.cautions))
        return found

    def liquid_warnings(self, side: str, where: Mask) -> Findings:
        found = liquid_findings(self.error, side, where)
        found.add(
            where & (self.borrowed_share > _MOST_BORROWED),
            Kind.FLUID_DATA,
            f"CoolProp has no viscosity or conductivity for {{share:fraction}} of the {side} fluid."
            " Borrowed from a like fluid, a liquid's may be out by a third, and more for a large "
            "molecule. Allow more margin, or give a simulator's table as inside.heat_release.",
            f"{side}.fluid",
            share=self.borrowed_share,
        )
        return found


class Liquid(CoolPropSource):
    """An oil or a solution, of which CoolProp knows no vapour."""

    phases = (Phase.LIQUID,)
    pressure_step = 1.3

    def __init__(self, fluid: "AbstractState", code: str, share: float | None) -> None:
        super().__init__(fluid)
        self.code = code
        self.unfit = why_unfit(code, share or 0.0)
        self.error = OF_OTHER_LIQUIDS.get(code, Error())
        self.liquid_doubt = in_symbols(self.error)
        self.span = fluid.Tmin(), fluid.Tmax()
        self.has_vapour_pressure = self.update(self.library.QT_INPUTS, 0, self.span[1] - 1e-6)
        self.aqueous = share is not None or self._is_a_brine()
        self.extent = data_from(*self.span)
        with suppress(*FAILURES):
            cold = fluid.trivial_keyed_output(self.library.iT_freeze)
            if self.span[0] < cold < self.span[1]:
                self.extent = data_from(cold, self.span[1], Event.FREEZES)

    def liquid_warnings(self, side: str, where: Mask) -> Findings:
        found = liquid_findings(self.error, side, where, self.code)
        found.add(
            bool(self.unfit),
            Kind.FLUID_DATA_WRONG,
            "{why}. Use a name that `finrate fluids` lists, or give the fluid's properties.",
            f"{side}.fluid",
            why=self.unfit,
        )
        return found

    def _is_a_brine(self) -> bool:
        """Return whether a ready-mixed liquid is mostly water, as its conductivity shows."""
        *_, specific_heat, _, conductivity = self.state(self.span[1] - 1, 1e7, Phase.LIQUID)
        return specific_heat > 2400 and conductivity > 0.4

    @property
    def known(self) -> Known:
        boiling = self.has_vapour_pressure or self.aqueous
        return ALL_KNOWN._replace(liquid_from=self.span[0], boiling=boiling)

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        """Return the bubble and dew points.

        A solution with no vapour pressure of its own is taken to boil as its water does.
        """

        def excess(temperature: Real) -> Real:
            found = self.update(self.library.QT_INPUTS, 0, float(temperature))
            return float(np.log(max(self.fluid.p() if found else 0.0, 1e-3) / pressure))

        low = self.span[0]
        high = self.span[1] - 1e-6
        if self.aqueous and not self.has_vapour_pressure:
            return Boundaries(water.boiling_point(pressure), NEVER_HOT)
        boils = excess(high) > 0
        return Boundaries(bracketed_root(excess, low, high) if boils else NEVER_HOT, NEVER_HOT)

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        return self.read(0.0) if self.flash(temperature, pressure) else UNKNOWN


class Pure(CoolPropSource):
    """Or air, which CoolProp treats as one fluid."""

    critical_pressure: float
    known = ALL_KNOWN

    def __init__(self, fluid: "AbstractState") -> None:
        super().__init__(fluid)
        self.molar_mass = fluid.molar_mass()
        self.critical_pressure = fluid.p_critical()
        self.extent = data_from(fluid.Tmin(), fluid.Tmax(), Event.FREEZES)
        self.critical_density = fluid.rhomass_critical()
        self.name = "Water" if fluid.backend_name() == "IF97Backend" else fluid.name()
        self.composition = ((self.name, 1.0),)
        self.error = OF_PURE_LIQUIDS.get(self.name, Error())
        if has_no_transport_data(self.name):
            self.transport_from(Parts([self.name]), [1.0])
            self.liquid_doubt = "μ and k are borrowed"
        self.liquid_doubt = in_symbols(self.error) or self.liquid_doubt

    def warnings(self, side: str, bulk: Extremes, wall: Extremes) -> Findings:
        found = super().warnings(side, bulk, wall)
        if error := OF_VAPOURS.get(self.name):
            found.add(
                True,
                Kind.FLUID_DATA_OFF,
                f"against a second source, the {side} vapour's {{what}}. That matters only where "
                "it is superheated.",
                f"{side}.fluid",
                what=in_words(Error(conductivity=error)),
            )
        return found

    def _merged(self, pressure: float) -> Boundaries:
        """Liquid gives way to vapour where the density is the critical one."""
        fluid = self.fluid
        library = self.library
        density = fluid.rhomass_critical()
        critical = fluid.T_critical()

        def excess(temperature: Real) -> Real:
            found = self.update(library.DmassT_INPUTS, density, float(temperature), "gas")
            return float(fluid.p() - pressure) if found else 0.0

        meet = bracketed_root(excess, critical, 9 * critical) if excess(critical) < 0 else critical
        return Boundaries(meet, meet, 1.0)

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        if pressure < self.fluid.trivial_keyed_output(self.library.iP_triple):
            return Boundaries(0.0, 0.0)
        ends = [
            (self.fluid.T(), self.fluid.hmass())
            for quality in (0, 1)
            if pressure < 0.9995 * self.critical_pressure
            and self.update(self.library.PQ_INPUTS, pressure, quality)
        ]
        if len(ends) == 2 and ends[0][0] <= ends[1][0] + 1e-6 and ends[0][1] < ends[1][1] - 1:
            return Boundaries(ends[0][0], max(ends)[0])
        if pressure < 0.9 * self.critical_pressure:
            text = "the fluid's saturation state at {p:pressure} is not known ({why})."
            raise Refusal(text, p=pressure, why=self.failure)
        return self._merged(pressure)

    def saturation_pressure(self, temperature: float) -> float:
        return self.fluid.p() if self.update(self.library.QT_INPUTS, 1, temperature) else np.nan

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        merged = pressure >= 0.9995 * self.critical_pressure
        own = "liquid" if phase is Phase.LIQUID else "gas"
        for imposed in ("not_imposed", "supercritical") if merged else (own, "not_imposed"):
            if self.flash(temperature, pressure, imposed):
                return self.read(float(phase is Phase.VAPOUR))
        return UNKNOWN


def _open(name: str) -> Source:
    library = load()
    backend, fluid = library.extract_backend(name)
    parts, shares = library.extract_fractions(fluid)
    state = library.AbstractState("HEOS" if backend == "?" else backend, "&".join(parts))
    solutions = library.get_global_param_string("incompressible_list_solution").split(",")
    is_solution = backend == "INCOMP" and parts[0] in solutions
    if is_solution != bool(shares) and shares != [1.0]:
        raise ValueError("a solution needs its share, and a pure fluid has none")
    if is_solution:
        try:
            state.set_mass_fractions(shares)
        except FAILURES:  # each solution has its one basis
            state.set_volu_fractions(shares)
    if backend == "INCOMP":
        return Liquid(state, parts[0], shares[0] if is_solution else None)
    return Pure(state)


def open_coolprop(name: str, key: str) -> Source:
    try:
        return _open(name)
    except FAILURES as error:
        text = "'{name}' is not a fluid that CoolProp can open ({why}). See `finrate fluids`."
        raise Refusal(text, key, name=name, why=str(error).strip()[:120]) from None
