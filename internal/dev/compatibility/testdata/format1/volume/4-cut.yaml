# One component on a selector
data: volume.avid
map: {position.x: PX, position.z: PY, position.y: S1, density: R1}
display:
  R1: {as: [color, contour], colormap: Blues, levels: [0.1, 1, 4]}
at: {position.y: 0}
