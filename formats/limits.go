package formats

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

// The limits of every reader. Each is checked before the memory that it guards is taken.
const (
	maxInputBytes = 512 << 20
	maxVertices   = 2_000_000
	maxMatrixSide = 15_000
	maxJSONDepth  = 100

	// A longer stream waits in a temporary file until it is known to be within the limit.
	maxBufferedBytes = 16 << 20
)

var errTooLarge = fmt.Errorf("the input is larger than the limit of %d MiB", maxInputBytes>>20)

// checkVertices refuses a count of vertices, stated or found, that is past the limit.
func (f *File) checkVertices(line, n int) error {
	if n <= maxVertices {
		return nil
	}
	return f.refuse(line, "check the count, or split the problem", "there are more vertices than the limit of %d", maxVertices)
}

// checkMatrixSide refuses a count of rows or columns that is past the limit.
func (f *File) checkMatrixSide(line, n int) error {
	if n <= maxMatrixSide {
		return nil
	}
	return f.refuse(line, "give coordinates or a list of edges", "the matrix has more rows or columns than the limit of %d", maxMatrixSide)
}

// readPathLimited is [os.ReadFile] within the limit.
func readPathLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return readLimited(file, maxInputBytes)
}

// readLimited is [io.ReadAll], but gives errTooLarge past limit bytes, and takes little memory to find that out.
func readLimited(r io.Reader, limit int64) ([]byte, error) {
	room := int64(maxBufferedBytes)
	var head bytes.Buffer
	if size, known := regularSize(r); known {
		if size > limit {
			return nil, errTooLarge
		}
		room = max(room, size)
		head.Grow(int(size) + bytes.MinRead)
	}
	room = min(room, limit)
	switch n, err := head.ReadFrom(io.LimitReader(r, room+1)); {
	case err != nil || n <= room:
		return head.Bytes(), err
	case n > limit:
		return nil, errTooLarge
	}
	return spool(head.Bytes(), r, limit)
}

func regularSize(r io.Reader) (size int64, known bool) {
	file, ok := r.(*os.File)
	if !ok {
		return 0, false
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	return info.Size(), true
}

// spool returns head and the rest of a stream, which passes through a temporary file.
func spool(head []byte, rest io.Reader, limit int64) ([]byte, error) {
	file, err := os.CreateTemp("", "prizecut-input-")
	if err != nil {
		return nil, fmt.Errorf("a long stream needs a temporary file: %s", err.Error())
	}
	// Where an open file can be removed, not even a killed process leaves it behind.
	removed := os.Remove(file.Name()) == nil
	defer func() {
		if _ = file.Close(); !removed {
			_ = os.Remove(file.Name())
		}
	}()
	room := limit - int64(len(head))
	n, err := io.Copy(file, io.LimitReader(rest, room+1))
	switch {
	case err != nil:
		return nil, err
	case n > room:
		return nil, errTooLarge
	}
	data := make([]byte, len(head)+int(n))
	_, err = file.ReadAt(data[copy(data, head):], 0)
	return data, err
}
