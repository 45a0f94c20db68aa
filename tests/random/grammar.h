/* Random text from weighted rules. Each design draws its own set of features, so
 * that it stays small and rare constructs still meet. */
#ifndef HUGOC_TESTS_RANDOM_GRAMMAR_H
#define HUGOC_TESTS_RANDOM_GRAMMAR_H

#include "base/arena.h"

#include <stdbool.h>

typedef enum {
  ALWAYS,
  /* State machines */
  HIERARCHY,
  REGIONS,
  TOP_REGIONS,
  DEFERRING,
  COMPLETION,
  FINALS,
  CHOICES,
  JUNCTIONS,
  FORKS,
  HISTORY,
  POINTS,
  SUBMACHINES,
  INTERNALS,
  TERMINATE,
  BEHAVIORS,
  ACTIVITIES,
  RARE_EVENTS,
  END_STATES,
  /* Classes and actions */
  CALLS,
  PARAMETERS,
  SIGNAL_FAMILIES,
  BASE_CLASS,
  ENUMERATIONS,
  ARRAYS,
  STATICS,
  REMOTE_ACCESS,
  WRAPPING,
  CHOOSING,
  ASSERTIONS,
  FAILURES,
  PROSE,
  TRACES,
  OPEN,
  /* Not drawn: these say where the text will stand. */
  FIRST_CONTEXT,
  NESTING = FIRST_CONTEXT, /* it is not too deep yet */
  HAS_NUMBER,              /* the trigger has the parameter `n` */
  HAS_SENDER,              /* ... the parameter `by` */
  SERVES_CALL,             /* the trigger is a call with a result */
  FLAWED,                  /* in a design whose members need not be quite alike */
  TIMED,                   /* in a design whose durations count */
} Feature;

/* `text` may name other symbols as `$symbol`. */
typedef struct {
  const char *symbol;
  guint weight;
  const char *text;
  Feature needs[3];
} Rule;

typedef struct {
  Arena *arena;
  GRand *random;
  guint64 features;
  LIST(Rule) rules;
} Grammar;

Grammar *grammar_new(Arena *arena, guint32 seed);
/* Makes it draw durations, and more often what meets them in telling ways. */
void grammar_make_timed(Grammar *grammar);
/* `rules` end with one without a symbol. */
void grammar_replace_rules(Grammar *grammar, const Rule *rules);
void grammar_add(Grammar *grammar, const char *symbol, const char *text);
bool grammar_has(const Grammar *grammar, Feature feature);
void grammar_set(Grammar *grammar, Feature feature, bool on);
/* Replaces each `$symbol`, from left to right. */
const char *grammar_expand(Grammar *grammar, const char *text);

/* From 0 to `count` - 1. */
guint draw(Grammar *grammar, guint count);
bool chance(Grammar *grammar, guint percent);
/* Never, unless the design has this feature. */
bool chance_of(Grammar *grammar, Feature feature, guint percent);
#define DRAW_FROM(grammar, list) ((list).items[draw(grammar, (list).len)])

/* The rules of the action language and of properties, up to one without a symbol. */
const Rule *action_rules(void);

#endif
