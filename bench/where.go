package main

import "fmt"

func init() { register("netcdf/where", netcdfWhere) }

// netcdfWhere times the mean of every twentieth time against the mean of all, as whole commands.
func netcdfWhere(b *bench) error {
	if _, err := b.largeNetCDF(); err != nil {
		return err
	}
	mean := []string{"render", "large.avid", "--map", "lon=PX,lat=PY,air=R1", "-o", "mean.png"}
	return b.compare(row{work: fmt.Sprintf("A twentieth of the times of a %d MB NetCDF-4 file", *netcdfMegabytes), peer: "our whole pass", target: 10},
		b.command(append(mean, "--where", "mod(time.dayofyear, 20) == 10")...), b.command(mean...))
}
