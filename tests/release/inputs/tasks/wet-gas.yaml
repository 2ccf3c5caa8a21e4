extends: ../parts/embedded-tube.yaml
title: Compressor aftercooler, wet natural gas
tube: {finned_length: 9 m}
bundle: {rows: 5, tubes_per_row: 48, passes: 2, required_outlet_temperature: 50 C}
outside: {temperature: 35 C, face_velocity: 3 m/s}
inside:
  composition: {C1: 90.9 %, C2: 6 %, C3: 3 %, H2O: 0.1 %}
  temperature: 115 C
  pressure: 60 barg
  mass_flow: 14 kg/s
  fouling: 0.00018 m2K/W
fans: {count: 2}
