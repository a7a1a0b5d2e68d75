# A conic, with arrows that turn with it
data: earth.avid
show: [air, flow]
map: {lon: PX, lat: PY, height: R1, wind: R2}
display:
  PXY: {projection: lambert, range: [[-122, -72], [22, 56]], borders: true}
  R1: {as: bands, colormap: Spectral_r}
