libhugoc_a_SOURCES += src/engines/choice.c src/engines/choice.h src/engines/engine.h
