package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// avx512 makes the cases of 64 cells at once, one to a byte, and packs the lists with VPCOMPRESSB.
// It branches only when a word has more than sixteen cuts along one axis.
type avx512 struct {
	places  VecVirtual    // the bytes 0 to 63
	bits    [8]VecVirtual // each bit of a case, in every byte
	weights [4]VecVirtual // the table of 256 bytes
	nothing VecVirtual
	corners VecVirtual // sums, in eight lanes
	start   VecVirtual // the spot of the word's first sample, in every lane
	cases   VecVirtual
}

func newAVX512() lister {
	counting := make([]byte, 64)
	for i := range counting {
		counting[i] = byte(i)
	}
	s := &avx512{places: ZMM(), nothing: ZMM(), corners: ZMM(), start: ZMM(), cases: ZMM()}
	VMOVDQU64(table("places", counting), s.places)
	VPXORQ(s.nothing, s.nothing, s.nothing)
	VPXORQ(s.corners, s.corners, s.corners)
	for i := range s.bits {
		bit := GP32()
		MOVL(U32(1<<i), bit)
		s.bits[i] = ZMM()
		VPBROADCASTB(bit, s.bits[i])
	}
	weights := pointer("weights")
	for i := range s.weights {
		s.weights[i] = ZMM()
		VMOVDQU64(weights.Offset(64*i), s.weights[i])
	}
	return s
}

func maskOf(from Op) OpmaskVirtual {
	k := K()
	KMOVQ(from, k)
	return k
}

func (s *avx512) begin(start GPVirtual) {
	VPBROADCASTD(start.As32(), s.start)
	VPXORQ(s.cases, s.cases, s.cases)
}

func (s *avx512) addRow(row int, _ Mem, near, far GPVirtual) {
	VPADDB(s.bits[2*row], s.cases, maskOf(near), s.cases)
	VPADDB(s.bits[2*row+1], s.cases, maskOf(far), s.cases)
}

func (s *avx512) listSpots(list string, set GPVirtual) {
	length := address(Return("n" + list))
	packed, dst := ZMM(), pointer(list).Idx(copyOf(length), 4)
	VPCOMPRESSB_Z(s.places, maskOf(set), packed)
	POPCNTQ(set, set)
	ADDQ(set, length)
	for quarter := range 4 {
		spots := ZMM()
		VPMOVZXBD(packed.AsX(), spots)
		VPADDD(s.start, spots, spots)
		VMOVDQU32(spots, dst.Offset(64*quarter))
		if quarter == 0 {
			CMPQ(set, U8(16))
			JLE(LabelRef("listed_" + list))
		}
		if quarter < 3 {
			VALIGND(U8(4), packed, packed, packed)
		}
	}
	Label("listed_" + list)
}

func (s *avx512) listCases(dst Mem, cells GPVirtual) (ambiguous GPVirtual) {
	chosen, packed := maskOf(cells), ZMM()
	VPCOMPRESSB_Z(s.cases, chosen, packed)
	VMOVDQU8(packed, dst)

	low, high, k := ZMM(), ZMM(), K()
	for i, half := range []VecVirtual{low, high} {
		VMOVDQA64(s.cases, half)
		VPERMI2B_Z(s.weights[2*i+1], s.weights[2*i], chosen, half)
	}
	VPMOVB2M(s.cases, k)
	VMOVDQU8(high, k, low)
	VPMOVB2M(low, k) // the top bit of a weight marks an ambiguous case
	VPANDNQ(low, s.bits[7], low)
	VPSADBW(s.nothing, low, low)
	VPADDQ(low, s.corners, s.corners)
	ambiguous = GP64()
	KMOVQ(k, ambiguous)
	return ambiguous
}

func (s *avx512) finish() { Store(sumLanes(s.corners), Return("corners")) }

func sumLanes(v VecVirtual) GPVirtual {
	for _, lanes := range []uint8{4, 2, 1} {
		turned := ZMM()
		VALIGNQ(U8(lanes), v, v, turned)
		VPADDQ(turned, v, v)
	}
	sum := GP64()
	VMOVQ(v.AsX(), sum)
	return sum
}
