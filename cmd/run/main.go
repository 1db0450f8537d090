// Command run is "schedbench run" as a program of its own.
package main

import "github.com/schedbench/schedbench/internal/cli"

func main() { cli.Main("run") }
