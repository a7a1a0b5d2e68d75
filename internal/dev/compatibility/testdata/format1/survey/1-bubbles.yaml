# Rows are marks
data: survey.avid
map: {rainfall: PX, biomass: PY, habitat: R1, area: R2, site: R3}
display:
  R2: {as: size}
  R3: {as: label}
