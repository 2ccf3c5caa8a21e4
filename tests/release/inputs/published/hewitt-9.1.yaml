# Hewitt, Shires and Bott, Process Heat Transfer, example 9.1.
title: Hewitt's example 9.1
units: SI
tube: {conductivity: 60, root_diameter: 25.4, inside_diameter: 18.6, finned_length: 3 m}
fins: {conductivity: 206, diameter: 57.2, thickness: 0.406, spacing: 1.903}
bundle: {rows: 4, tubes_per_row: 20, passes: 4, transverse_pitch: 60.33, longitudinal_pitch: 52.07}
outside: {temperature: 15, mass_flow: 21.55}
inside: {fluid: water, temperature: 40, mass_flow: 5, pressure: 3 bara}
