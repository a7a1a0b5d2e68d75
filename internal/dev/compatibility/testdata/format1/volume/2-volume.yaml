# Colour on a 3-D grid is a volume
data: volume.avid
map: {position: P3, density: R1}
display:
  R1: {colormap: inferno, range: [0, 2]}
