// Package imports holds the test that keeps the groups of packages to the table in docs/architecture.md.
package imports
