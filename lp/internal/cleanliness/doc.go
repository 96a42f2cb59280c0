// Package cleanliness tests that foreign code frees what it allocates and prints nothing.
// It needs cgo and glibc 2.33 or later, and the test is skipped elsewhere.
package cleanliness
