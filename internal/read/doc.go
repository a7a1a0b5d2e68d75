// Package read opens data files of any format that avid knows, one at a time or many as one.
//
// # The job of the group
//
// The packages under read turn bytes into named numbers that mean what the file says they mean: unpacked,
// NaN where they are missing, with their units, and at their places. What a reader cannot apply, it tells in
// a note. The group knows nothing of types, mappings or pictures; package bind fits what it gives to a type.
//
// Opening a file reads its header and checks it against the file's size. Binary samples stay on disk until
// a box of them is asked for, so cost follows what is shown.
//
// # Nouns
//
// A format ([source.Format]) is a name, a test of a file's first bytes, and a function that opens it. Each
// has a package under format, and a row in formats.go. A foreign format, in foreign.go, is one that we can
// only name.
//
// A file ([source.File]) holds a grid, a table or a tree. A grid is variables over shared dimensions; a table
// is columns of one length; a tree is JSON or geographic features. A variable's samples are a source
// (data.Source), which reads a box: a start and a count along each dimension.
//
// Between the formats and the file lie layers that several formats share:
//
//	block    content, which is bytes that may be compressed, and dense arrays in it
//	chunk    arrays that are stored as separately encoded pieces, behind one cache
//	codec    the decoders of those pieces
//	payload  a header of text, and the samples after it or in the files that it names
//	lattice  a layout: the axes of an array whose dimensions have no names, and their place in the world
//	cf       the CF conventions, for formats whose dimensions and attributes have names
//	cells    the text of a table's cells as numbers, dates and labels
//	columns  what a column's name and values suggest that it is
//	join     many files as one
//
// # An example
//
// Take brain.nii.gz, with 64 × 64 × 30 voxels of int16 at 200 times. [Open] sees gzip's signature, and shows
// the first kilobyte of the content to each format in turn, until nifti knows its header. That reader makes
// three things. A block.Block says where the samples lie in the content. block.Unpack wraps it in the header's
// slope and intercept. A lattice.Layout has an axis for each dimension, with its direction from the header's
// matrix, and fills the file with the dimensions t, z, y and x and the variable value.
//
// No sample has been read. When a display wants the first frame, it asks value for the box that starts at
// (0, 0, 0, 0) and counts (1, 30, 64, 64). The block turns that into one run of bytes, the content decompresses
// as far as the run's end, and the samples come back scaled. The checksum at the stream's end has not been
// reached, and a late note says so.
package read
