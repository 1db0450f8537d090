package configs_test

import (
	"fmt"
	"log"

	"github.com/schedbench/schedbench/configs"
)

func Example() {
	experiment, err := configs.FS.ReadFile("atsp.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(experiment))
	// Output:
	// # 17 of TSPLIB's asymmetric tours beside their optima; needs: fetch atsp
	// name: atsp
	// instances:
	//   - set: atsp
	// solvers: [local, exact]
	// limits: {time: 10s, memory: 2GiB}
}
