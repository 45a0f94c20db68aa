/* The steps of a system, in the form in which a diagram takes them: from the top level down.
 *
 * Steps of one level that ask the same of the other levels, and do the same to them, form a group.
 * A rule is what is left of a group's steps at some level: a condition that is still to be tested,
 * and the changes that are still to be made. It leaves the levels that it does not name alone. */
#ifndef HUGOC_ENGINES_SATURATE_RELATION_H
#define HUGOC_ENGINES_SATURATE_RELATION_H

#include "src/engines/saturate/formula.h"

typedef guint Rule;

/* Both change nothing, but RULE_START is carried down to the last level. */
enum { RULE_DONE, RULE_START };

#define APPENDED NO_INDEX

/* What a step does to another level: it sets a variable, or appends one field of a message. */
typedef struct {
  guint level;
  guint slot; /* or APPENDED */
  guint value;
} Edit;

/* One step from a local state. */
typedef struct {
  guint level, from, to;
  guint action;      /* NO_INDEX for a move of the observer */
  Formula condition; /* on the other levels */
  IndexList values;  /* the reads of other levels that it was run with, each with its value */
  LIST(Edit) edits;  /* in the order in which they happen */
  IndexList marks;
  const Stmt *failure;
  bool fills_own_queue; /* which holds it back */
  bool has_taken;       /* a message */
} LevelStep;

typedef struct {
  guint level;
  Formula condition;
  Formula overflow; /* where the steps are held back, unless they fail */
  IndexList marks;
  const Stmt *failure; /* of one of the steps; all fail in the same kind of way */
  Rule rule;           /* RULE_DONE if they are never taken */
} StepGroup;

/* What a rule makes of a local state. */
typedef struct {
  guint local;
  Rule rest;
  guint action; /* on the level that takes the step; else NO_INDEX */
} Outlet;

typedef struct {
  const Outlet *items; /* they never move */
  guint len;
} Outlets;

typedef struct Relation Relation;

/* It lives in the room's arena. */
Relation *relation_new(Room *room, const Levels *levels, Formulas *formulas);

/* A step must be added before any diagram has a configuration in which it is enabled, and together
 * with all the others that have its local state and its `values`. Its edits get sorted. */
void relation_add(Relation *relation, LevelStep *step);

guint relation_group_count(const Relation *relation);
StepGroup relation_group(const Relation *relation, guint group);
/* Whether the group has a step from this state of its level. */
bool relation_has_step(const Relation *relation, guint group, guint local);
/* The action of one such step. */
guint relation_action(const Relation *relation, guint group, guint local);

/* The highest level that it names. */
guint relation_level(const Relation *relation, Rule rule);
/* The rules that begin at `level` and may apply to `local`, one by one. `cursor` starts at 0.
 * RULE_DONE after the last. */
Rule relation_next_rule(Relation *relation, guint level, guint local, guint *cursor);
/* `local` is a state of the rule's own level. */
Outlets relation_outlets(Relation *relation, Rule rule, guint local);

#endif
