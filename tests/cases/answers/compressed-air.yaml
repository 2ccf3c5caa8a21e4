extends: ../bundle.yaml
bundle: {passes: 2}
inside: {fluid: air, temperature: 110 C, pressure: 100 bara, mass_flow: 15 kg/s}
