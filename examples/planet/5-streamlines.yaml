# Streamlines, in the dark theme
data: planet.avid
theme: dark
map: {lon: PX, lat: PY, month: T, wind: R1}
display:
  PXY: {coastlines: false}
  R1: {as: [streamline, color]}
