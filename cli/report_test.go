package cli

import (
	"strings"
	"testing"
)

func TestReportExitStatus(t *testing.T) {
	var record, ignored strings.Builder
	if status := Run(t.Context(), []string{"gap", "../testdata/villages.json", "--format", "json"}, nil, &record, &ignored); status != exitAnswered {
		t.Fatal(ignored.String())
	}
	for _, c := range []struct {
		input, want string
		status      int
	}{
		{record.String(), "tour, penalty (1 instance)", exitAnswered},
		{record.String() + record.String()[:40], "stdin:2 is cut short", exitAnswered},
		{strings.Replace(record.String(), `"guarantee_broken":false`, `"guarantee_broken":true`, 1), "GUARANTEE BROKEN", exitFailed},
		{"id,x,y", "not a result of gap", exitUsage},
		{"", "no record", exitUsage},
	} {
		var out strings.Builder
		if status := Run(t.Context(), []string{"report", "-"}, strings.NewReader(c.input), &out, &out); status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("want status %d and %q, got %d and:\n%s", c.status, c.want, status, out.String())
		}
	}
}
