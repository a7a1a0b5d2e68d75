package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"time"

	"github.com/avid/avid/internal/read"
	"github.com/avid/avid/internal/read/source"
)

func init() { register("tables/csv", csvAgainstPandas) }

const csvRows = 1_000_000

// csvAgainstPandas loads a table of mixed columns, and one of numbers at full precision.
func csvAgainstPandas(b *bench) error {
	random := rand.New(rand.NewPCG(1, 2))
	mixed, precise := []byte("time,station,count,x,y,v\n"), []byte("x,y,v\n")
	for i := range csvRows {
		mixed = time.Unix(1.6e9+60*int64(i), 0).UTC().AppendFormat(mixed, time.DateTime)
		mixed = fmt.Appendf(mixed, ",site %d,%d,%.4f,%.4f,%.2f\n", random.IntN(200), random.IntN(1000), 360*random.Float64(), 90*random.Float64(), random.NormFloat64())
		precise = fmt.Appendf(precise, "%.17g,%.17g,%.17g\n", random.Float64(), random.Float64(), random.NormFloat64())
	}
	for _, c := range []struct {
		name, columns string
		text          []byte
		dates         []string
	}{{"mixed.csv", "a time, a label and four numbers", mixed, []string{"time"}}, {"precise.csv", "three numbers of 17 digits", precise, []string{}}} {
		if err := b.write(c.name, c.text); err != nil {
			return err
		}
		err := b.compare(row{work: "CSV, a million rows of " + c.columns, peer: "pandas `read_csv`", target: 1},
			timed(func() error { return loadTable(filepath.Join(b.scratch, c.name), len(c.dates)) }), b.peer("tables.py", "read_csv", c.name, c.dates))
		if err != nil {
			return err
		}
	}
	return nil
}

// loadTable checks that it was given what the peer is: every row, and only so many columns of text.
func loadTable(path string, texts int) error {
	file, err := read.Open(path, source.Options{})
	if err != nil {
		return err
	}
	for _, c := range file.Table.Columns {
		if c.Labels != nil {
			texts--
		}
	}
	if file.Table.Rows != csvRows || texts != 0 {
		return fmt.Errorf("%s was misread", path)
	}
	return nil
}
