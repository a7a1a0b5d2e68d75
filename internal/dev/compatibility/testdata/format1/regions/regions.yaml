# Four objects in one frame, as in the paper
data: regions.avid
title: A synthetic image, with its regions, boundaries and histograms
map:
  location: PXY
  brightness: PZ
  region: R1
  frequency: PX
display:
  R1: {scale: category}
  PZ: {range: [-90, 150]}  # room under the image, for the floor to show
