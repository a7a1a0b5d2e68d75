# A value on an axis makes curves
data: planet.avid
map:
  lat: PX
  month: R1
  temperature: {to: PY, composite: mean}
