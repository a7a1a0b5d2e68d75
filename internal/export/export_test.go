package export

import "testing"

func TestWhichNamesAreSequences(t *testing.T) {
	for path, third := range map[string]string{
		"f%d.png": "f3.png", "f%04d.png": "f0003.png", "%02dx.svg": "03x.svg", "f%010d.png": "f0000000003.png",
		"50%done %d.png": "50%done 3.png", "5%/f%d_a.png": "5%/f3_a.png",
		"run 50%done.png": "", "9%dégagé.png": "", "my%20data.png": "", "%d0%bf.png": "", "100%.png": "", "f%d/a.png": "", "f%d.gif": "",
	} {
		target, err := NewTarget(path)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if target.isSequence() {
			got = target.pathOf(3)
		}
		if got != third {
			t.Errorf("frame 3 of %s is %q, not %q", path, got, third)
		}
	}
}
