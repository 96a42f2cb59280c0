#!/usr/bin/env bash
# Shows, outside the checkout, that the last commit works from a release archive for this platform,
# from `go install`, and as a library. It changes no configuration, and adds no version to the module cache.
set -euo pipefail

module=github.com/prizecut/prizecut
version=v0.0.1-check
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
cd "$work"

git clone --quiet "$root" origin
git -C origin tag --no-sign "$version"
(cd origin && go list -deps ./cmd/prizecut >/dev/null) # fetches the dependencies
platform=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
name=prizecut-$version-${platform/\//-}
sample=$work/$name/testdata/villages.json

# The main job: a gap report, and the check of its certificate.
main_job() {
	[[ $("$1" --version) == "prizecut $version" ]]
	"$1" gap "$sample" --format json --certificate "$2.cert" >"$2.json"
	grep -q '"status":"optimal"' "$2.json"
	"$1" verify "$sample" "$2.cert" --format json | grep '"valid":true' >/dev/null
	echo "ok: $2"
}

DIST=$work/dist origin/scripts/release.sh "$version" "$platform"
tar -xzf "dist/$name.tar.gz"
main_job "$name/prizecut" archive

# The module comes from the clone, into a cache of its own. The usual cache serves the dependencies.
GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
export GOPROXY GOMODCACHE=$work/modules GOBIN=$work/bin GOPRIVATE=$module GOSUMDB=off GOFLAGS=-trimpath CGO_ENABLED=0
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=url.file://$work/origin.insteadOf GIT_CONFIG_VALUE_0=https://$module
export GIT_ALLOW_PROTOCOL=file
go install "$module/cmd/prizecut@$version"
main_job bin/prizecut go-install

mkdir user
cd user
cat >main.go <<'GO'
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/problem"
)

func main() {
	points := []problem.Point{{X: 0, Y: 0}, {X: 3, Y: 0}, {X: 3, Y: 4}, {X: 40, Y: 40}}
	in, err := problem.New(problem.Spec{Root: "1", Points: points, Penalties: []float64{0, 10, 10, 10}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := prizecut.Solve(context.Background(), in, prizecut.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Settings.Version)
}
GO
go mod init example.com/user
go get "$module@$version"
[[ $(go run .) == "optimal 22 $version" ]]
echo "ok: library"
