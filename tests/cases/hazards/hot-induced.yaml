extends: ../bundle.yaml
inside: {fluid: Therminol 66, temperature: 250 C, pressure: 10 barg, mass_flow: 9 kg/s}
fans: {count: 2, draft: induced}
