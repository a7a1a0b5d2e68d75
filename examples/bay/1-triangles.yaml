# A model on triangles: values at the nodes, under the cells' edges
data: bay.avid
title: The tide in a synthetic bay
map:
  position: PXY
  tide: {to: R1, as: [color, edges]}
