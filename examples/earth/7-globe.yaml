# A globe, which a GIF spins
data: earth.avid
theme: dark
show: sea
map: {lon: PX, lat: PY, month: S1, anomaly: R1}
display:
  PXY: {projection: globe, centre: [245, 15], land: "#c9c2ae"}
  R1: {colormap: RdYlBu_r, range: [-3, 3]}
at: {month: 12}
camera: {turntable: 72}
