# Development tools are built once and kept outside the checkout.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/platen
VERSITYGW := $(TOOLS)/versitygw-v1.8.0/versitygw
LINTER    := $(TOOLS)/golangci-lint-v2.15.0/golangci-lint
OASDIFF   := $(TOOLS)/oasdiff-v1.39.0/oasdiff
TEMPL     := $(TOOLS)/templ-v0.3.1118/templ

# Real scans and the official schemas, which are not part of this repository.
REFERENCE ?= ../shared

LISTEN   ?= $(or $(PLATEN_LISTEN),127.0.0.1:8080)
FUZZTIME ?= 60s

# The benchmarks that `make bench` runs, as a pattern. A full stop is all of them.
BENCH ?= AgainstTheScript|AWallMap

# What `make dist` builds, and where. DEB=no leaves out the Debian packages; VERSION comes from git unless it is given.
TARGETS    ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
DIST       ?= dist
DEB        ?= yes
MAINTAINER ?= Platen maintainers <platen@example.org>

export CGO_ENABLED := 0

NPM_INSTALLED := web/node_modules/.package-lock.json

.PHONY: scripts build dist run test test-all promises snapshots test-dist lint generate fuzz bench

# Without npm the binary still builds, and its pages have plain forms and still images.
scripts:
	@if command -v npm >/dev/null || [ -n "$$CI" ]; then $(MAKE) --no-print-directory $(NPM_INSTALLED) && \
		rm -rf web/assets/static/built && npm run --silent --prefix web build; \
	else echo "npm is not installed, so the pages will have no scripts: no deep zoom, and no resumable upload" >&2; fi

$(NPM_INSTALLED): web/package-lock.json
	npm ci --silent --ignore-scripts --no-audit --no-fund --prefix web

build: scripts
	go build -trimpath -o bin/platen ./cmd/platen

dist:
	@scripts/packages dist
	@$(MAKE) --no-print-directory scripts
	TARGETS="$(TARGETS)" DIST="$(DIST)" DEB="$(DEB)" VERSION="$(VERSION)" MAINTAINER="$(MAINTAINER)" scripts/dist

run:
	@scripts/packages run
	@$(MAKE) --no-print-directory build
	bin/platen serve --demo --data "$(or $(PLATEN_DATA),demo-data)" --listen $(LISTEN)

test:
	@scripts/packages test
	go test -timeout 30m ./...

test-all: $(VERSITYGW) $(OASDIFF)
	@scripts/packages test-all
	@$(MAKE) --no-print-directory scripts
	PATH="$(dir $(VERSITYGW)):$(dir $(OASDIFF)):$$PATH" PLATEN_TEST_SERVERS=1 PLATEN_TEST_REFERENCE="$(abspath $(REFERENCE))" \
		go test -count=1 -timeout 40m ./...

promises: $(OASDIFF)
	PATH="$(dir $(OASDIFF)):$$PATH" PLATEN_TEST_SERVERS=1 go test -count=1 ./cmd/platen -run '^TestReleased'

snapshots:
	@test -n "$(RELEASE)" || { echo "Name the release: make snapshots RELEASE=1.1" >&2; exit 1; }
	PLATEN_TEST_NEW_FIXTURE="$(RELEASE)" go test -count=1 ./cmd/platen -run TestAFixtureIsMadeOnRequest
	PLATEN_TEST_NEW_SNAPSHOTS="$(RELEASE)" go test -count=1 ./cmd/platen -run TestSnapshotsAreMadeOnRequest

test-dist:
	@scripts/packages test-dist
	scripts/test-dist

lint: $(LINTER) $(TEMPL)
	@scripts/packages test-all
	@$(MAKE) --no-print-directory $(NPM_INSTALLED)
	npm run --silent --prefix web check
	$(TEMPL) generate -check -path web
	go vet ./...
	GOOS=windows go build ./...
	$(LINTER) run ./...

generate: $(TEMPL)
	$(TEMPL) generate -path web
	go test ./cmd/platen -run 'TestTheFieldReferenceIsCurrent|TestTheMappingsAreCurrent' -update

fuzz:
	go test ./imaging -run '^$$' -fuzz FuzzInspect -fuzztime $(FUZZTIME) -fuzzminimizetime 20x

bench: $(VERSITYGW)
	@scripts/packages bench
	PATH="$(dir $(VERSITYGW)):$$PATH" PLATEN_TEST_SERVERS=1 go test ./cmd/platen -run '^$$' -bench '$(value BENCH)' -benchtime 1x -timeout 8h

$(VERSITYGW):
	GOBIN=$(@D) go install github.com/versity/versitygw/cmd/versitygw@v1.8.0

$(LINTER):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

$(OASDIFF):
	GOBIN=$(@D) go install github.com/oasdiff/oasdiff@v1.39.0

$(TEMPL):
	GOBIN=$(@D) go install github.com/a-h/templ/cmd/templ@v0.3.1118
