# After figure 2 of the n-Vision paper: 27 volumes sample a function of six variables.
data: options.avid
title: Value of a butterfly spread (synthetic)
map: {spot: PX, volatility: PY, expiry: PZ, value: R1}
display:
  R1: {range: [0, 15]}
worlds: {axes: [rate, strike, dividend], grid: 3}
size: 1200x780
