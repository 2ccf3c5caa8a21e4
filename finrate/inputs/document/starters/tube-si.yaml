# A finrate case. Edit it, then run: finrate rate FILE
# Any value may carry its own unit: 5/8 in, 0.38 mm, 57 W/m2K.
title: Steel-lined tube on hot oil
units: SI                     # numbers without a unit are in mm, C, W, m, kg/s and kPa

tube:                         # the metal that carries the fins
  material: aluminium-3003    # see `finrate materials`; conductivity overrides it
  root_diameter: 27.4 mm
  # inside_diameter: 25.4 mm  # or wall_thickness; needed when there is no liner
  finned_length: 6 m          # optional

fins:
  diameter: 51 mm             # or height
  thickness: 0.48 mm          # or root_thickness and tip_thickness
  density: 354 /m             # or pitch, or spacing (the clear gap)

liner:                        # optional
  material: carbon-steel
  outside_diameter: 25.4 mm
  wall_thickness: 2.1 mm      # or inside_diameter

bond:                         # optional; the contact resistance, based on the contact area
  resistance: 0.00012 m2K/W
  # To predict it instead, give the temperature at which contact is lost, or the maker's
  # contact_pressure. This is the data book's temperature for a steel liner in aluminium:
  # release_temperature: 97 C

outside:
  film_coefficient: 45 W/m2K  # for flows, see `finrate new cooler`
  fouling: 0.00035 m2K/W      # default 0
  temperature: 38 C           # optional

inside:                       # optional; without it, only the fins are rated
  film_coefficient: 1700 W/m2K
  fouling: 0.00018 m2K/W
  temperature: 200 C

method:
  fin_efficiency: data-book   # or bessel, or 2d
  fin_tip: insulated          # or convecting
