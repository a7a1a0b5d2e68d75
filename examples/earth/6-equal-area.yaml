# Equal areas, with a second projection as an inset
data: earth.avid
show: sea
map: {lon: PX, lat: PY, month: T, anomaly: R1}
display:
  PXY: {projection: equalearth, land: true}
  R1: {colormap: RdBu_r, range: [-3, 3]}
views:
  - {}
  - inset: [0.6, 0.25, 0.4, 0.75]
    display:
      PXY: {projection: azimuthal, centre: [-40, 90]}
      PY: {range: [30, 90]}
