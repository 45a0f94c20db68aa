libhugoc_a_SOURCES += src/engines/walk/walk.c src/engines/walk/walk.h
