# Round the pole
data: earth.avid
show: air
map: {lon: PX, lat: PY, height: R1}
display:
  PXY: {projection: north}
  PY: {range: [25, 90]}
  R1: {as: [bands, contour], colormap: RdYlBu_r, label: Height of 500 hPa (dam)}
