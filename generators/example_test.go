package generators_test

import (
	"fmt"
	"log"

	"github.com/schedbench/schedbench/generators"
)

func ExampleGenerator_Generate() {
	const seed = 1
	kress, _ := generators.Find("kress")
	for _, families := range []string{"5", "50"} {
		in, err := kress.Generate(seed, map[string]string{"families": families}, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(in.Kind(), in.Len())
	}
	// Output:
	// setup-cost 16
	// setup-cost 725
}
