# From far away; a drag turns it
data: earth.avid
show: flow
map: {lon: PX, lat: PY, wind: R1}
display:
  PXY: {projection: orthographic, centre: [-40, 40], land: true}
  R1: {as: [streamline, color], colormap: plasma}
