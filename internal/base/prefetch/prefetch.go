// Package prefetch asks the processor to start loading memory that is about to be used.
//
// A large run waits for memory more than it computes: every frame touches some twenty
// nodes that are not in the cache. Asking for all of them first overlaps those waits.
// A hint cannot fault, and changes no result.
package prefetch

import "unsafe"

// Value asks for *p.
func Value[T any](p *T) { lines(unsafe.Pointer(p), unsafe.Sizeof(*p)) }

// Behind asks for the first bytes of what the interface value in *p points to. I must be an interface type.
func Behind[I any](p *I, bytes uintptr) {
	lines((*[2]unsafe.Pointer)(unsafe.Pointer(p))[1], bytes)
}

// From asks for count values in a row, of which *first is the first.
func From[T any](first *T, count int) {
	lines(unsafe.Pointer(first), uintptr(count)*unsafe.Sizeof(*first))
}

// Slice asks for the elements of s.
func Slice[T any](s []T) {
	if len(s) > 0 {
		From(&s[0], len(s))
	}
}
