# A condenser. Edit it, then run: finrate rate FILE --plot profile.png
title: Condenser
units: SI

tube: {material: CS, root_diameter: 25.4 mm, wall_thickness: 14 BWG, finned_length: 6 m}
fins: {material: aluminium-1060, attachment: embedded, diameter: 57 mm, thickness: 0.4 mm, density: 394 /m}
bond: {resistance: 0.00003 m2K/W}
bundle:
  rows: 4
  tubes_per_row: 40
  tubes_per_pass: [140, 20]   # or passes
  transverse_pitch: 63.5 mm
  # All the vapour must condense, unless there is a required_outlet_temperature or an allowed_vapour.

outside: {temperature: 30 C, face_velocity: 3 m/s}

inside:
  fluid: steam                # or propane, ammonia, R134a; or any name, with one of these keys:
  # composition: {nC5: 30 %, nC6: 40 %, nC7: 30 %}
  # heat_release: {table: curve.csv}
  #   Its columns: Temperature [C], Enthalpy [kJ/kg], Vapour mass fraction; and for each of vapour and
  #   liquid, as in Vapour density [kg/m3]: density, specific heat, viscosity and conductivity.
  pressure: 3 barg
  temperature: 180 C          # or quality: 1, for saturated vapour
  mass_flow: 6000 kg/h
  fouling: 0.00009 m2K/W
