//go:build !amd64 || purego

package formula

func vectorise(all []kernel, fill func([]float64, float64)) ([]kernel, func([]float64, float64)) {
	return all, fill
}
