package formats

import (
	"cmp"
	"strconv"
	"strings"
	"testing"
)

func TestEndsOfEdgesAreCountedBeforeTheyAreRead(t *testing.T) {
	var text strings.Builder
	for v := range maxVertices/2 + 1 {
		text.WriteString(`{"from": "v` + strconv.Itoa(v) + `", "to": ` + strconv.Itoa(v) + "},")
	}
	last := strings.LastIndex(text.String(), "{")
	if err := new(File).checkJSONLimits(strings.NewReader(text.String()[:last] + `{"from":0,"to":"1"}`)); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if err := new(File).checkJSONLimits(strings.NewReader(text.String())); err == nil {
		t.Error("two more vertices than the limit were accepted")
	}
}

func TestRowsOfALongTableAreCountedBeforeTheyAreKept(t *testing.T) {
	gauge := func(header string, rows int) error {
		return (&table{file: new(File), separator: ','}).gauge("Stops\n"+header+"\n"+strings.Repeat("1,2,3\n", rows), 1)
	}
	if err := cmp.Or(gauge("id,x,y", maxVertices), gauge("from,to,cost", maxVertices+1)); err != nil {
		t.Errorf("within the limit: %v", err)
	}
	if gauge("id,x,y", maxVertices+1) == nil {
		t.Error("one more point than the limit was accepted")
	}
}
