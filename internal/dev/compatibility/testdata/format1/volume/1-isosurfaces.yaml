# Nested isosurfaces
data: volume.avid
map: {position: P3, density: R1}
display:
  R1: {as: contour, levels: [0.08, 0.5, 3]}
