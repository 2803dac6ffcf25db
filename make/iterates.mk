# Tools for changing the core safely. docs/contributing.md says when to use each.
.PHONY: iterates test-rules

iterates: ## Print a digest of the iterates on every benchmark set, to compare before and after a change
	@$(GO) run ./bench/iterates

test-rules: ## Switch off each rule of the core in turn, and list those that no test misses; takes RULES, a pattern for their files
	$(GO) run ./tests/rules -files '$(RULES)'
