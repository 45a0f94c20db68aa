/* The one symbolic transition system behind SMV, AIGER and bounded model
 * checking. Its next state is a function of its state and its inputs, which
 * choose actions and the observer's moves. An action that is not enabled, fails,
 * is held back or clashes with an earlier one changes nothing, so no state lacks
 * a successor. Only the observer constrains the inputs. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_CIRCUIT_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_CIRCUIT_H

#include "src/engines/engine.h"
#include "src/engines/symbolic/encoding/term.h"

typedef struct {
  const Term *symbol;
  const Term *next; /* its range may be wider, but its value never leaves that of the symbol */
  gint32 initial;
  StringList value_names; /* optional: of 0, 1, ... */
  bool is_flag;           /* it tells of the last step, and no step reads it */
} Latch;

/* 0 chooses nothing, as does a value that has no name. */
typedef struct {
  const Term *symbol;
  StringList value_names;
} Input;

/* A place in the fixed order of a solver step, for at most one of some actions. */
typedef struct {
  const Term *choice; /* an input */
  guint first_value;  /* of `choice`: it chooses the first action, and so on */
  IndexList actions;
  const Term *is_taken;
} Turn;

/* A turn with which a run ends, since its action fails, is held back or discards. */
typedef struct {
  guint turn;
  const Term *happens;
} Violation;
typedef LIST(Violation) ViolationList;

/* Something to reach. Its terms read only latches. */
typedef struct {
  const char *name;
  const Term *reached;
  const Term *recurs;       /* it is also reached by a run on which this is true infinitely often */
  ViolationList violations; /* if it is a step that is sought */
} Target;

/* A goal has one target, or one for each coverage mark. */
typedef struct {
  guint first, count;
} TargetSpan;

#define NO_TARGET G_MAXUINT

typedef struct {
  const Query *query;
  StepSemantics steps;
  Pacer *pacer; /* for all that is made of the circuit: once it has stopped, that may be partial */
  Terms *terms;
  LIST(Latch) latches;
  LIST(Input) inputs;
  LIST(Turn) turns;
  const Term *is_allowed; /* every step obeys it; choosing nothing at all does */
  /* A solver may ask for these to spare itself runs that stand still. */
  const Term *is_busy; /* something happens, if only a step that fails */
  const Term *is_pure; /* something happens, and all that is chosen is taken */
  LIST(Target) targets;
  TargetSpan *goals; /* by goal of the query */
  guint held_back;   /* the target of a step that is held back, or NO_TARGET */
} Circuit;

static inline bool circuit_must_stop(const Circuit *circuit) {
  return pacer_must_stop(circuit->pacer);
}

/* For the encoder. A latch that can hold only one value is that constant instead. */
const Term *circuit_add_latch(Circuit *circuit, const char *name, Range range, Latch latch);
/* Does nothing for a constant. */
void circuit_set_next(Circuit *circuit, const Term *symbol, const Term *next);
/* A latch that says whether `event` happened in the last step. */
const Term *circuit_add_flag(Circuit *circuit, const char *name, const Term *event);
const Term *circuit_add_input(Circuit *circuit, const char *name, StringList value_names);

/* The next states, the targets and `is_allowed`. */
TermList circuit_roots(Arena *arena, const Circuit *circuit);

#endif
