extends: ../bundle.yaml
bundle: {required_outlet_temperature: 55 C}
inside: {fluid: water, temperature: 85 C, pressure: 5 barg, mass_flow: 20 kg/s}
