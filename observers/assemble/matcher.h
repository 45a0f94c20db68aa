/* What the matchers share. A matcher is the states and moves that match one term of a scenario. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_MATCHER_H
#define HUGOC_OBSERVERS_ASSEMBLE_MATCHER_H

#include "observers/assemble/assembly.h"
#include "observers/moves/node.h"

/* Where a matcher starts: the observer enters `state`, and runs `body`, which may be NULL. */
typedef struct {
  guint state;
  const Stmt *body;
} Entry;

typedef struct {
  Assembly *assembly;
  Builder builder;
  const Node *root;
  const Stmt *refresh; /* after every move and step; NULL for none */
  guint measured;      /* a register, set once that duration has been met; else NO_INDEX */
  guint running;       /* the state */
} Matcher;

Matcher matcher_new(Assembly *assembly, const Term *term);
/* The moves of the root, and one that lets steps pass if they are shown. */
MoveList matcher_running_moves(const Matcher *matcher);
/* It leads to the running state, or gives up if it overflows. */
void matcher_add_move(const Matcher *matcher, guint from, Move move);
/* Adds `move` as the silent move that ends the match; an approximate match gives up. */
void matcher_add_ending(const Matcher *matcher, guint from, guint to, Move move);

#endif
