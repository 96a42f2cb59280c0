package formats_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/prizecut/prizecut/formats"
	"github.com/prizecut/prizecut/problem"
)

func read(t *testing.T, text string) *formats.File {
	t.Helper()
	f, err := formats.Read(strings.NewReader(text), "dir/sample.txt", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func instance(t *testing.T, f *formats.File) *problem.Instance {
	t.Helper()
	in, err := f.Instance()
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// refusal is a text that Read or Instance must refuse, at a line and with a phrase in the message.
type refusal struct {
	text   string
	line   int
	phrase string
}

func checkRefusals(t *testing.T, refusals []refusal) {
	t.Helper()
	for _, r := range refusals {
		f, err := formats.Read(strings.NewReader(r.text), "in", formats.Options{})
		if err == nil {
			_, err = f.Instance()
		}
		if e, ok := errors.AsType[*formats.Error](err); !ok || e.Line != r.line || e.Remedy == "" || !strings.Contains(e.Error(), r.phrase) {
			t.Errorf("%q\ngot  %v\nwant %q at line %d", r.text, err, r.phrase, r.line)
		}
	}
}

func checkWarning(t *testing.T, text, phrase string) {
	t.Helper()
	if warnings := read(t, text).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], phrase) {
		t.Errorf("%q\ngot the warnings %q, want one with %q", text, warnings, phrase)
	}
}
