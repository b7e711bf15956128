version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gocritic
    - gocyclo
    - lll
    - nilnil
    - noctx
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
  settings:
    gocyclo:
      min-complexity: 20
    lll:
      line-length: 150
    thelper:
      test:
        begin: false
  exclusions:
    rules:
      # These types keep their released names, from which the names of the REST schemas come.
      - path: ^workflow/internal/
        linters: [revive]
        text: stutters

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [platen]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
