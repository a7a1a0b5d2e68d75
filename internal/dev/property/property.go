// Package property runs property tests on the same cases every time. The test flag -rapid.seed picks others.
package property

import (
	"flag"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// Check tries a property on so many cases. It sets rapid's flags, so its tests cannot be parallel.
func Check(t *testing.T, cases int, holds func(*rapid.T)) {
	t.Helper()
	if testing.Short() {
		cases *= 5 // rapid would run a fifth, too few to reach the rare kinds
	}
	settings := map[string]string{"rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true"}
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		settings["rapid.seed"] = "1"
	}
	for name, value := range settings {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, holds)
}
