extends: ../bundle.yaml
bundle: {passes: 2}
inside: {heat_release: {table: ../answers/naphtha.csv}, temperature: 125 C, pressure: 2.5 bara, mass_flow: 3.5 kg/s}
