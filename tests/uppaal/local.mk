check_PROGRAMS += tests/run-uppaal
tests_run_uppaal_SOURCES = tests/uppaal/export.c

check_PROGRAMS += tests/run-uppaal-peers
tests_run_uppaal_peers_SOURCES = \
  tests/uppaal/peers.c \
  tests/uppaal/tchecker.c tests/uppaal/tchecker.h

EXTRA_DIST += tests/uppaal/models
