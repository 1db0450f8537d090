package main

import (
	"os"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input/public/publictest"
)

func TestEmbeddedReferencesAreCurrent(t *testing.T) {
	made, err := collect(publictest.Folder(t))
	if err != nil {
		t.Fatal(err)
	}
	embedded, err := os.ReadFile("../../input/public/references.csv")
	if err != nil || strings.ReplaceAll(string(embedded), "\r\n", "\n") != made {
		t.Error("references.csv is not what this program makes of the public files", err)
	}
}
