# After figure 1 of the n-Vision paper: a height field whose place sets three more variables.
data: options.avid
title: Value of a butterfly spread (synthetic)
map: {spot: PX, expiry: PY, value: PZ, delta: R1, dividend: S1}
display:
  PZ: {range: [0, 15]}
  R1: {range: [-1, 1], colormap: coolwarm}
camera: {aspect: [1, 1, 0.5], elevation: 28}
worlds: [strike, volatility, rate]
at: {strike: 105, volatility: 10, rate: 9, dividend: 0}
size: 900x700
