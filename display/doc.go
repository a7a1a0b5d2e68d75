// Package display turns the frames of views into pictures, with scales, marks, axes and legends.
//
// It sees only frames. What a layer looks like follows from its places and joins, and from the
// settings of the display atoms; never from the type that it came from.
//
// A [Display] is planned once from a mapping, and does not change. A [State] is all that can: the selected
// states, the size, the cameras and the user's adjustments. Drawing a state gives a [Picture], which can
// be probed, and applying a [Gesture] to one gives the next state.
//
// # Inside
//
// A view is one transforms.View with what has been learnt of it. A stage is a view on its way into one
// picture. Its panels are of one kind, which is chosen when the display is planned: flat, solid, numbers
// or tree, and any but the last may stand in worlds. Each kind encodes, prepares, draws, probes and answers
// gestures behind one interface. Whatever is costly is a node of the graph, and is done again only if its
// inputs change.
//
// Take lon=PX, lat=PY, time=T and tos=R1 as contours. The view is flat. To draw June, its stage reads
// that frame, surveys tos over all times, and encodes: that gives the axes their scales and R1 its levels
// and colours. The layout then finds room for the plot, its labels and its legend. With the size of a pixel
// known, the panels prepare their frames by steps from frame to frame, such as binning. Last they trace
// each layer's contours and make paths of them. For July, the survey and the encoding are found in the
// graph, and only the frame is read and traced. For another theme, nothing is read or traced.
package display
