LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
# What runs under the race detector too. ./app/desktop works all five tabs, and so the packages that have no tests of their own.
CONCURRENT = ./app/desktop $(shell bash .ci/concurrent-packages)
# The commits whose exported API must keep working.
RELEASES := 6c5bbc6
DURATION := 20m
TARGETS := darwin/arm64 darwin/amd64 linux/arm64 windows/amd64

.PHONY: run build arcade test linter lint check-api cross package check-install check-windows endurance clean

run: ## Set up and open the app; with no display, play each game once in the terminal
	@bash .ci/launch

build: arcade ## Build bin/botarcade and bin/arcade
	@bash .ci/setup build
	go build -o bin/ ./app/botarcade

arcade: ## Build only bin/arcade, which needs nothing but Go
	CGO_ENABLED=0 go build -o bin/ ./app/arcade

test: ## Set up and run all tests
	@bash .ci/setup test
	go test ./...
	go test -race -short $(CONCURRENT)

linter:
	go run $(LINT) version

lint: ## Check formatting, types and style
	@bash .ci/setup build
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	go run $(LINT) run --allow-serial-runners ./...

check-api: ## Check that programs written against a release still compile
	@bash .ci/check-api $(RELEASES)

cross: ## Build the headless command for other systems
	for target in $(TARGETS); do \
		CGO_ENABLED=0 GOOS=$${target%/*} GOARCH=$${target#*/} go build -o bin/$$target/ ./app/arcade || exit 1; \
	done

package: ## Build this system's packages into dist/
	@bash .ci/package

check-install: ## Install the packages and a clone outside the checkout, and play from them
	@bash .ci/check-install

check-windows: ## Run the Windows builds under Wine
	@bash .ci/check-windows

endurance: ## Work all five tabs at random for DURATION: the real window, and then headless under the race detector
	@bash .ci/setup test
	go test -count 1 -timeout 0 -v -run TestEndurance ./app/internal/endtoend -endurance $(DURATION)
	go test -race -count 1 -timeout 0 -v -run TestEndurance ./app/desktop -endurance $(DURATION)

clean:
	rm -rf bin dist
