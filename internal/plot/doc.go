// Package plot is the group that turns frames into scenes. It sees only layers of samples and the settings
// of display atoms, never a type or a file, and it paints no pixel.
//
// # Deciding, in encode
//
// A form is the figure that a layer's places and joins make: cells, a surface, a block, bars, lines, filled
// shapes or marks. One classifier reads it, on a page and in a box alike. A part sums up one series by its
// form, its size and its spans, and the cast is all the parts of a view. The cast comes from typical frames
// and is made once, so that forms and defaults hold still through an animation.
//
// A channel is a range atom as it is drawn: its scale, levels and colours, and its ways, which are the values
// of `as`. The table in encode/ways.go says of each way what it needs of the samples, what it falls back to,
// which settings it reads, whether it needs the data's extent, its key in the legend and where menus offer it.
// An encoding is the axes, channels and series of a view. Once built it does not change, and all that follows reads it.
//
// # Drawing
//
// Package flat draws up to two axes. A figure is a layer with its contours traced, which outlasts any change
// of size or colour. A canvas collects a plot's items in tiers, so that no area hides a line. Its ground is a
// coarse copy of the fields drawn so far, from which lines take an ink that shows.
//
// Package solid draws three axes. It builds a geometry in the unit cube, which outlasts any move of the
// camera, and puts that in a labelled box. The same builder gives triangles in data coordinates, for files of meshes.
//
// Packages tree and worlds draw selectors that are laid out, or nested as spaces. Packages scale, legend, layout
// and streamline serve all four with ticks, keys, places on the page and evenly spaced lines along a flow.
//
// # An example
//
// Take a frame with one layer of 170 by 180 samples, latitude on PY, longitude on PX and two values, where R1
// has no settings and R2 has as: color. Its places vary along one index axis each, so its form is cells.
// Colour is taken, so R1 gets the next free way on a grid, contour, and a note says so. Both ways need an
// extent, so display surveys both atoms. The encoding gives R2 a colour map, and R1 round levels in ink.
//
// Package flat traces R1's lines into the figure. On the canvas it fills the cells, which also paints the ground,
// and runs the drawer of contours over them. The legend finds the keys of both ways in the table: a bar for R2,
// and the interval for R1.
//
// # To add a way
//
// Name it in package mapping, give it a row in the table, and add its drawer to overGrid or canvas.figure
// in flat and to drawers in solid. Fallbacks, notes, surveys, legends and menus follow from the row.
package plot
