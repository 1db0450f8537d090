package configs_test

import (
	"fmt"
	"io/fs"
	"log"

	"github.com/schedbench/schedbench/configs"
)

func Example() {
	experiments, err := fs.Glob(configs.FS, "orlib-*.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(experiments)
	// Output: [orlib-sch.yaml orlib-wt.yaml]
}
