extends: ../bundle.yaml
bundle: {passes: 1, tubes_per_row: 30}
outside: {allowed_pressure_drop: 180 Pa}
inside: {composition: {H2O: 99.9 %, N2: 0.1 %}, temperature: 115 C, pressure: 1.2 bara, mass_flow: 1 kg/s, allowed_pressure_drop: 10 kPa}
