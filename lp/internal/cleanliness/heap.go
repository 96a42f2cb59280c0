//go:build (clp || lpsolve) && cgo

package cleanliness

/*
#include <stdio.h>
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#include <malloc.h>
static long long allocated(void) { struct mallinfo2 m = mallinfo2(); return m.uordblks + m.hblkhd; }
#else
static long long allocated(void) { return -1; }
#endif
*/
import "C"

// allocated returns the bytes in use on the C heap, or −1 if they cannot be counted.
func allocated() int { return int(C.allocated()) }

func flushStreams() { C.fflush(nil) }
