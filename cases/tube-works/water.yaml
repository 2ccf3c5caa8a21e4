# A day's tubes, tested with water inside. The readings are made up, from known bonds.
title: Bond test of a batch, by water
units: SI
limit: 0.0001 m2K/W
reference: {name: REF, case: plain.yaml, runs: water.csv, select: serial=REF}
specimens:
  - {case: lined.yaml, runs: water.csv, group: serial}
