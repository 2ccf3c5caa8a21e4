# A whole air-cooled bundle. Edit it, then run: finrate rate FILE, or finrate design FILE
# Any value may have an uncertainty, as in 0.001 ± 30 % or 30 to 40.
title: Water cooler
units: US

tube:
  material: aluminum-3003
  root_diameter: 1.08 in
  finned_length: 24 ft
fins: {diameter: 2.25 in, thickness: 0.016 in, density: 10 /in}
liner: {material: carbon-steel, outside_diameter: 1 in, wall_thickness: 14 BWG}
bond: {resistance: 0.0001 hr ft2 F/Btu}

bundle:
  rows: 4
  tubes_per_row: 56
  passes: 4
  layout: staggered           # or inline
  transverse_pitch: 2.5 in    # longitudinal_pitch is equilateral unless given
  required_outlet_temperature: 150 F   # or required_duty; optional, for the overdesign

outside:
  temperature: 95 F           # the ambient, at the inlet
  face_velocity: 470 ft/min   # or mass_flow, or bundle.air_outlet_temperature
  elevation: 0 ft             # or pressure
  correlation: briggs-young   # or esdu, or ganguli
  allowed_pressure_drop: 0.6 inH2O

inside:
  fluid: water                # or steam, 30% ethylene glycol, a CoolProp name, or:
  # properties:
  #   density: SG 0.85
  #   specific_heat: 0.5 Btu/lb F
  #   viscosity: {100 F: 35 cSt, 210 F: 5.5 cSt}
  #   conductivity: 0.075 Btu/hr ft F
  temperature: 180 F          # at the inlet
  mass_flow: 200000 lb/hr     # or volume_flow; leave it out if duty and outlet are given
  pressure: 50 psia
  fouling: 0.001 hr ft2 F/Btu
  allowed_pressure_drop: 10 psi

fans: {count: 2, draft: forced, coldest_temperature: 10 F}
