// Package examples holds the examples that the command has built in. All their data is synthetic.
package examples

import "embed"

// Files has a folder for each example, with its declarations, its data and one or more mappings.
//
//go:embed */*.avid */*.yaml */*.json */*.csv */*.vtu */*.vtk
var Files embed.FS
