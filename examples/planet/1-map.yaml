# A map, which a GIF animates
data: planet.avid
title: A synthetic climate
map: {lon: PX, lat: PY, month: T, temperature: R1, wind: R2}
display:
  PXY: {coastlines: false}
  R1: {colormap: RdYlBu_r}
at: {month: 7}
