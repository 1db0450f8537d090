// Command schedbench benchmarks single-machine scheduling with due dates,
// batches and setups.
package main

import "github.com/schedbench/schedbench/internal/cli"

func main() { cli.Main("") }
