# Tracks on Mercator's projection
data: earth.avid
show: tracks
map: {lon: PX, lat: PY, speed: R1, step: {join: true}}
display:
  PXY: {projection: mercator, land: true, borders: true}
  R1: {colormap: plasma_r}
