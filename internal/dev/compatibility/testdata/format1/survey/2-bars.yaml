# A category against a value makes bars
data: survey.avid
map:
  habitat: PX
  biomass: {to: PY, composite: mean}
