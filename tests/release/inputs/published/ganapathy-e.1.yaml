# V. Ganapathy's boiler example E.1, a superheater, as public code quotes it. The gas's density is
# ours, and bears only on the pressure drop.
title: Ganapathy's example E.1
units: SI
tube: {conductivity: 34.89, root_diameter: 50.8, inside_diameter: 44, finned_length: 3.1 m}
fins: {height: 12.7, thickness: 1.52, density: 78.7, attachment: welded}
bundle: {rows: 6, tubes_per_row: 18, passes: 6, layout: inline, transverse_pitch: 101.6}
outside:
  fluid: flue gas
  temperature: 550
  mass_flow: 100 t/h
  fouling: 0.000172
  properties: {density: 0.441, specific_heat: 1153.5, viscosity: 0.03528 cP, conductivity: 0.05443}
inside:
  fluid: steam
  temperature: 265
  pressure: 4804
  mass_flow: 25 t/h
  fouling: 0.000172
  film_coefficient: 2000
