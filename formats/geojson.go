package formats

import (
	"strings"

	"github.com/prizecut/prizecut/problem"
)

// readGeoJSON reads a FeatureCollection of points.
func readGeoJSON(f *File, text string) error { return readFeed(f, text, (*feedReader).features) }

func (r *feedReader) features(top feedObject) {
	if kind := r.geoType(top); !strings.EqualFold(kind, "FeatureCollection") {
		r.fail(top.line, "give a FeatureCollection of points", "the GeoJSON is a %s", quote(kind))
	}
	r.checkReferenceSystem(top)
	if r.need(top, "features") {
		r.spec.Distance = problem.Haversine
		r.eachObject(`"features"`, "feature", r.feature)
	}
}

func (r *feedReader) geoType(o feedObject) string {
	if !r.need(o, "type") {
		return ""
	}
	return r.text(`"type"`)
}

// checkReferenceSystem refuses projected coordinates, which GeoJSON once allowed and GIS programs still write.
func (r *feedReader) checkReferenceSystem(top feedObject) {
	if !r.seek(top, "crs") || !r.need(r.object(`"crs"`), "properties") || !r.need(r.object(`"crs"`), "name") {
		return
	}
	line, name := r.line, r.text(`the name of the "crs"`)
	switch name[strings.LastIndexAny(name, ":/")+1:] {
	case "CRS84", "CRS84h", "4326", "4979", "4258", "4269": // WGS 84, ETRS89 and NAD83, all in degrees
	default:
		r.fail(line, "export the layer in WGS 84 (EPSG:4326)", "the coordinates are in the system %s", quote(name))
	}
}

func (r *feedReader) feature(feature feedObject) {
	const onlyPoints = "keep only Point features, or replace each shape by its centre"
	if !r.seek(feature, "geometry") {
		r.fail(feature.line, onlyPoints, "%s has no geometry", feature.what)
		return
	}
	geometry := r.object("the geometry of " + feature.what)
	if kind := r.geoType(geometry); !strings.EqualFold(kind, "Point") {
		r.fail(geometry.line, onlyPoints, "%s is a %s", geometry.what, quote(kind))
	}
	if !r.need(geometry, "coordinates") {
		return
	}
	point, id := r.position(), ""
	if r.seek(feature, "id") {
		id = r.id(`"id"`)
	}
	properties := feedObject{what: feature.what, line: feature.line}
	if r.seek(feature, "properties") {
		properties.fields = r.object(`"properties"`).fields
	}
	r.addVertex(properties, id, point)
}
