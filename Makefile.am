AM_CPPFLAGS = -I$(top_srcdir) -I$(top_builddir) -D_GNU_SOURCE $(DEPS_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wstrict-prototypes -Wmissing-prototypes
ARFLAGS = cr
HUGOC_LIBS = libhugoc.a $(DEPS_LIBS) $(CADICAL_LIBS)
LDADD = tests/libsupport.a $(HUGOC_LIBS)

noinst_LIBRARIES = libhugoc.a
libhugoc_a_SOURCES =
bin_PROGRAMS =
check_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = .ci .clang-format .clang-tidy LICENSE bench quickstart scripts \
  debian/changelog debian/control debian/copyright debian/rules debian/source

TESTS = $(check_PROGRAMS)
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh

dist_man_MANS = man/hugoc.1
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/hugoc

# These folders are distributed and installed whole.
EXTRA_DIST += docs examples
dist_doc_DATA = README.md

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(docdir)" "$(DESTDIR)$(pkgdatadir)"
	cp -R $(srcdir)/docs "$(DESTDIR)$(docdir)"
	cp -R $(srcdir)/examples "$(DESTDIR)$(pkgdatadir)"
	chmod -R u+w,go-w,a+rX "$(DESTDIR)$(docdir)/docs" "$(DESTDIR)$(pkgdatadir)/examples"

uninstall-local:
	rm -rf "$(DESTDIR)$(docdir)/docs" "$(DESTDIR)$(pkgdatadir)/examples"

# Each part lists its own sources and tests.
include base/local.mk
include uml/local.mk
include statemachines/local.mk
include observers/local.mk
include src/read/local.mk
include src/read/plantuml/local.mk
include src/read/mermaid/local.mk
include src/read/ute/local.mk
include src/engines/local.mk
include src/engines/tables/local.mk
include src/engines/explore/local.mk
include src/engines/spin/local.mk
include src/engines/symbolic/local.mk
include src/check/local.mk
include src/explain/local.mk
include src/export/local.mk
include src/export/mermaid/local.mk
include src/review/local.mk
include src/report/local.mk
include src/report/review/local.mk
include src/play/local.mk
include src/local.mk
include tests/local.mk
include tests/uppaal/local.mk
