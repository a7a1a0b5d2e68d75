# The same field as a height
data: planet.avid
map: {lon: PX, lat: PY, month: T, temperature: PZ}
display:
  PXY: {coastlines: false}
