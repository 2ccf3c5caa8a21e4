extends: ../bundle.yaml
tube: {wall_thickness: 2.77 mm}
bundle: {rows: 6, passes: 6, required_outlet_temperature: 40 C}
inside: {fluid: CO2, temperature: 115 C, pressure: 90 bara, mass_flow: 9.5 kg/s}
