# An economiser. Edit it, then run: finrate rate FILE
# To find the coldest feed water that keeps the tubes 10 K above the acid dew point:
# finrate solve FILE --for inside.temperature --target bundle.acid_margin=10K
title: Economiser
units: SI
tube: {material: CS, root_diameter: 50.8 mm, wall_thickness: 3.4 mm, finned_length: 3 m}
fins:
  height: 19 mm
  thickness: 1.2 mm
  density: 197 /m
  segment_width: 4 mm       # for serrated fins; leave out both segment keys for solid ones
  segment_height: 13 mm
bundle:
  rows: 10
  tubes_per_row: 14
  passes: 20
  layout: staggered         # or inline
  transverse_pitch: 114 mm
  required_duty: 1900 kW
outside:
  fluid: flue gas
  composition: {N2: 74 %, CO2: 12 %, H2O: 11 %, O2: 3 %, SO3: 5 ppm}
  composition_basis: mole
  temperature: 320 C
  mass_flow: 12 kg/s
  fouling: 0.0004 m2K/W
inside: {fluid: water, temperature: 140 C, pressure: 40 barg, mass_flow: 36 t/h}
method: {conductivity: by-temperature}
