"""Steps of a working: formula, numbers put in, result."""

import re
from itertools import pairwise

import numpy as np

from finrate.numeric import Real
from finrate.reports.render.blocks import Step
from finrate.units.quantities import QUANTITIES, System, data_unit, shown_unit
from finrate.units.wording import figures, measure

# These keep the unit that they have in the results, and formulas show it.
_AS_SHOWN = ("air_pressure_drop", "power", "fan_flow")


_TOKEN = re.compile(r"( ?)([^\W\d²][^\W²]*|[\d.]+|.)")
_FUNCTIONS = ("ln", "tanh", "√")


class Steps(list[Step]):
    """Each formula is written once, and its numbers are put in by their symbols.

    They go in in the data units, which agree with each other. Of an array, one `run` is taken.
    """

    def __init__(self, system: System, run: int = 0) -> None:
        super().__init__()
        self.system, self.run = system, run
        self.symbols: dict[str, tuple[float, str]] = {}

    def _own(self, value: Real) -> float:
        return float(np.asarray(value)[self.run] if np.ndim(value) else value)

    def _unit(self, quantity: str) -> str:
        return QUANTITIES[quantity].data[self.system == "SI"]

    def let(self, quantity: str = "number", /, **values: Real | None) -> None:
        self.symbols |= {s: (self._own(v), quantity) for s, v in values.items() if v is not None}

    def let_fluid(self, density: Real, specific_heat: Real, viscosity: Real, k: Real) -> None:
        self.let("density", ρ=density)
        self.let("viscosity", μ=viscosity)
        self.let("conductivity", k=k)
        self.let(Pr=specific_heat * viscosity / k)

    def number(self, value: Real, quantity: str = "number") -> str:
        converted = data_unit(quantity, self.system).from_si(self._own(value))
        text = figures(converted, 5, trim=True)
        return f"({text})" if converted < 0 else text

    def measure(self, value: Real, quantity: str) -> str:
        if quantity in _AS_SHOWN:
            return measure(self._own(value), quantity, self.system, 5, trim=True)
        label = self._unit(quantity)
        return f"{self.number(value, quantity).strip('()')} {label}".rstrip()

    def at(self, symbols: str) -> str:
        """In place of the numbers, where the formula is no plain sum."""
        values = (f"{each} = {self.number(*self.symbols[each])}" for each in symbols.split())
        return f"that at {', '.join(values)}"

    def _numbers(self, formula: str, quantity: str) -> str:
        """Up to its first comma, with × for a product. A formula in words has none."""
        tokens = _TOKEN.findall(formula.partition(", ")[0])
        names = [each for _, each in tokens if each[0].isalpha() and each not in (*_FUNCTIONS, "π")]
        if len(tokens) == 1 or not all(each in self.symbols for each in names):
            return ""
        with_units = {quantity, *(self.symbols[each][1] for each in names)} & set(_AS_SHOWN)
        text, after_a_factor = "", False
        for (space, token), (_, following) in pairwise([*tokens, ("", "")]):
            opens = token in ("(", *_FUNCTIONS) or (token == "|" and text.count("|") % 2 == 0)
            is_factor = token[0].isalpha() or token[0].isdecimal()
            if with_units and "/" in (token, text[-1:]):
                space = " "  # to tell a division from a unit's own slash
            text += " × " if after_a_factor and (opens or is_factor) else space
            after_a_factor = not opens and (is_factor or token in ")|²")
            if token in names:
                token = (self.measure if with_units else self.number)(*self.symbols[token])
                raised = " " in token and following in ("²", "^")
                token = f"({token})" if raised or token[0] == "-" else token
            text += token
        return text

    def add(
        self,
        title: str,
        equation: str,
        value: Real,
        quantity: str = "number",
        source: str = "",
        numbers: str | None = None,
    ) -> None:
        """The equation's symbol then stands for this value."""
        symbol, _, formula = equation.partition(" = ")
        numbers = self._numbers(formula, quantity) if numbers is None else numbers
        result, unit = self.measure(value, quantity), self._unit(quantity)
        if quantity not in _AS_SHOWN and unit != shown_unit(quantity, self.system).label:
            # A result keeps the unit that it has in the tables, and its numbers say theirs.
            result = measure(self._own(value), quantity, self.system, 5, trim=True)
            numbers = numbers and (numbers if numbers.startswith("that") else f"({numbers}) {unit}")
        self.append(Step(title, source, symbol, [*filter(None, (formula, numbers, result))]))
        self.let(quantity, **{symbol: value})

    def multiplied(self, equation: str, multiplier: Real) -> str:
        self.let(multiplier=multiplier)
        return equation if multiplier == 1 else equation.replace(" = ", " = multiplier (", 1) + ")"
