package textfile

import "testing"

func TestDecode(t *testing.T) {
	for _, raw := range []string{"hö\n", "\ufeffhö\r\n", "h\xf6\r", "\xff\xfeh\x00\xf6\x00\n\x00", "\x00h\x00\xf6\x00\n"} {
		if got, err := Decode("f", []byte(raw), ""); err != nil || string(got) != "hö\n" {
			t.Errorf("%q: got %q, %v", raw, got, err)
		}
	}
	if _, err := Decode("f", []byte("h\xf6"), "utf-8"); err == nil {
		t.Error("text that is not UTF-8 passes as UTF-8")
	}
}
