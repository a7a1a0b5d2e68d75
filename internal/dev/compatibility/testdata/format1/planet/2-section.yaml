# An unmapped domain is averaged
data: planet.avid
map: {month: PX, lat: PY, temperature: R1}
display:
  R1: {as: [bands, contour], colormap: RdYlBu_r}
