extends: ../bundle.yaml
bundle: {tubes_per_row: 30, passes: 1, required_outlet_temperature: 50 C}
outside: {temperature: -20 C}
inside: {heat_release: {table: steam-and-co2.csv}, temperature: 105 C, pressure: 1.9 bara, mass_flow: 3.2 kg/s}
