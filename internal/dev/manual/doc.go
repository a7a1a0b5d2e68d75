// Package manual holds the tests that run the examples of the README and of docs/.
//
// A page's fenced blocks run in order, in a folder with synthetic files under the names that the pages use.
//
//	sh             each avid command must succeed
//	LANGUAGE NAME  is saved as the file NAME, for the commands
//	avid           must be explained, and its files must bind
//	yaml           must render; "yaml over=FILE" adds it to that file
//	go             is compiled after testdata/prelude.go, and run
//
// The pictures of the recipes must be those that their commands make. The flag -update rewrites them.
package manual
