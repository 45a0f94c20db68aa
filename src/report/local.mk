libhugoc_a_SOURCES += \
  src/report/chart_text.c src/report/chart_text.h \
  src/report/crowd.c src/report/crowd.h \
  src/report/describe.c \
  src/report/diagnostic.c \
  src/report/doubts.c src/report/doubts.h \
  src/report/fold.c src/report/fold.h \
  src/report/json.c \
  src/report/json_findings.c src/report/json_findings.h \
  src/report/json_run.c src/report/json_run.h \
  src/report/json_tree.c src/report/json_tree.h \
  src/report/junit.c \
  src/report/pen.c src/report/pen.h \
  src/report/progress.c src/report/progress.h \
  src/report/report.h \
  src/report/runs.c \
  src/report/text.c \
  src/report/traces.c src/report/traces.h \
  src/report/verdict_text.c src/report/verdict_text.h \
  src/report/page/blame.c src/report/page/blame.h \
  src/report/page/chart_svg.c \
  src/report/page/data.c \
  src/report/page/machines.c \
  src/report/page/page.c src/report/page/page.h \
  src/report/page/truth.c src/report/page/truth.h \
  src/report/play/log.c \
  src/report/play/play.h \
  src/report/play/screen.c src/report/play/screen.h \
  src/report/play/send.c src/report/play/send.h \
  src/report/play/suite.c \
  src/report/play/uncovered.c src/report/play/uncovered.h

# The page's style sheet and script become the arrays page_css and page_js.
page_assets = src/report/page/page.css src/report/page/page.js
nodist_libhugoc_a_SOURCES = src/report/page/assets.c
EXTRA_DIST += $(page_assets)
CLEANFILES += src/report/page/assets.c

src/report/page/assets.c: $(page_assets)
	$(AM_V_GEN)$(MKDIR_P) src/report/page && \
	for kind in css js; do \
	  echo "const unsigned char page_$${kind}[] = {" && \
	  od -An -v -tx1 "$(srcdir)/src/report/page/page.$$kind" | sed 's/[0-9a-f][0-9a-f]/0x&,/g' && \
	  echo "0};"; \
	done >$@.tmp && mv $@.tmp $@

check_PROGRAMS += tests/report/test-report
tests_report_test_report_SOURCES = \
  tests/report/browser.c \
  tests/report/doubts.c \
  tests/report/json.c \
  tests/report/main.c \
  tests/report/names.c \
  tests/report/page.c \
  tests/report/partial.c \
  tests/report/progress.c \
  tests/report/report_tests.h \
  tests/report/runs.c \
  tests/report/text.c
EXTRA_DIST += tests/report/data
