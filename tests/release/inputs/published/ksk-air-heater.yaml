# A KSk 4-11 bimetal air heater, from the catalogue of its maker, TST (GitHub, Banbarashik/zao-tst.ru).
# The tubes and both pitches are derived from its tables. We assume the root's diameter, the fins'
# thickness, equilateral rows, passes side by side and no bond resistance.
title: KSk 4-11
units: SI
tube: {material: aluminum, root_diameter: 18 mm, finned_length: 1.655 m}
fins: {diameter: 39 mm, thickness: 0.5 mm, pitch: 2.82 mm}
liner: {material: CS, outside_diameter: 16 mm, wall_thickness: 1.5 mm}
bundle: {rows: 4, tubes: 94, passes: 4, flow: side-by-side, transverse_pitch: 41.7 mm}
outside: {temperature: -40 C, mass_flow: 5.544 kg/s}
inside: {fluid: water, temperature: 95 C, pressure: 6 bara, mass_flow: 3.453 kg/s, nozzle_diameter: 53 mm}
