# A selector as panels
data: planet.avid
map: {lon: PX, lat: PY, month: S1, temperature: R1}
display:
  PXY: {coastlines: false}
  S1: {as: panels, states: [1, 4, 7, 10]}
  R1: {colormap: magma}
