package transforms

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
)

// hold refuses a frame whose samples, at so many bytes each, would not fit the memory budget.
func hold(samples float64, bytes int) error {
	if samples <= memoryBlock {
		return nil
	}
	return budget.Check(diag.Pos{}, samples*float64(bytes), fmt.Sprintf("one frame, of %.0f samples,", samples),
		"resample its axes, as in --set PX.states=1000 --set PY.states=1000, or map a domain to T or a selector")
}

// holdSources is hold for reading all the samples of some sources, in their own types.
func holdSources(sources []data.Source, shape []int) error {
	sources = slices.DeleteFunc(sources, isInMemory)
	if hold(float64(size(shape)), 8*len(sources)) == nil {
		return nil
	}
	bytes := 0
	for _, source := range sources {
		one, err := source.Read(make([]int, len(shape)), slices.Repeat([]int{1}, len(shape)))
		if err != nil {
			return err
		}
		bytes += int(reflect.TypeOf(one.Native()).Elem().Size())
	}
	return hold(float64(size(shape)), bytes)
}
