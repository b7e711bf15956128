# Development tools are built once and kept outside the checkout.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/platen
VERSITYGW := $(TOOLS)/versitygw-v1.8.0/versitygw
LINTER    := $(TOOLS)/golangci-lint-v2.15.0/golangci-lint
OASDIFF   := $(TOOLS)/oasdiff-v1.39.0/oasdiff
GOTESTSUM := $(TOOLS)/gotestsum-v1.13.0/gotestsum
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

# The order of the tests. A run prints its seed, and `make test SEED=N` repeats that order.
ifndef SEED
SEED := $(shell date +%s)
endif

# What `make test-race` runs: the packages that start goroutines or share memory among them, or whose tests do.
CONCURRENT ?= ./api ./api/client ./imaging/iiif ./imaging/render ./ingest ./ingest/delivery ./ingest/hotfolder \
	$(addprefix ./internal/,account blob clamd database jobs) ./preservation/archive ./preservation/catalog \
	$(addprefix ./workflow/internal/,core deliver derivative edit keep listing recovery)

# These compare many pixels, which is very slow under the detector. They start no goroutine that the package's other tests do not.
PIXEL_TESTS = TestRegionsSizesAndRotations|TestUnderALimitEveryRegion|TestAnyAcceptedRequestCanBeDrawn

PACKAGES_AT_ONCE ?= $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1)

# The results of the last runs, as `go test -json` writes them, and the coverage profile.
RESULTS := bin/results

# Platen runs libvips at a lower priority than its own, so busy tests would starve it until a page times out. Nothing is lower than nice 19.
RUN_TESTS = GOGC=400 nice -n 19 $(GOTESTSUM) --format pkgname --format-hide-empty-pkg --jsonfile $(RESULTS)/$@.json

# Tests spend much of their time waiting, so more of them run at once than there are cores.
TEST_FLAGS = -count=1 -vet=off -p $(PACKAGES_AT_ONCE) -parallel 6 -timeout 30m -shuffle $(SEED)

# SQLite's memory is outside Go's heap, where the detector sees nothing. Instrumenting it would only slow the tests.
RACE_FLAGS = -race -gcflags 'all=-dwarf=false' -gcflags 'modernc.org/...=-dwarf=false -race=false'

# Tools compile sooner without debugging data, and those that run briefly also without optimisation.
# The standard library keeps the usual flags, so it is compiled once.
INSTALL = GOGC=400 GOBIN=$(@D) go install -ldflags '-s -w' -gcflags 'all=-dwarf=false $(1)' -gcflags std=

WITH_SERVERS = PATH="$(dir $(VERSITYGW)):$(dir $(OASDIFF)):$$PATH" PLATEN_TEST_SERVERS=1 PLATEN_TEST_REFERENCE="$(abspath $(REFERENCE))"

export CGO_ENABLED := 0

# The release needs -trimpath. With it everywhere, each package is compiled once for the tests, the linter and the release.
# nomsgpack leaves out gin's MessagePack codec, which Platen does not use and which is the largest package to compile and link.
export GOFLAGS := $(filter-out -trimpath -tags=nomsgpack,$(shell go env GOFLAGS)) -trimpath -tags=nomsgpack

NPM_INSTALLED := web/node_modules/.package-lock.json

.PHONY: scripts build dist run test test-all test-rest test-race compile-race cover test-tools test-needs
.PHONY: promises snapshots test-dist lint generate fuzz bench

# Without npm the binary still builds, and its pages have plain forms and still images.
scripts:
	@if command -v npm >/dev/null || [ -n "$$CI" ]; then $(MAKE) --no-print-directory $(NPM_INSTALLED) && \
		rm -rf web/assets/static/built && npm run --silent --prefix web build; \
	else echo "npm is not installed, so the pages will have no scripts: no deep zoom, and no resumable upload" >&2; fi

$(NPM_INSTALLED): web/package-lock.json
	npm ci --silent --ignore-scripts --no-audit --no-fund --prefix web

build: scripts
	go build -o bin/platen ./cmd/platen

dist:
	@scripts/packages dist
	@$(MAKE) --no-print-directory scripts
	TARGETS="$(TARGETS)" DIST="$(DIST)" DEB="$(DEB)" VERSION="$(VERSION)" MAINTAINER="$(MAINTAINER)" scripts/dist

run:
	@scripts/packages run
	@$(MAKE) --no-print-directory build
	bin/platen serve --demo --data "$(or $(PLATEN_DATA),demo-data)" --listen $(LISTEN)

test: $(GOTESTSUM)
	@scripts/packages test
	$(RUN_TESTS) --hide-summary skipped -- $(TEST_FLAGS) ./...

test-all: test
	@$(MAKE) --no-print-directory test-rest SEED=$(SEED)

# The tests that the last `make test` had to skip.
test-rest: test-needs
	@$(WITH_SERVERS) scripts/test-rest $(RESULTS)/test.json $(RESULTS)/$@.json env $(RUN_TESTS) -- $(TEST_FLAGS)

test-tools: $(VERSITYGW) $(OASDIFF)

test-needs: $(GOTESTSUM) test-tools
	@scripts/packages test-all
	@$(MAKE) --no-print-directory scripts

test-race: $(GOTESTSUM) compile-race
	CGO_ENABLED=1 $(RUN_TESTS) --hide-summary skipped -- $(TEST_FLAGS) $(RACE_FLAGS) -skip '$(PIXEL_TESTS)' $(CONCURRENT)

# Fills the build cache for test-race, and links nothing.
compile-race:
	@scripts/packages test-race
	CGO_ENABLED=1 go list -export -test $(RACE_FLAGS) $(CONCURRENT) >/dev/null

cover: test-needs
	$(WITH_SERVERS) $(RUN_TESTS) -- $(TEST_FLAGS) -coverpkg ./... -coverprofile $(RESULTS)/all.cover ./...
	@grep -v '^platen/internal/testbed/' $(RESULTS)/all.cover >$(RESULTS)/product.cover
	@awk 'NR > 1 { size[$$1] = $$2; if ($$3) run[$$1] = $$2 } END { for (b in size) { all += size[b]; covered += run[b] } \
		printf "%d of %d statements are covered: %.2f%%\n", covered, all, 100 * covered / all }' $(RESULTS)/product.cover

promises: $(OASDIFF)
	$(WITH_SERVERS) go test -count=1 ./cmd/platen -run '^TestReleased'

snapshots:
	@test -n "$(RELEASE)" || { echo "Name the release: make snapshots RELEASE=1.1" >&2; exit 1; }
	PLATEN_TEST_NEW_FIXTURE="$(RELEASE)" go test -count=1 ./cmd/platen -run TestAFixtureIsMadeOnRequest
	PLATEN_TEST_NEW_SNAPSHOTS="$(RELEASE)" go test -count=1 ./cmd/platen -run TestSnapshotsAreMadeOnRequest

test-dist:
	@scripts/packages test-dist
	scripts/test-dist

# golangci-lint includes go vet.
lint: $(LINTER) $(TEMPL)
	@scripts/packages lint
	@$(MAKE) --no-print-directory $(NPM_INSTALLED)
	npm run --silent --prefix web check
	$(TEMPL) generate -check -path web
	go run ./internal/testbed/typecheck windows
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
	$(call INSTALL) github.com/versity/versitygw/cmd/versitygw@v1.8.0

$(LINTER):
	$(call INSTALL) github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

$(OASDIFF):
	$(call INSTALL,-N -l) github.com/oasdiff/oasdiff@v1.39.0

$(GOTESTSUM):
	$(call INSTALL,-N -l) gotest.tools/gotestsum@v1.13.0

$(TEMPL):
	$(call INSTALL,-N -l) github.com/a-h/templ/cmd/templ@v0.3.1118
