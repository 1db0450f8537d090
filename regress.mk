# Regression tracking: see docs/regressions.md.
REGRESS = GO='$(GO)' $(GO) run ./internal/tools/regress -out '$(OUT)/regress' $(FLAGS)

.PHONY: regress regress-baseline regress-measure

regress: build
	$(REGRESS) $(if $(BASE),base '$(BASE)',check)

regress-baseline: build
	$(REGRESS) renew

regress-measure:
	$(REGRESS) measure
