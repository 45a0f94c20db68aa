libhugoc_a_SOURCES += \
  src/engines/tables/courses.c src/engines/tables/courses.h \
  src/engines/tables/locals.c src/engines/tables/locals.h \
  src/engines/tables/partition.c src/engines/tables/partition.h \
  src/engines/tables/tables.c src/engines/tables/tables.h \
  src/engines/tables/tuples.c src/engines/tables/tuples.h
