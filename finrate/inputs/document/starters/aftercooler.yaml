# A compressor's aftercooler. Edit it, then run: finrate rate FILE
title: Aftercooler
units: SI

tube: {material: CS, root_diameter: 25.4 mm, wall_thickness: 14 BWG, finned_length: 4.5 m}
fins: {material: aluminium-1060, attachment: embedded, diameter: 57 mm, thickness: 0.4 mm, density: 394 /m}
bond: {resistance: 0.00003 m2K/W}
bundle: {rows: 4, tubes_per_row: 26, passes: 2, transverse_pitch: 63.5 mm, required_outlet_temperature: 45 C}

outside: {temperature: 30 C, face_velocity: 3 m/s}

inside:
  fluid: air
  humidity: 80 % at 30 C      # as the compressor draws it in; or 12 g/kg, or a dew_point
  temperature: 160 C
  pressure: 8 barg
  mass_flow: 2.15 kg/s        # including its water; Nm3/h and scfm are accepted too
