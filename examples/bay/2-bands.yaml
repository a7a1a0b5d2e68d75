# Bands and labelled contours, traced across the triangles
data: bay.avid
title: The depth of a synthetic bay
map:
  position: PXY
  depth: {to: R1, as: [bands, contour]}
