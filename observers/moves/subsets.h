/* Following all traces of a term at once, which `not` and `assert` need: the
 * subset construction on its unfolded automaton. A register holds the state. */
#ifndef HUGOC_OBSERVERS_MOVES_SUBSETS_H
#define HUGOC_OBSERVERS_MOVES_SUBSETS_H

#include "observers/moves/node.h"

enum {
  SUBSET_EMPTY,    /* no trace begins with what was read */
  SUBSET_OVERFLOW, /* a loop has passed its bound */
  SUBSET_FINISHED, /* only with `stops`: a trace has been read */
  SUBSET_FIRST,    /* of the others */
};

/* Letters that have the same effect. */
typedef struct {
  IndexSet letters;
  const Expr *guard; /* on stopwatches and arguments: whatever they are, a letter is in one class */
  IndexList next;    /* by state */
  IndexList priorities; /* likewise, as safra.h has them; none if all traces are finite */
  const Stmt *advance;
} LetterClass;

struct Subsets {
  guint state; /* the register */
  guint count, initial;
  bool *is_final; /* by state */
  bool can_overflow;
  LIST(LetterClass) classes;
  IndexSet conditions; /* registers */
  const Stmt *meet;    /* passes the conditions that hold; NULL if there are none */
  const Expr *is_late; /* a deadline has passed */
};

/* Adds the register. With `stops`, nothing is followed once a finite trace has been read, and
 * priorities tell the infinite ones. Only then do durations count. */
const Subsets *subsets_new(Builder *builder, const Term *term, bool stops);

/* That the register holds a state for which `is_member` is true. */
const Expr *subsets_among(ObserverContext *context, const Subsets *subsets, const bool *is_member);
/* That a letter of `class` leads to `target`. */
const Expr *subsets_lead_to(ObserverContext *context, const Subsets *subsets,
                            const LetterClass *class, guint target);
/* A silent move for when a bound has been passed; its guard may be false. */
Move subsets_overflow(ObserverContext *context, const Subsets *subsets);

#endif
