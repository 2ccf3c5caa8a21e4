# A coil that cools humid air. Edit it, then run: finrate rate FILE
title: Chilled-water coil
units: SI

tube: {material: CS, root_diameter: 25.4 mm, wall_thickness: 14 BWG, finned_length: 2 m}
fins: {material: aluminium-1060, attachment: embedded, diameter: 57 mm, thickness: 0.4 mm, density: 394 /m}
bond: {resistance: 0.00003 m2K/W}
bundle: {rows: 6, tubes_per_row: 16, passes: 6, transverse_pitch: 63.5 mm, required_duty: 150 kW}

outside:
  temperature: 30 C
  humidity: 60 %              # or 16 g/kg, or a dew_point, or a wet_bulb
  face_velocity: 2.5 m/s      # or volume_flow

inside: {fluid: water, temperature: 7 C, pressure: 4 bara, mass_flow: 6 kg/s}
