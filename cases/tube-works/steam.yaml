# A day's tubes, tested with steam inside. The readings are made up, from known bonds.
title: Bond test of a batch, by steam
units: SI
limit: 0.0001 m2K/W
reference: {name: REF, case: plain.yaml, runs: steam.csv, select: serial=REF}
specimens:
  - {case: lined.yaml, runs: steam.csv, group: serial}
