"""What a rating takes for granted about a case, wherever that changes the answer."""

import numpy as np

from finrate.findings import Findings
from finrate.numeric import anywhere, known
from finrate.physics.model import Case


def network_notes(case: Case) -> Findings:
    tube, notes, multiplied = case.tube, Findings(), Findings()
    other_metal = tube.fins.metal.name != tube.metal.name and tube.fins.attachment != "welded"
    notes.note(
        case.inside is not None and tube.bond is None and bool(tube.liner or other_metal),
        "No bond is given, so the two metals are taken to be in perfect contact.",
    )
    notes.note(
        tube.fins.segments is not None
        and (case.method.convecting_tip or case.method.fin_efficiency != "data-book"),
        "Serrated fins have their own efficiency: method.fin_efficiency and fin_tip are not used.",
    )
    parts = {"outside film": case.outside, "inside film": case.inside, "bond resistance": tube.bond}
    for name, part in parts.items():
        if part:
            by = part.multiplier
            multiplied.note(by != 1, f"the {name} by {{by:number}}", by=by)
    notes.note(multiplied.where, "Multiplied: {what}.", what=multiplied)
    return notes


def bundle_notes(case: Case) -> Findings:
    notes = Findings()
    stream, fans, bank = case.inside and case.inside.stream, case.fans, known(case.bank)
    by = case.tube.friction_multiplier
    notes.note(by != 1, "The inside friction is multiplied by {by:number}.", by=by)
    smooth, bare = case.tube.roughness == 0, stream is not None and stream.nozzle_diameter is None
    notes.note(smooth, f"The inside drop is with a smooth bore{' and no nozzles' * bare}.")
    notes.note(np.logical_not(smooth) & bare, "The inside drop is with no nozzles.")
    by = bank.friction_multiplier
    notes.note(by != 1, "The air's friction is multiplied by {by:number}.", by=by)
    text = "{n:number} plugged tubes are spread evenly over the passes, and are not in the area."
    notes.note(bank.plugged > 0, text, n=bank.plugged)
    if fans:
        notes.note(
            True,
            "Fans: {fan:fraction} efficient, drives {drive:fraction}, and "
            "{allowance:air_pressure_drop} for guards and louvres."
            + " Their number is assumed." * (fans.number is None)
            + " Their diameter is assumed, to cover 40 %." * (fans.diameter is None)
            + " The air flow is from their curve, taken to hold at {density:density}."
            * (fans.curve is not None),
            fan=fans.efficiency,
            drive=fans.drive_efficiency,
            allowance=fans.allowance,
            density=fans.curve_density,
        )
        notes.note(
            fans.throttled & (fans.curve is None),
            "The case's air flow is taken as that of all the fans at full speed.",
        )
        notes.note(
            fans.throttled & (case.outside.film_coefficient is not None),
            "The given outside film is for full air, and goes as the flow to the power 0.68.",
        )
        if fans.running is not None and fans.number is not None:
            one_bundle = not anywhere(bank.bundles > 1)
            notes.note(
                fans.running > 0,
                "Taken as stopped: the {stopped:number} of {all:number} fans nearest the inlet. "
                "Their idle area lowers the outside film, and the fin efficiency and the shares "
                "are those of that film."
                + (" No air passes there" + ", so the duty is a lower bound" * one_bundle + ".")
                * (fans.draft_height is None),
                all=fans.number,
                stopped=fans.number - fans.running,
            )
    return notes
