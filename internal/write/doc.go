// Package write names the group of encoders, one package for each kind of file. It has no code.
//
// An encoder takes what is already decided, and an io.Writer: an image for png, a scene for svg, a series
// of scenes for movie (which drives gif, png and mp4), pieces of a surface for mesh, and contours for
// geojson. It opens no output and knows no display; package export does both. Each streams, so its memory
// follows a frame or a piece, and not the whole file.
//
// Take a GIF of 240 frames. movie asks for a few scenes ahead, and has each drawn and encoded in
// parallel. gif maps a frame to the one palette that all share, and keeps only the rectangle that changed.
// The frames are written in order, and their images are used again for later ones.
package write
