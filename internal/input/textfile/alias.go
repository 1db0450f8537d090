// Package textfile has moved to internal/textfile.
package textfile

import "github.com/schedbench/schedbench/internal/textfile"

// File is textfile.File.
type File = textfile.File
