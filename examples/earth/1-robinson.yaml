# A world map, centred on the Pacific
data: earth.avid
title: A synthetic El Niño
show: sea
map: {lon: PX, lat: PY, month: T, anomaly: R1}
display:
  PXY: {projection: robinson, centre: [200, 0], land: "#e4e1da"}
  R1:
    as: bands
    range: [-3, 3]
    levels: 25
    colormap: RdBu_r
    label: Sea surface temperature anomaly (°C)
at: {month: 12}
size: 900x580
