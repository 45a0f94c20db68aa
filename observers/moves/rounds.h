/* What the nodes of loops share: counting rounds, and beginning them. */
#ifndef HUGOC_OBSERVERS_MOVES_ROUNDS_H
#define HUGOC_OBSERVERS_MOVES_ROUNDS_H

#include "observers/moves/key_mask.h"

/* A place where rounds may still begin, though only on the keys that are open. */
typedef struct {
  Span span;    /* its first register is not 0 while any may */
  KeyMask mask; /* of the keys that a round can do without */
} Gap;

/* The rounds still to begin. Its gap lies after all that have begun. */
typedef struct {
  const Term *loop;
  Gap gap;
  const Expr *may_begin;
  const Expr *must_begin;
  const Expr *is_owed; /* the next round counts towards a finite lower bound */
  const Stmt *count;   /* a round */
  /* Of an endless loop, else NO_INDEX: a round has begun, and an event has been
   * matched, since the last recurrent state */
  guint seen_round, seen_event;
  const Expr *lasts;
} RoundCounter;

/* Room for one round. It starts out empty. */
typedef struct {
  Node *node;
  const Node *body;
  const gint32 *fresh; /* the body's registers when a round begins */
  /* A round without events adds nothing beyond the lower bound, and could be
   * repeated silently for ever. This register is set while one has shown none. */
  guint idle;
} Round;

RoundCounter counter_new(Builder *builder, const Term *loop);
Gap gap_new(Builder *builder, const Term *loop);
Round round_new(Builder *builder, const RoundCounter *counter);

/* Takes note that a round begins. NULL unless the loop is endless. */
const Stmt *counter_progress(ObserverContext *context, const RoundCounter *counter);
/* `move`, which begins a round, with what the fragments round the loop need to know. */
Move counter_mark(const RoundCounter *counter, Move move);

/* The moves that begin a round from `gap`. Each sets all of `round`'s registers. */
MoveList round_beginnings(Builder *builder, const RoundCounter *counter, const Gap *gap,
                          const Round *round);
/* Keeps the rounds of `gap` off `key`. `round` may be NULL if every round needs it. */
const Stmt *gap_leave(Builder *builder, const Gap *gap, const Round *round, guint key);
GuardedCommand counter_leave(Builder *builder, const RoundCounter *counter, const Round *round,
                             guint key);

#endif
