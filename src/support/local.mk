libhugoc_a_SOURCES += \
  src/support/budget.c src/support/budget.h \
  src/support/error.h
