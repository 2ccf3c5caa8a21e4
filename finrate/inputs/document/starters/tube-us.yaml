# A finrate case. Edit it, then run: finrate rate FILE
# Any value may carry its own unit: 5/8 in, 0.38 mm, 57 W/m2K.
title: Steel-lined tube on hot oil
units: US                     # numbers without a unit are in inches, F, Btu, hr, ft, lb and psi

tube:                         # the metal that carries the fins
  material: aluminum-3003     # see `finrate materials`; conductivity overrides it
  root_diameter: 1.08 in
  # inside_diameter: 1.0 in   # or wall_thickness; needed when there is no liner
  finned_length: 20 ft        # optional

fins:
  diameter: 2.0 in            # or height
  thickness: 0.019 in         # or root_thickness and tip_thickness
  density: 9 /in              # or pitch, or spacing (the clear gap)

liner:                        # optional
  material: carbon-steel
  outside_diameter: 1.0 in
  wall_thickness: 14 BWG      # or inside_diameter

bond:                         # optional; the contact resistance, based on the contact area
  resistance: 0.0007 hr ft2 F/Btu
  # To predict it instead, give the temperature at which contact is lost, or the maker's
  # contact_pressure. This is the data book's temperature for a steel liner in aluminium:
  # release_temperature: 207 F

outside:
  film_coefficient: 8 Btu/hr ft2 F   # for flows, see `finrate new cooler`
  fouling: 0.002 hr ft2 F/Btu        # default 0
  temperature: 100 F                 # optional

inside:                       # optional; without it, only the fins are rated
  film_coefficient: 300 Btu/hr ft2 F
  fouling: 0.001 hr ft2 F/Btu
  temperature: 400 F

method:
  fin_efficiency: data-book   # or bessel, or 2d
  fin_tip: insulated          # or convecting
