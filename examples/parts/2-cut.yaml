# A flow, cut open and capped
data: parts.avid
show: [elbow]
where: position.z < 0.05
map: {position: P3, velocity: R1}
display:
  R1: {as: [bands, contour], label: speed (m/s)}
camera: {elevation: 45}
