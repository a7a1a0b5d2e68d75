package memo

import (
	"errors"
	"slices"
	"testing"
)

func TestCacheLoadsOnceUntilItIsFull(t *testing.T) {
	var c Cache[int, int]
	var loaded []int
	for _, key := range []int{1, 1, 2, 1, 2, 3, 3, 1} {
		square, err := c.Get(key, 1500, func() (int, int, error) {
			loaded = append(loaded, key)
			return key * key, 1000, nil
		})
		if square != key*key || err != nil {
			t.Errorf("%d gave %d, %v", key, square, err)
		}
	}
	if want := []int{1, 2, 3, 1}; !slices.Equal(loaded, want) {
		t.Errorf("loaded %v, want %v", loaded, want)
	}
}

func TestFailureIsNotKept(t *testing.T) {
	var c Cache[int, int]
	for _, want := range []error{errors.New("first try"), nil} {
		if _, err := c.Get(0, 1, func() (int, int, error) { return 0, 0, want }); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
