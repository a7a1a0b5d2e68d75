# A million points, counted in each pixel
data: survey.avid
map: {x: PX, y: PY}
display:
  TWO: {composite: count}
