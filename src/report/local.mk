libhugoc_a_SOURCES += \
  src/report/chart.c src/report/chart.h \
  src/report/chart_text.c src/report/chart_text.h \
  src/report/describe.c \
  src/report/diagnostic.c \
  src/report/dot.c src/report/dot.h \
  src/report/escape.c src/report/escape.h \
  src/report/explain.c src/report/explain.h \
  src/report/json.c \
  src/report/json_run.c src/report/json_run.h \
  src/report/json_tree.c src/report/json_tree.h \
  src/report/junit.c \
  src/report/pen.c src/report/pen.h \
  src/report/progress.c \
  src/report/report.h \
  src/report/text.c \
  src/report/words.c src/report/words.h
