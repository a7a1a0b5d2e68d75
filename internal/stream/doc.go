// Package stream is how passes over samples use several cores and little memory.
//
// It has four tools. [For] is a parallel loop over stretches of an index. Staged allocation counts the output
// in parallel, turns the counts into offsets ([Offsets], [PrefixSum]), allocates once and fills in parallel.
// [Ordered] produces items in parallel, a few ahead, and consumes them in order. A [Window] slides over the
// rows or planes of something too large to hold, and each of its steps is a [Slab].
//
// Take an isosurface of a file. A Window reads some planes, which overlap the last slab so that no cell is
// lost. For counts the vertices and triangles of each part of the slab, a prefix sum says where each part's
// go, and For fills them in, with no lock and no append. The next slab reuses the memory.
//
// Below it, reduce has the rules of reduction, topology the cells of meshes, meshaxis their tie to an object,
// and loan the reuse of a reader's memory.
//
// Work is cut up by index, never by the number of workers, so results do not depend on scheduling.
// Every function returns only after its goroutines have ended, and a panic in one of them is raised
// again in the caller.
package stream
