extends: ../parts/embedded-tube.yaml
title: Heavy oil cooler, in winter
tube: {finned_length: 9 m}
bundle: {rows: 4, tubes_per_row: 40, passes: 1, required_outlet_temperature: 55 C}
outside: {temperature: -10 C, face_velocity: 2.7 m/s}
inside:
  fluid: gear oil
  properties:
    density: 880
    specific_heat: 2000
    viscosity: {-10 C: 5500 cP, 40 C: 190 cP, 100 C: 16 cP}
    conductivity: 0.13
  temperature: 90 C
  mass_flow: 1 kg/s
  minimum_temperature: -12 C
