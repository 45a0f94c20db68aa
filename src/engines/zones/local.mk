libhugoc_a_SOURCES += \
  src/engines/zones/cycles.c src/engines/zones/cycles.h \
  src/engines/zones/dbm.c src/engines/zones/dbm.h \
  src/engines/zones/graph.c src/engines/zones/graph.h \
  src/engines/zones/regime.c src/engines/zones/regime.h \
  src/engines/zones/schedule.c src/engines/zones/schedule.h \
  src/engines/zones/strides.c src/engines/zones/strides.h \
  src/engines/zones/timelock.c src/engines/zones/timelock.h \
  src/engines/zones/tracker.c src/engines/zones/tracker.h \
  src/engines/zones/watcher.c src/engines/zones/watcher.h \
  src/engines/zones/zones.c src/engines/zones/zones.h
