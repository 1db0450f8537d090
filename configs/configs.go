// Package configs embeds the built-in experiments and the published figures.
package configs

import "embed"

// FS holds each experiment as NAME.yaml, the instances that they name, and the
// papers' figures as published/NAME.yaml.
//
//go:embed *.yaml examples published
var FS embed.FS
