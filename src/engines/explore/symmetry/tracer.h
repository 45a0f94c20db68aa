/* Runs a group of actions on a view: the values of just those slots that the actions read. A slot
 * is a variable, a field of a queue's first message, its length, or whether it is full. Since a
 * view leaves out the rest of each queue, there are far fewer views than local states. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_TRACER_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_TRACER_H

#include "src/engines/explore/symmetry/roles.h"
#include "src/engines/tables/locals.h"

/* A view is a tuple: a group, then pairs of a slot and its value, by ascending slot. */
typedef Tuple View;

typedef enum {
  TRACE_DONE,
  TRACE_LACKS_SLOT, /* it read one that the view does not have */
  TRACE_OPAQUE,     /* it read a queue after changing it */
} TraceEnd;

/* It serves one thread, and only looks up. */
typedef struct Tracer Tracer;

/* It lives in `arena`. Unless it `keeps_coverage`, it minds no mark but MARK_DISCARD. */
Tracer *tracer_new(Arena *arena, const Roles *roles, const Locals *locals, bool keeps_coverage);

/* What the group reads in `configuration`, and the slots `also`. Views that a tracer returns are
 * valid until it makes the next. */
View tracer_view(Tracer *tracer, guint group, const Local *configuration, IndexList also);
bool view_fits(const Tracer *tracer, View view, const Local *configuration);
View tracer_rename(Tracer *tracer, View view, Renaming renaming);

TraceEnd tracer_run(Tracer *tracer, View view);
/* After TRACE_LACKS_SLOT: adds to `slots` those like the one that was lacking, as far as `group`
 * could read them. Processes are alike if they have the same of `orbits`. */
void tracer_add_lacking(const Tracer *tracer, guint group, const guint *orbits, Arena *arena,
                        IndexList *slots);
/* After TRACE_DONE: a number in `numbers` for the set of steps that the run found, renamed. Steps
 * are the same if they fail alike, or assign, queue, emit and mark the same and are as eager. */
guint32 tracer_steps(Tracer *tracer, Renaming renaming, Tuples *numbers);

#endif
