bin_PROGRAMS += hugoc
hugoc_SOURCES = \
  src/commands/check.c src/commands/check.h \
  src/commands/invocation.c src/commands/invocation.h \
  src/commands/outputs.c src/commands/outputs.h \
  src/commands/play.c src/commands/play.h \
  src/commands/translate.c src/commands/translate.h \
  src/console.c src/console.h \
  src/interrupt.c src/interrupt.h \
  src/machine_limits.c src/machine_limits.h \
  src/main.c \
  src/options.c src/options.h \
  src/overwrite.c src/overwrite.h \
  src/watch.c src/watch.h
hugoc_LDADD = $(HUGOC_LIBS)
