// Package render names the group that turns a scene into pixels, in pure Go. It has no code.
//
// raster draws a scene's items in order: paths, marks, cells, triangles and text. It hands a scene.World,
// the one item that has depth, to raster3d. pixel has the arithmetic on whole pixels that they and the
// encoders share. Nothing here knows of data, scales or layout, which were settled when the scene was built.
//
// Large work is cut into bands of rows or, in depth, into tiles. No pixel depends on where the cuts fall,
// so a picture is the same on any number of cores. fogleman/gg fills the outlines of glyphs into masks, which
// are kept between frames. All other drawing is ours.
//
// Take an isosurface in its labelled box. raster strokes the far walls, and meets the World. raster3d
// projects the vertices once through the camera's scene.Lens, and sorts the triangles into the tiles that
// they touch. Each tile finds its nearest triangles and shades them. raster then presses the labels on top.
package render
