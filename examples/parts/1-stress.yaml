# A stressed part, deformed 200 times as much as it is
data: parts.avid
show: [plate]
define: {moved: position + 200 * displacement}
map: {moved: P3, stress: R1}
display:
  P3: {label: [x (cm), y (cm), z (cm)]}
  R1: {as: [color, edges], colormap: YlOrRd, label: von Mises stress (MPa)}
camera: {elevation: 40}
