# Streamlines in three dimensions
data: volume.avid
map: {position: P3, velocity: R1}
display:
  R1: {as: [streamline, color]}
