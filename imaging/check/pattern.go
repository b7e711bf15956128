package check

import "math/bits"

type pattern [128]byte

func patternOf(look Look) *pattern {
	if look.Version != lookVersion || len(look.Pattern) != len(pattern{}) {
		return nil
	}

	return (*pattern)(look.Pattern)
}

func (p *pattern) likeness(other *pattern) float64 {
	differing := 0
	for i := range p {
		differing += bits.OnesCount8(p[i] ^ other[i])
	}

	return max(0, 100-float64(differing))
}
