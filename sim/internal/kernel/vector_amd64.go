//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func vectorKernels() []Kernel {
	var kernels []Kernel
	if cpu.X86.HasAVX512F && cpu.X86.HasBMI1 {
		kernels = append(kernels, Kernel{"avx512", runAVX512, propagateAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI1 {
		kernels = append(kernels, Kernel{"avx2", runAVX2, propagateAVX2})
	}
	return kernels
}

//go:noescape
func runAVX512(ops []Op, rows []Row)

//go:noescape
func runAVX2(ops []Op, rows []Row)

//go:noescape
func propagateAVX512(graph *Graph, rows []Row, s *Scratch, from, stop uint64) int

//go:noescape
func propagateAVX2(graph *Graph, rows []Row, s *Scratch, from, stop uint64) int
