# Streamlines, in the dark theme
data: planet.avid
theme: dark
map: {lon: PX, lat: PY, month: T, wind: R1}
display:
  R1: {as: [streamline, color]}
