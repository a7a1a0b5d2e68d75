# Selectors laid out as a tree; write a .gif to see it grow
data: forest.avid
title: A synthetic forest
map: {year: T, group: S1, genus: S2, species: S3, timber: R1, growth: R2}
at: {year: 2020}
display:
  S1: {as: treemap}
