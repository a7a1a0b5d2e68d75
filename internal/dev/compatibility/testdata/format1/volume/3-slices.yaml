# Slices
data: volume.avid
map: {position: P3, density: R1}
display:
  R1: {as: slices, scale: log, range: [0.001, 8]}
