# A whole air-cooled bundle. Edit it, then run: finrate rate FILE, or finrate design FILE
# Any value may have an uncertainty, as in 0.001 ± 30 % or 30 to 40.
title: Water cooler
units: SI

tube:
  material: aluminium-3003
  root_diameter: 27.4 mm
  finned_length: 6 m
fins: {diameter: 57 mm, thickness: 0.4 mm, density: 394 /m}
liner: {material: carbon-steel, outside_diameter: 25.4 mm, wall_thickness: 2.1 mm}
bond: {resistance: 0.00002 m2K/W}

bundle:
  rows: 4
  tubes_per_row: 40
  passes: 4
  layout: staggered           # or inline
  transverse_pitch: 63.5 mm   # longitudinal_pitch is equilateral unless given
  required_outlet_temperature: 65 C    # or required_duty; optional, for the overdesign

outside:
  temperature: 35 C           # the ambient, at the inlet
  face_velocity: 2.4 m/s      # or mass_flow, or bundle.air_outlet_temperature
  elevation: 0 m              # or pressure
  correlation: briggs-young   # or esdu, or ganguli
  allowed_pressure_drop: 150 Pa

inside:
  fluid: water                # or steam, 30% ethylene glycol, a CoolProp name, or:
  # properties:
  #   density: 850 kg/m3
  #   specific_heat: 2100 J/kg K
  #   viscosity: {40 C: 32 cSt, 100 C: 5.4 cSt}
  #   conductivity: 0.13 W/m K
  temperature: 80 C           # at the inlet
  mass_flow: 15 kg/s          # or volume_flow; leave it out if duty and outlet are given
  pressure: 350 kPa
  fouling: 0.00018 m2K/W
  allowed_pressure_drop: 70 kPa

fans: {count: 2, draft: forced, coldest_temperature: -10 C}
