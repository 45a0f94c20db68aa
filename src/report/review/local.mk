libhugoc_a_SOURCES += \
  src/report/review/json.c \
  src/report/review/review.h \
  src/report/review/sarif.c \
  src/report/review/text.c
