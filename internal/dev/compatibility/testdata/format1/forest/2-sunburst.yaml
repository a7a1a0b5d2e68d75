# With no range for colour, each branch has its own
data: forest.avid
map: {year: T, group: S1, genus: S2, species: S3, timber: R1}
display:
  S1: {as: sunburst}
