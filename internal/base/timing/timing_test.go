package timing

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestStagesShareTheTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var clock Clock
		ctx, endWrite := Begin(clock.Attach(t.Context()), Write)
		time.Sleep(time.Second)
		drawing, endGeometry := Begin(ctx, Geometry)
		time.Sleep(2 * time.Second)
		_, endRead := Begin(drawing, Read)
		_, endRaster := Begin(ctx, Raster)
		time.Sleep(8 * time.Second)
		endRead()
		endRaster()
		endGeometry()
		_, endLate := Begin(drawing, Ranges) // by work that outlives its stage
		endWrite()
		time.Sleep(16 * time.Second)
		endLate()
		time.Sleep(time.Hour)
		want := [stages]time.Duration{Write: time.Second, Geometry: 2 * time.Second, Read: 4 * time.Second, Raster: 4 * time.Second, Ranges: 16 * time.Second}
		if got := clock.Spent(); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}
