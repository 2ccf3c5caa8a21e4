extends: ../bundle.yaml
inside: {fluid: CO2, temperature: 110 C, pressure: 90 bara, mass_flow: 7 kg/s}
