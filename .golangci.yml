version: "2"

run:
  build-tags: [abi]

linters:
  default: standard
  enable: [copyloopvar, errorlint, intrange, nolintlint, unconvert, usestdlibvars, wastedassign]
  settings:
    staticcheck:
      # avo's generators are written to read like assembly, and the benchmark's models like mathematics.
      dot-import-whitelist:
        - armijo/bench/internal/fits/dual
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
