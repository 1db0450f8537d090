// Command gen is "schedbench gen" as a program of its own.
package main

import "github.com/schedbench/schedbench/internal/cli"

func main() { cli.Main("gen") }
