package diag

import "strings"

// Nearest returns the known name that name most likely misspells, or "" if none is close.
func Nearest(name string, known []string) string {
	const longest = 200 // beyond this it is no typing slip, and the comparison is quadratic
	typed := []rune(strings.ToLower(name))
	if len(typed) > longest {
		return ""
	}
	best := ""
	least := len(typed)/3 + 2
	for _, k := range known {
		other := []rune(strings.ToLower(k))
		if len(other) > longest {
			continue
		}
		d := distance(typed, other)
		if d < least && d < max(len(typed), len(other)) {
			best = k
			least = d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours between a and b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
