// Package version says which build of schedbench is running.
package version

import "runtime/debug"

// The Makefile sets these with -ldflags -X, which works under -buildvcs=false.
var release, commit string

// String returns the version, or "devel" if the build carries none.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Commit returns the source revision, or "" if the build carries none.
func Commit() string {
	if info, ok := debug.ReadBuildInfo(); ok && commit == "" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return setting.Value
			}
		}
	}
	return commit
}
