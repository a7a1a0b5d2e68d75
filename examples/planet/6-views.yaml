# A second view, as an inset
data: planet.avid
map: {lon: PX, lat: PY, month: T, temperature: R1}
display:
  PXY: {coastlines: false}
views:
  - {}
  - inset: [0.55, 0.5, 0.45, 0.5]
    display:
      PXY: {range: [[-120, -40], [20, 65]]}
      R1: {as: [color, contour]}
