package results_test

import (
	"fmt"
	"log"

	"github.com/schedbench/schedbench/results"
)

func ExampleScan() {
	const dir = "testdata/v1"
	manifest, err := results.ReadManifest(dir)
	if err != nil {
		log.Fatal(err)
	}
	runs, schedules := 0, 0
	err = results.Scan(dir, func(r results.Record) error {
		runs++
		if r.Objective != nil {
			schedules++
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d runs, %d with a schedule\n", runs, manifest.Planned, schedules)
	// Output: 7 of 7 runs, 4 with a schedule
}
