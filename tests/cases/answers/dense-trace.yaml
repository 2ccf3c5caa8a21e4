extends: ../bundle.yaml
inside: {composition: {CO2: 99.99 %, N2: 0.01 %}, temperature: 110 C, pressure: 90 bara, mass_flow: 7 kg/s}
