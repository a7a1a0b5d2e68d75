// Package transforms turns data objects into frames by the display algorithm of Hibbard and Dyer,
// "Automated Display of Geometric Data Types" (1991).
//
// The paper rewrites an object's type until it fits the display, and rewrites the data at each step.
// Here a step rewrites only the type and a description of the data. [Derive] prints the steps.
// [View.Frame] then makes what one frame shows in a single pass, which reads no more than that frame needs.
//
// # Planning, which reads nothing
//
// A site is one occurrence of an atom in the type, as a scalar or as an array's domain. A slot is one
// component of a site, and so one column of numbers: a REAL has one slot and a REAL3D three. The slot
// knows its display atom, and once it is bound, its data.
//
// A term is the type on its way to the display's. With it go its pieces. A piece describes one value of
// the transformed object: over which arrays it ranges, which slots place it, and which slot gives it to
// which range. The basic transforms of the paper's appendix A edit the pieces as they edit the term.
//
// Before the transforms come the rewrites, which add sites for what is derived: a part of a date, the bins
// of a domain, and count. A derived domain has no axis of its own. It groups the states of the one within it.
//
// A gauge belongs to one display atom. It brings all the slots that are mapped there into common terms:
// one unit, one calendar, one list of categories, one set of states.
//
// # Making a frame
//
// A strand is the pieces that share their places, run on the data at the selected states. It has an index,
// which is a box of samples and the way from each to the data's axes, and a series for each coordinate and
// value. Selecting, sorting and resampling change the index, and still read no value. A track is one
// edge of that box as the type sees it, and says whether neighbours along it are joined.
//
// A strand is combined first if a coordinate has a rule, or if its samples share bins. Samples then meet
// where they agree in every key: on a lattice if each key has a row of states, and else in listed groups.
//
// A draft is a [Layer] that has its places, as a grid, paths or marks. To fill it, a value that comes
// alone to each place is left as a view of the data. The others are pooled: each block of samples is read
// once, and goes to the tally of its range's rule.
//
// # An example
//
// Take (time -> (lat -> (lon -> tos))) under lon=PX, time=T, tos=R1. It has four sites of one slot each.
// Innermost first, tos makes a piece that gives its slot to R1. The array over lon encloses the piece and
// places it on X. The array over lat encloses it and places nothing, which is all that permute and
// composite_scalar come to. The array over time makes it depend on T. The term is now (T -> (PX -> R1)).
//
// For one frame, the strand's index is 1 time by all latitudes by all longitudes. Its places vary along
// lon alone, so the draft is a line of cells, and every latitude ends at each. One pass over that one
// map pools them into their means.
package transforms
