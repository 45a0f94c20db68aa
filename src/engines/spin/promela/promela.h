/* A query as Promela, with what it takes to run Spin on it and to read its trails. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_PROMELA_H
#define HUGOC_ENGINES_SPIN_PROMELA_PROMELA_H

#include "src/engines/engine.h"

/* What the model prints, once each, where pan is compiled with -DPRINTF. */
#define SAYS_HELD_BACK "hugoc: a step is held back"
#define SAYS_GAVE_UP "hugoc: the observer gives up"
#define SAYS_MARK "hugoc: reached mark "
/* The assertion of goal N names a variable gN_... With this defined for Spin, it fails
 * only the first time. */
#define EACH_GOAL_ONCE "EACH_GOAL_ONCE"

/* What a d_step of the model stands for. */
typedef struct {
  enum {
    D_STEP_OTHER,
    D_STEP_ACTION, /* number `index` */
    D_STEP_MOVE,   /* number `index` of the observer */
    D_STEP_SETTLE, /* the eager steps */
  } kind;
  guint index;
} DStepTag;

typedef struct {
  const Query *query;
  GString *text;
  LIST(DStepTag) d_step_tags; /* one for each d_step, in the order of the text */
  /* These actions are tried in turn, round after round, until a round takes none
   * or EAGER_LIMIT are taken. */
  IndexList eager;
  bool has_cycles;   /* there is an accept label */
  guint vector_size; /* in bytes: no state is larger */
  bool is_too_large; /* for Spin, which expands all that is shared */
} Promela;

static inline bool query_seeks(const Query *query, GoalKind kind) {
  for (guint i = 0; i < query->goals.len; i++) {
    if (query->goals.items[i].kind == kind)
      return true;
  }
  return false;
}

#endif
