# Equal areas, with another projection in an inset
data: earth.avid
show: sea
map: {lon: PX, lat: PY, month: T, anomaly: R1}
display:
  PXY: {projection: equalearth, land: true}
  R1: {colormap: RdBu_r, range: [-3, 3]}
at: {month: 12}
views:
  - {}
  - inset: [0.6, 0.35, 0.4, 0.65]
    display:
      PXY: {projection: albers, range: [[-75, -15], [32, 62]]}
