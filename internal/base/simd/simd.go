// Package simd says which vector instructions the assembly kernels may use.
package simd

// Set is a family of instructions. Each includes those before it.
type Set int

// The families that there are kernels for.
const (
	None   Set = iota
	AVX2       // with BMI1, BMI2 and POPCNT
	AVX512     // F, BW, DQ, VL, VBMI and VBMI2: Ice Lake and Zen 4 onwards, which do not slow down for it
)

func (s Set) String() string { return [...]string{"portable", "AVX2", "AVX-512"}[s] }

// Use is the best that the processor has. It is None with the build tag purego, and off amd64.
// GODEBUG=cpu.avx512f=off or cpu.avx2=off lowers it. Only tests change it, through Each.
var Use = detect()

// Each calls test with Use at each family that the processor has, in turn. No kernel may be running.
func Each(test func(Set)) {
	best := Use
	defer func() { Use = best }()
	for Use = None; Use <= best; Use++ {
		test(Use)
	}
}
