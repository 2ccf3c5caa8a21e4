extends: ../bundle.yaml
outside: {temperature: 9.2 C}
inside: {composition: {C1: 96.87 %, C3: 2.93 %, H2O: 0.2 %}, temperature: 60 C, pressure: 26.4 bara, mass_flow: 1.5 kg/s}
