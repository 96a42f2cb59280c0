package formats_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prizecut/prizecut/formats"
)

func TestCountsPastTheLimits(t *testing.T) {
	const vertices, side = "more vertices than the limit of 2000000", "rows or columns than the limit of 15000"
	list := strings.Repeat("0,", 2_000_000) + "0"
	row := list[:2*15_000+1]
	nested := func(depth int) string {
		return `{"durations": [[0]], "extra": ` + strings.Repeat("[", depth-1) + strings.Repeat("]", depth-1) + "}"
	}
	for _, c := range [][2]string{
		{`{"vertices": [` + list + `]}`, vertices},
		{`{"data": {"stations": [` + list + `]}}`, vertices},
		{`{"features": [` + list + `]}`, vertices},
		{`{"vertices": [` + list[2:] + `]}`, "a vertex is 0"},
		{"9 1\n" + strings.Repeat("0 0 0\n", 2_000_001), vertices},
		{`{"matrix": [[` + row + `]]}`, side},
		{`{"durations": [` + strings.ReplaceAll(row, "0", "[]") + `]}`, side},
		{`{"durations": [[` + row[2:] + `]]}`, "not square"},
		{"[\n" + strings.Repeat("[", 17<<20), "in:2: the JSON is nested deeper"},
		{nested(101), "deeper than the limit of 100"},
	} {
		if _, err := formats.Read(strings.NewReader(c[0]), "in", formats.Options{}); !strings.Contains(fmt.Sprint(err), c[1]) {
			t.Errorf("%.30s: got %v, want %q", c[0], err, c[1])
		}
	}
	same(t, read(t, nested(100)).Spec.Size(), 1)
}

// endless is a stream that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestInputPastTheSizeLimit(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	path := filepath.Join(t.TempDir(), "sparse")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, 512<<20+1); err != nil {
		t.Fatal(err)
	}
	_, fromFile := formats.ReadFile(path, formats.Options{})
	_, fromStream := formats.Read(endless{}, "in", formats.Options{})
	for _, err := range []error{fromFile, fromStream} {
		if !strings.Contains(fmt.Sprint(err), "larger than the limit of 512 MiB") {
			t.Errorf("got %v", err)
		}
	}
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestLongStreamIsReadWhole(t *testing.T) {
	stream := io.MultiReader(strings.NewReader(`{"name": "long",`+strings.Repeat(" ", 17<<20)), strings.NewReader(`"matrix": [[0]]}`))
	f, err := formats.Read(stream, "in", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	same(t, f.Spec.Name, "long")
	same(t, f.Spec.Matrix, [][]float64{{0}})
}
