// Command report is "schedbench report" as a program of its own.
package main

import "github.com/schedbench/schedbench/internal/cli"

func main() { cli.Main("report") }
