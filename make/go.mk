# Go's tests and linters.
GOLANGCI_LINT := $(BUILD)/tools/golangci-lint
KERNEL := core/internal/kernel

TESTS += test-go
LINTS += lint-go check-generated
.PHONY: test-go test-race lint-go check-generated

test-go:
	$(GO) test ./...
	$(GO) test -tags purego -short ./core

test-race: ## Run Go's short tests under the race detector
	$(GO) test -race -short -timeout 30m ./...

$(GOLANGCI_LINT):
	GOBIN=$(CURDIR)/$(BUILD)/tools $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.12.2

lint-go: $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run ./...
	for module in $(KERNEL)/generator bench/draw; do (cd $$module && $(CURDIR)/$(GOLANGCI_LINT) run ./...) || exit; done

check-generated:
	$(GO) generate ./...
	$(GO) mod tidy
	git diff --exit-code -- $(KERNEL)/avx_amd64.* $(KERNEL)/neon_arm64.* go.mod go.sum docs/options.md docs/statuses.md \
		bindings/fortran/armijo.f90 bindings/python/armijo/_native/header.py
