package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestThePluginIsMeasured(t *testing.T) {
	var out strings.Builder
	if err := measure(&out, "../../testdata/villages.json"); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`(?m)^in-order +1\.\d{3} $`).MatchString(out.String()) {
		t.Errorf("no ratio for the plug-in in\n%s", &out)
	}
}
