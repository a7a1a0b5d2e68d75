//go:build ignore

// This program writes the synthetic table of the recipes: three species of bird, weighed over eight years.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
)

var species = []struct {
	name       string
	wing, mass float64
	gain       float64 // of mass, in a year
}{{"Finch", 82, 22, 0.3}, {"Lark", 104, 35, 0}, {"Pipit", 90, 28, -0.2}}

func main() {
	random := rand.New(rand.NewPCG(1, 3))
	text := "year,species,wing,mass\n,,mm,g\n"
	for year := 2015; year <= 2022; year++ {
		for range 60 {
			s := species[random.IntN(len(species))]
			size := random.NormFloat64()
			mass := s.mass + s.gain*float64(year-2019) + 1.8*size + 1.2*random.NormFloat64()
			text += fmt.Sprintf("%d,%s,%.1f,%.1f\n", year, s.name, s.wing+3*size, mass)
		}
	}
	if err := os.WriteFile("synthetic-birds.csv", []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}
