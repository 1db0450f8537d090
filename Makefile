GO ?= go
OUT ?= out

# Every built-in experiment is a target: "make worst-cases" writes out/worst-cases.
EXPERIMENTS := $(basename $(notdir $(wildcard configs/*.yaml)))
SWEEPS := family-tardy batch-delivery late-items biased-tardiness
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

VERSION := $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
COMMIT := $(shell git rev-parse HEAD 2>/dev/null)
STAMP := github.com/schedbench/schedbench/internal/version
LDFLAGS := -X $(STAMP).release=$(VERSION) -X $(STAMP).commit=$(COMMIT)

export CGO_ENABLED := 0

.PHONY: build reproduce sweeps $(EXPERIMENTS) test lint bench dist clean
# Experiments take timings, so two must never run at once.
.NOTPARALLEL:

build:
	$(GO) build -ldflags '$(LDFLAGS)' -o bin/ ./cmd/schedbench

reproduce: kress

sweeps: $(SWEEPS)

# An interrupted experiment resumes. --redo sets aside what another build recorded.
$(EXPERIMENTS): build
	bin/schedbench run $@ --out '$(OUT)/$@' --report --redo $(FLAGS)

test:
	$(GO) test ./...

lint:
	golangci-lint run ./...

bench:
	$(GO) test -p 1 -run '^$$' -bench . -timeout 1h ./...

dist:
	rm -rf dist
	$(GO) run ./internal/tools/dist -version '$(VERSION)' -ldflags '-s -w $(LDFLAGS)' -out dist $(PLATFORMS)

# Runs are left alone: they may have taken days.
clean:
	rm -rf bin dist

-include regress.mk
