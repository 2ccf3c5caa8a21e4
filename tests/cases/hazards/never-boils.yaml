extends: ../bundle.yaml
inside: {fluid: Novec 7100, temperature: 95 C, pressure: 1.2 bara, mass_flow: 8 kg/s}
