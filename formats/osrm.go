package formats

import (
	"maps"
	"slices"
	"strings"

	"github.com/prizecut/prizecut/problem"
)

// osrmUnits gives the unit of each table that a reply may hold.
var osrmUnits = map[string]string{"durations": "s", "distances": "m"}

const osrmAllPairs = "request the table without the sources and destinations parameters"

// readOSRM reads a reply of the table service of the Open Source Routing Machine.
func readOSRM(f *File, text string) error {
	return readFeed(f, text, (*feedReader).routerReply, "cost")
}

func (r *feedReader) routerReply(top feedObject) {
	r.checkReplyCode(top)
	table := r.chooseTable(top)
	if !r.need(top, table) {
		return
	}
	spec, line := r.spec, r.line
	r.file.fieldLines["Matrix"] = line
	spec.Matrix, spec.Unit = r.matrix(quote(table)), osrmUnits[table]
	for _, row := range spec.Matrix {
		if len(row) != len(spec.Matrix) {
			r.fail(line, osrmAllPairs, "the table is not square: it has %d sources and %d destinations", len(spec.Matrix), len(row))
			return
		}
	}
	r.waypoints(top)
}

func (r *feedReader) checkReplyCode(top feedObject) {
	if !r.seek(top, "code") {
		return
	}
	line, code := r.line, r.id(`"code"`)
	if strings.EqualFold(code, "Ok") {
		return
	}
	reason := quote(code)
	if r.seek(top, "message") {
		reason += ", " + quote(r.text(`"message"`))
	}
	r.fail(line, "mend the request, and save the new reply", "the router replied with the error %s", reason)
}

func (r *feedReader) chooseTable(top feedObject) string {
	chosen, mapped := r.columns["cost"]
	durations, distances := r.seek(top, "durations"), r.seek(top, "distances")
	switch {
	case mapped && osrmUnits[chosen] == "":
		r.fail(0, suggest(chosen, slices.Sorted(maps.Keys(osrmUnits))), "an OSRM reply has no table %s", quote(chosen))
	case !durations && !distances:
		r.fail(top.line, "give a reply of the table service", `there are no "durations" or "distances"`)
	case mapped:
	case durations && distances:
		r.fail(top.line, "choose with --columns cost=durations or cost=distances", "the reply has both durations and distances")
	case durations:
		return "durations"
	default:
		return "distances"
	}
	return chosen
}

// waypoints reads the sources, and checks that the destinations are the same. A reply may have neither.
func (r *feedReader) waypoints(top feedObject) {
	spec := r.spec
	if !r.seek(top, "sources") {
		r.leaveToValues(feedObject{})
		for _, name := range vertexColumns {
			if key, mapped := r.columns[name]; mapped {
				r.fail(top.line, "request the table without skip_waypoints", `there are no "sources" to take %s from`, quote(key))
			}
		}
		return
	}
	line := r.line
	spec.Geographic = true
	r.eachObject(`"sources"`, "source", func(source feedObject) { r.addVertex(source, "", r.location(source)) })
	if len(spec.Points) != len(spec.Matrix) {
		r.fail(line, osrmAllPairs, "there are %d sources for %d rows", len(spec.Points), len(spec.Matrix))
	}
	if !r.seek(top, "destinations") {
		return
	}
	line = r.line
	var destinations []problem.Point
	r.eachObject(`"destinations"`, "destination", func(o feedObject) { destinations = append(destinations, r.location(o)) })
	if !slices.Equal(destinations, spec.Points) {
		r.fail(line, osrmAllPairs, "the destinations are not the sources in the same order")
	}
}

func (r *feedReader) location(waypoint feedObject) problem.Point {
	if !r.need(waypoint, "location") {
		return problem.Point{}
	}
	return r.position()
}
