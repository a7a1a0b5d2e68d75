# Boxes keep one scale over all frames
data: forest.avid
map: {year: T, group: S1, genus: S2, species: S3, timber: R1, growth: R2}
at: {year: 2000}
display:
  S1: {as: box}
