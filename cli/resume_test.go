package cli

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/prizecut/prizecut"
)

func pair(x int) string {
	return fmt.Sprintf(`{"vertices": [{"x": 0, "y": 0}, {"x": %d, "y": 0}]}`, x)
}

// resumed resumes a study of a stream, given as a file or on standard input, and returns the records too.
func resumed(t *testing.T, folder, stream string, piped bool) (status int, said, records string) {
	t.Helper()
	input, output := filepath.Join(folder, "in.jsonl"), filepath.Join(folder, "out.jsonl")
	if piped {
		input = standardStream
	} else if err := os.WriteFile(input, []byte(stream), 0o666); err != nil {
		t.Fatal(err)
	}
	status, _, said = execute(t.Context(), prizecut.Options{}, strings.NewReader(stream), "gap", input, "-o", output, "--resume", "--input-format=jsonl")
	text, err := os.ReadFile(output)
	if err != nil {
		t.Fatal(err)
	}
	return status, said, string(text)
}

func TestResumeNoticesAChangedLine(t *testing.T) {
	for _, piped := range []bool{false, true} {
		folder := t.TempDir()
		resumed(t, folder, pair(1)+"\n"+pair(2), piped)
		status, said, grown := resumed(t, folder, pair(1)+"\r\n"+pair(2)+"\r\n"+pair(3), piped)
		if status != exitAnswered || strings.Count(grown, "\n") != 3 || !strings.Contains(grown, fmt.Sprintf(`"source_sha256":"%x"`, sha256.Sum256([]byte(pair(3))))) {
			t.Fatalf("a stream that has only grown: status %d, %s%s", status, said, grown)
		}
		status, said, records := resumed(t, folder, strings.Join([]string{pair(1), pair(9), pair(3), pair(4)}, "\n"), piped)
		if status != exitUsage || !strings.Contains(said, ":2 has changed") || records != grown {
			t.Errorf("a changed line: status %d, %s%s", status, said, records)
		}
	}
}

func TestResumeTakesRecordsOfAnOlderVersion(t *testing.T) {
	folder := t.TempDir()
	_, _, record := resumed(t, folder, pair(1), false)
	older := regexp.MustCompile(`,"source_sha256":"\w+"`).ReplaceAllString(record, "")
	older = strings.Replace(older, `"version":"`+prizecut.Version(), `"version":"v0.1.0`, 1)
	if err := os.WriteFile(filepath.Join(folder, "out.jsonl"), []byte(older), 0o666); err != nil {
		t.Fatal(err)
	}
	status, said, records := resumed(t, folder, pair(7)+"\n"+pair(2), false)
	if status != exitAnswered || !strings.Contains(said, "from prizecut v0.1.0") || !strings.HasPrefix(records, older) || strings.Count(records, "\n") != 2 {
		t.Errorf("status %d, %s%s", status, said, records)
	}
}
