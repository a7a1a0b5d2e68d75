# A world map, centred on the Pacific
data: earth.avid
title: A synthetic El Niño
show: sea
map: {lon: PX, lat: PY, month: T, anomaly: R1}
display:
  PXY: {projection: robinson, centre: [200, 0], land: "#e4e1da"}
  R1:
    as: bands
    levels: [-3, -2.5, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5, 3]
    colormap: RdBu_r
    label: Sea surface temperature anomaly (°C)
at: {month: 12}
size: 900x580
