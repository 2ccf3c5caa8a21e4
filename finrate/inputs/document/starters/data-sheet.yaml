# As on a vendor's data sheet: a duty and four temperatures, and no flows.
# Edit it, then run: finrate rate FILE --uncertainty --report sheet.html
title: Glycol cooler, as offered
units: US
tube: {material: aluminum-3003, root_diameter: 1.08 in, finned_length: 30 ft}
fins: {diameter: 2.25 in, thickness: 0.016 in, density: 10 fpi}
liner: {material: CS, outside_diameter: 1 in, wall_thickness: 14 BWG}
bond: {resistance: 0.0001 hr ft2 F/Btu}
bundle:
  rows: 4
  tubes_per_row: 48
  passes: 3
  tubes_per_pass: equal
  transverse_pitch: 2.5 in
  required_duty: 7.5 MMBtu/hr
  required_outlet_temperature: 150 F
  air_outlet_temperature: 137 F
outside: {temperature: 95 F, elevation: 500 ft, allowed_pressure_drop: 0.6 inH2O}
inside:
  fluid: 40% ethylene glycol by volume
  temperature: 185 F
  pressure: 45 psig
  fouling: 0.001 hr ft2 F/Btu
  nozzle_diameter: 6 in
  allowed_pressure_drop: 10 psi
fans: {count: 2, diameter: 9 ft, coldest_temperature: -10 F}
