/* Builds the observer of a scenario and feeds it events by hand, in all its ways at once. */
#ifndef HUGOC_TESTS_OBSERVERS_DRIVER_H
#define HUGOC_TESTS_OBSERVERS_DRIVER_H

#include "base/index_set.h"
#include "observers/automaton/follower.h"
#include "observers/observe.h"

typedef struct {
  Arena *arena;
  Design *design;
  const Observer *observer; /* NULL if it was refused */
  Diagnostics *diagnostics;
  Follower follower;
  gint32 *state;     /* the design's part may be set, to decide conditions */
  Catalogue current; /* the values that the observer's variables may have */
  /* Since driver_start(). The ways that accept or give up are followed no further. */
  bool has_accepted, has_given_up;
} Driver;

/* For the model's first scenario. */
Driver *driver_new(const UmlModel *model, ScenarioOptions options, guint queue_size);
void driver_free(Driver *driver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Driver, driver_free)

/* The values of the observer's variables in `state`. The first is its own state. */
IndexList driver_values(const Driver *driver);
/* Gives them their initial values. */
void driver_reset(Driver *driver);
/* Gives them the values of `way`, and makes `move` if it can read `letter`, or for 0 is silent. */
bool driver_try(Driver *driver, IndexList way, const ObserverMove *move, guint letter);

void driver_start(Driver *driver);
/* 0 if the event is hidden. It has one argument if it has any. */
guint driver_letter(Driver *driver, Event event, gint32 argument);
/* Reads any one of `letters`, or nothing if there are none, and then makes silent moves.
 * The test fails if those can go on for ever. */
void driver_read(Driver *driver, IndexList letters);
/* The same for one letter, or for none if it is 0. */
void driver_show(Driver *driver, guint letter);

#endif
