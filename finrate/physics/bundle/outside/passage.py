"""A bank of finned tubes as the air sees it."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Mask, Real
from finrate.physics.model import Bank, Tube
from finrate.physics.tube.geometry import tube_areas

_DEEP_BANK = 20  # rows, where none are given


class Cell(NamedTuple):
    diameter: Real  # d_e = 4V/A, of the void and the whole surface
    flux: Real  # that in the transverse gap, over that in the narrowest
    surface: Real  # A/A_t, where A_t is the transverse gap's area
    diagonal: Real  # A_d/A_t, of both diagonal gaps


class Passage(NamedTuple):
    root_diameter: Real
    spacing: Real  # the mean clear gap between fins
    height: Real
    thickness: Real
    area_ratio: Real  # outside over bare, with the fin tips
    transverse_pitch: Real
    longitudinal_pitch: Real
    diagonal_pitch: Real
    open_fraction: Real  # least flow area over face area
    diagonal_is_narrowest: Mask
    staggered: bool
    serrated: bool
    welded: bool
    rows: int
    heating: Real = 1.0  # the gas's absolute temperature over the fins'

    @property
    def diameter_ratio(self) -> Real:
        return 1 + 2 * self.height / self.root_diameter

    @property
    def cell(self) -> Cell:
        """For one fin pitch of one tube."""
        d = self.root_diameter
        pitch = self.spacing + self.thickness
        across = self.transverse_pitch
        blocked = d * pitch + 2 * self.height * self.thickness
        surface = self.area_ratio * np.pi * d * pitch
        free = across * pitch - blocked
        metal = np.pi / 4 * d**2 * (pitch + (self.diameter_ratio**2 - 1) * self.thickness)
        return Cell(
            diameter=4 * (across * self.longitudinal_pitch * pitch - metal) / surface,
            flux=self.open_fraction * across * pitch / free,
            surface=surface / free,
            diagonal=2 * (self.diagonal_pitch * pitch - blocked) / free,
        )

    def beyond(self, covers_inline: bool, covers_serrated: bool) -> str:
        """Return, as a clause, what of this bank a correlation was not made for."""
        if not (self.staggered or covers_inline):
            return "the layout is in-line, and the correlation covers staggered banks only"
        if self.serrated and not covers_serrated:
            return "the fins are serrated, and the correlation covers solid ones only"
        return ""

    @property
    def is_boiler_bank(self) -> bool:
        """Such as ESCOA's and Weierman's correlations are worth showing for."""
        return self.serrated or self.welded or not self.staggered

    @property
    def measures(self) -> dict[str, Real]:
        """By the names that the correlations' ranges use."""
        return {
            "root diameter": self.root_diameter,
            "number of rows": self.rows,
            "fin height": self.height,
            "fin thickness": self.thickness,
            "fin pitch": self.spacing + self.thickness,
            "fin density": 1 / (self.spacing + self.thickness),
            "transverse pitch": self.transverse_pitch,
            "fin spacing over height": self.spacing / self.height,
            "transverse over longitudinal pitch": self.transverse_pitch / self.longitudinal_pitch,
            "transverse over diagonal pitch": self.transverse_pitch / self.diagonal_pitch,
            "longitudinal pitch over root diameter": self.longitudinal_pitch / self.root_diameter,
            "outside over bare area": self.area_ratio,
            "fin over root diameter": self.diameter_ratio,
        }


def passage(tube: Tube, bank: Bank) -> Passage:
    fins = tube.fins
    across = bank.transverse_pitch
    blocked = tube.root_diameter + 2 * tube.fin_height * fins.thickness * fins.density
    diagonal_pitch = np.hypot(across / 2, bank.longitudinal_pitch)
    transverse = across - blocked
    diagonal = 2 * (diagonal_pitch - blocked) if bank.staggered and bank.rows != 1 else np.inf
    areas = tube_areas(tube, convecting_tip=True)
    return Passage(
        root_diameter=tube.root_diameter,
        spacing=1 / fins.density - fins.thickness,
        height=tube.fin_height,
        thickness=fins.thickness,
        area_ratio=areas.outside / areas.bare,
        transverse_pitch=across,
        longitudinal_pitch=bank.longitudinal_pitch,
        diagonal_pitch=diagonal_pitch,
        open_fraction=np.minimum(transverse, diagonal) / across,
        diagonal_is_narrowest=diagonal < transverse,
        staggered=bank.staggered,
        serrated=fins.segments is not None,
        welded=fins.attachment == "welded",
        rows=bank.rows or _DEEP_BANK,
    )
