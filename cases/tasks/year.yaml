# The cooler of a data sheet, with the flows that `finrate rate` derives from that sheet.
extends: ../parts/embedded-tube.yaml
title: Cooling-water cooler
tube: {finned_length: 9 m}
bundle: {rows: 4, tubes_per_row: 44, passes: 4, required_outlet_temperature: 50 C}
outside: {temperature: 35 C, face_velocity: 3 m/s}
inside: {fluid: water, temperature: 70 C, mass_flow: 15 kg/s, pressure: 3 barg, fouling: 0.00018 m2K/W}
fans: {count: 2}
