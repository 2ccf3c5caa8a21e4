extends: ../bundle.yaml
bundle: {required_outlet_temperature: 50 C}
inside: {fluid: water, temperature: 85 C, pressure: 5 barg, mass_flow: 12 kg/s}
fans: {count: 2, coldest_temperature: -30 C}
