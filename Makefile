CARGO ?= cargo
# Binaries are installed in $(PREFIX)/bin. Without it, Cargo chooses (usually ~/.cargo/bin).
PREFIX ?=
# A name filter and options for the benchmark runner.
BENCH ?=

TARGET = $(or $(CARGO_TARGET_DIR),target)
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PACKAGE = trilogue-$(VERSION)-$(shell rustc --print host-tuple)

.PHONY: build run test lint bench install dist

build:
	$(CARGO) build --release --locked

run: build
	"$(TARGET)/release/np" examples/sicstus/routes.pl -g main

# The cases run a second time with all code native, and with a collection at every chance.
test:
	$(CARGO) test --workspace --locked
	TRILOGUE_JIT_THRESHOLD=0 TRILOGUE_EAGER_COLLECTION=1 $(CARGO) test --workspace --locked --test conformance

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings

bench: build
	$(CARGO) run --quiet --locked --package trilogue-benches -- --np "$(TARGET)/release/np" $(BENCH)

install:
	$(CARGO) install --locked --path . $(if $(PREFIX),--root "$(PREFIX)")

# An archive of the binaries, the documents and the examples.
dist:
	rm -rf "$(TARGET)/dist/$(PACKAGE)"
	$(CARGO) install --locked --no-track --path . --root "$(TARGET)/dist/$(PACKAGE)"
	cp -R $(wildcard README.md LICENSE* docs examples) "$(TARGET)/dist/$(PACKAGE)"
	tar -czf "$(TARGET)/dist/$(PACKAGE).tar.gz" -C "$(TARGET)/dist" "$(PACKAGE)"
