// Package compatibility holds the tests of two promises: a program written against a release keeps
// working, and so does a stored .avid or YAML file.
package compatibility
