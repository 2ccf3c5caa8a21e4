extends: ../bundle.yaml
tube: {material: aluminium 1060, root_diameter: 27 mm, wall_thickness: null}
liner: {material: CS, outside_diameter: 25.4 mm, wall_thickness: 2.11 mm}
fins: {attachment: extruded}
inside: {fluid: Therminol 66, temperature: 340 C, pressure: 10 barg, mass_flow: 16 kg/s, fouling: 0.00035 m2K/W}
