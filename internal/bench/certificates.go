package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/prizecut/prizecut"
)

// certificates compares whole calls, so the certified solve includes its own check of the certificate.
func certificates(ctx context.Context, b *bench) error {
	entries, err := b.entries(oplib, 0, 100)
	var writing, verifying []float64
	for _, e := range entries {
		plain, certified, verify, err := b.certificateTimes(ctx, e)
		if err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		if plain > 0 {
			writing, verifying = append(writing, certified/plain), append(verifying, verify/plain)
		}
	}
	if n := len(writing); n > 0 {
		write, verify := geometricMean(writing), geometricMean(verifying)
		b.row(either(write <= 1.5, missed), "certified / plain", "%.2f on %d instances, target 1.5", write, n)
		b.row(either(verify <= 1, missed), "verify / plain", "%.2f on %d instances, target 1", verify, n)
	}
	return err
}

// certificateTimes returns seconds, or zeros unless all three runs give a proof.
func (b *bench) certificateTimes(ctx context.Context, e entry) (plain, certified, verify float64, err error) {
	options := b.options(time.Minute)
	without, first, err := e.solve(ctx, options)
	if err != nil {
		return 0, 0, 0, err
	}
	var text bytes.Buffer
	options.Certificate = &text
	with, second, err := e.solve(ctx, options)
	in, unread := load(e.path, prizecut.Overrides{})
	if err = cmp.Or(err, unread); err != nil {
		return 0, 0, 0, err
	}
	size := text.Len()
	v, err := prizecut.Verify(ctx, in, &text)
	switch {
	case err != nil:
	case first == wrong || second == wrong || !v.Valid:
		b.row(wrong, e.name, "bounds %v and %v, published %v, rejection %v", without.Bound, with.Bound, e.published, v.Rejection)
	case first == missed || v.Status != prizecut.Optimal:
		b.row(missed, e.name, "plain %s, certified %s", without.Status, v.Status)
	default:
		b.row(met, e.name, "plain %6.3f s  certified %6.3f s  verify %6.3f s  %6d kB", without.Seconds, with.Seconds, v.Seconds, size/1000)
		return without.Seconds, with.Seconds, v.Seconds, nil
	}
	return 0, 0, 0, err
}
