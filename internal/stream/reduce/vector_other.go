//go:build !amd64 || purego

package reduce

import "github.com/avid/avid/data"

func vectorFold[T data.Number]([]T, *[lanes]float64) (present, done int) { return 0, 0 }

func vectorZip[T data.Number]([]T, []float64, float64) (gaps bool, done int) { return false, 0 }

func vectorMark[T data.Number]([]T, []float64, float64) (done int) { return 0 }

func vectorBin[T data.Number]([]T, []int32, EvenBins) (met Interval, done int) { return Nothing, 0 }
