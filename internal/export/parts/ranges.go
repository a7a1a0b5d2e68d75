package parts

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gofrs/flock"

	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// ranges is the result of the range pass.
type ranges struct {
	Fingerprint string
	Inputs      []stamp
	Views       []map[string]transforms.Extent // by display atom
}

const rangesName = "ranges"

func (o Output) readRanges() (r ranges, err error) {
	err = o.load(rangesName, &r)
	return r, err
}

// Survey gives the display its ranges: those in the folder if they are current, and else new ones, which
// it leaves there. Of processes that start together, one reads the data and the others wait for it.
func (j *Job) Survey(ctx context.Context) error {
	if j.adopt() {
		return nil
	}
	// The lock only saves work. Where a file system has none, all write the same ranges.
	lock := flock.New(j.file("ranges.lock"), flock.SetPermissions(0o666))
	if locked, _ := lock.TryLockContext(ctx, 100*time.Millisecond); locked {
		defer func() { _ = lock.Unlock() }() // it ends with the process anyway
	}
	if j.adopt() {
		return nil
	}
	if err := j.target.Survey(ctx, j.display); err != nil {
		return err
	}
	r := ranges{Fingerprint: j.fingerprint, Inputs: j.inputs}
	for _, v := range j.display.Views() {
		extents := map[string]transforms.Extent{}
		for atom, extent := range v.Surveyed() {
			if _, err := json.Marshal(extent); err == nil { // one that has overflowed is left for each part to find
				extents[atom.String()] = extent
			}
		}
		r.Views = append(r.Views, extents)
	}
	return j.store(ctx, rangesName, r)
}

// adopt gives the display the ranges in the folder, if they are current.
func (j *Job) adopt() bool {
	r, err := j.readRanges()
	views := j.display.Views()
	if err != nil || r.Fingerprint != j.fingerprint || len(r.Views) != len(views) {
		return false
	}
	for i, v := range views {
		extents := transforms.Extents{}
		for name, extent := range r.Views[i] {
			if atom, ok := mapping.ParseAtom(name); ok {
				extents[atom] = extent
			}
		}
		v.Assume(extents)
	}
	return true
}
