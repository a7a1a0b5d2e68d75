// Package base names the group of small packages that know nothing of data objects or pictures. It has no code.
// They import nothing of avid's but each other, so every other group may use them.
//
// Some hold facts about the world: calendar has dates, units has units of measure, geom has vectors and
// hulls, geo has map projections, and earth has the coastlines. Some keep the process in order: budget shares out memory, timing tells where the time went,
// simd says which instructions the kernels may use, and atomicfile writes an output whole or not at all.
// Two remember results: dataflow is the graph of a display's stages, and memo is a small bounded cache.
// The rest serve what users give: compressed unpacks it, textfile makes it UTF-8, syntax cuts it into tokens,
// natural sorts its labels, request accounts for what it asks, and diag carries a mistake as a place, a cause
// and a remedy. sealed hides an internal value inside a public type.
//
// Take the line `TYPE profile (z -> hieght)` in a file saved on Windows. textfile drops its byte-order mark
// and carriage returns, and syntax gives each token a diag.Pos. The checker finds no atom of that name, and
// returns a diag.Error with the position and the nearest name. Only the command turns that into text, with
// the line and a caret under it; the page shows the same value beside its controls.
package base
