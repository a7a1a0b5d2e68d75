// Package dev names the group that only tests and generators use. It has no code, and none of it is in the binary.
//
// Four packages are tools for tests: golden compares a picture with one that was looked at, mistakes runs
// fixtures whose expected errors stand on the lines that cause them, property seeds random cases, and
// testfiles finds real data. Three are tests of the whole project: manual runs the examples of the docs,
// compatibility holds the API, the flags and stored files to their listings, and imports holds the table of
// groups. avogen, a module of its own, writes the assembly kernels.
//
// Take a new flag. compatibility fails until its listing has the flag, and from then on fails if the flag
// goes. The example that the manual gains is run by manual, in a folder of synthetic files.
package dev
