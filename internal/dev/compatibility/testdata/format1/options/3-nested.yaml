# Three levels: a world of two variables holds worlds of two more, which hold images of the last two.
data: options.avid
title: Value of a butterfly spread (synthetic)
map: {spot: PX, expiry: PY, value: R1}
display:
  R1: {as: bands, levels: [0, 2, 4, 6, 8, 10, 12, 15]}
worlds:
  - {axes: [rate, dividend], grid: 2}
  - {axes: [strike, volatility], grid: 3}
size: 1000x620
