# How to read files like 'tags.csv'. Use it with --rig.

columns:
  # 1. Two streams, or one stream in a bath? Write none in the lines not needed.
  #    Two streams: name both inlets and both outlets. Air on a coil is a stream.
  #    One stream in a bath: name its inlet, its outlet and the bath. A bath is
  #    at one temperature all along the tube. For steam, change the word bath to
  #    steam_temperature or steam_pressure.
  #    Plain inlet, outlet and flow are those inside the tube. If the streams are
  #    hot_ and cold_, the line inside: says which is in the tube.
  inlet: 'TT-101 [C]'
  outlet: 'TT-102 [C]'
  outside_inlet: none
  outside_outlet: none
  bath: 'TT-103 [C]'

  # 2. Whose is each flow? Write none for a stream with no meter. In place of a
  #    flow you may name collected and time; gross, tare and time, if the tank
  #    does not start empty; or for `finrate runs` the duty.
  flow: 'FT-101 [L/min]'
  outside_flow: none

  # 3. In which units? Write each column above as in 'T1 [C]' or '#3 [L/min]'.
  #    For a reading that is no column, write none, and add a last line such as
  #    values: [bath=80 C]

# 4. Which fluid is inside the tube, and which is outside? Write water, air,
#    30% ethylene glycol, any name that a case takes, or the header of a column
#    of such names. Write none for a bath. For a fluid with no name, write none,
#    and add specific_heat: and density: with units, or their outside_ forms.
fluid: 30% ethylene glycol
outside_fluid: none

# 5. How do two streams meet? Write none for a bath. For cross, add rows: and
#    passes:. If a column says it for each run, write none, and add a line such
#    as labels: [C=counter, P=parallel]
arrangement: none
