libhugoc_a_SOURCES += \
  src/explain/assumptions.c src/explain/assumptions.h \
  src/explain/influence.c src/explain/influence.h \
  src/explain/reach.c src/explain/reach.h \
  src/explain/send_doubts.c src/explain/send_doubts.h \
  src/explain/text_doubts.c src/explain/text_doubts.h \
  src/explain/wording_doubts.c src/explain/wording_doubts.h
