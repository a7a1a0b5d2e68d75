// Package load names the group that makes data objects. It has no code.
//
// An object is a type with a lazy column of samples, a field, for each of its scalars and domains. There is
// one package for each place that samples come from: bind takes them from an open file, formula computes
// them, and govalue copies a Go program's own values. subset gives the part of one that a condition keeps.
// What follows cannot tell which it was. None of them
// knows the mapping, so one object serves every display of it.
//
// Take `DATA sea (time -> (lat -> (lon -> tos))) FROM "sea.nc"`. bind finds the variable tos, and matches
// each domain to one of its dimensions. It gives each array an axis, and the scalar a field whose source
// is the reader's own, so no sample of tos is read. `DATA celsius (…) = tos - 273.15` then makes a field over
// the same axes. When a frame asks it for one time, it asks tos for that box alone, and subtracts.
package load
