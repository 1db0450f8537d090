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

.PHONY: build reproduce sweeps $(EXPERIMENTS) pictures test lint bench dist clean
# Experiments take timings, so two must never run at once.
.NOTPARALLEL:

build:
	$(GO) build -ldflags '$(LDFLAGS)' -o bin/ ./cmd/schedbench

reproduce: kress

sweeps: $(SWEEPS)

# An interrupted experiment resumes. --redo sets aside what another build recorded.
$(EXPERIMENTS): build
	bin/schedbench run $@ --out '$(OUT)/$@' --report --redo $(FLAGS)

# The README's pictures, from its own commands. None shows a time, so any machine draws the same.
DRAFTS := $(OUT)/pictures
pictures: build
	rm -rf '$(DRAFTS)'
	bin/schedbench run kress --solvers alg1 --out '$(DRAFTS)/table2' --report
	cp '$(DRAFTS)/table2/report/quality-against-f.png' docs/
	bin/schedbench run examples/fptas.yaml --out '$(DRAFTS)/fptas'
	bin/schedbench report '$(DRAFTS)/fptas' --work
	cp '$(DRAFTS)/fptas/report/time-n-family-tardy.png' docs/fptas-against-exact.png
	bin/schedbench run examples/smith.yaml --out '$(DRAFTS)/before'
	DIGITS=0 bin/schedbench run examples/smith.yaml --out '$(DRAFTS)/after'
	bin/schedbench history '$(DRAFTS)/before' '$(DRAFTS)/after' --out '$(DRAFTS)/history'
	cp '$(DRAFTS)/history/quality-completion-time.png' docs/regression.png
	bin/schedbench solve examples/weighted-tardiness.csv --gantt docs/gantt.png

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
