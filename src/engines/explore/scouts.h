/* Scouts expand stored states ahead of the search, many at a time and on every core. They change
 * neither the store nor what the search has found, and leave to it each state where something
 * happens. So it goes the same way with any number of them, or none. While the search stores what
 * they saw in one round, they are at the next. */
#ifndef HUGOC_ENGINES_EXPLORE_SCOUTS_H
#define HUGOC_ENGINES_EXPLORE_SCOUTS_H

#include "src/engines/explore/product.h"

/* What the search wants to see for itself. Several threads call these at once. */
typedef struct {
  const bool *reached; /* by mark */
  /* Asked only if the step is not taken, discards, or reaches a new mark. */
  bool (*minds_step)(const Successor *successor, const void *data);
  bool (*minds_state)(Product *product, const gint32 *state, const void *data); /* a new one */
  const void *data;
  bool wants_edges; /* else a successor that is stored, or reported before, may be left out */
} Briefing;

/* A successor. */
typedef struct {
  guint32 number; /* NO_STATE if it was not stored yet */
  guint32 hash;
  bool is_recurrent;
} Sighting;

typedef struct {
  const Sighting *sightings;
  guint count;
  guint32 *words; /* the packed state of each sighting */
  guint words_each;
} Report;

typedef struct Scouts Scouts;

Scouts *scouts_new(const Space *space, Store *store, const EngineOptions *options,
                   Briefing briefing);
void scouts_free(Scouts *scouts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scouts, scouts_free)

/* Ask about each state in turn. False if the search must expand this one itself. The report is
 * valid until the next call. After one, scouts may be at work: the search may then give the report
 * to store_add_packed(), but change nothing else that they read. */
bool scouts_report(Scouts *scouts, guint32 number, Report *report);
/* No scout works from now until the next report. */
void scouts_halt(Scouts *scouts);

#endif
