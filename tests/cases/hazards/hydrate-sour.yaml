extends: ../bundle.yaml
outside: {temperature: 3.9 C}
inside:
  composition: {C1: 92.88 %, C2: 4.25 %, C3: 1.61 %, N2: 0.43 %, CO2: 0.51 %, H2S: 0.12 %, H2O: 0.2 %}
  temperature: 60 C
  pressure: 16 bara
  mass_flow: 1 kg/s
