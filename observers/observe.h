/* Builds observers. Each of these adds its variables to the design's system
 * and instruments it, so a design serves one observer. The result lives in the
 * system's arena; NULL follows an error. */
#ifndef HUGOC_OBSERVERS_OBSERVE_H
#define HUGOC_OBSERVERS_OBSERVE_H

#include "observers/automaton.h"
#include "statemachines/design.h"

/* What the observer of a scenario accepts. All but the first serve to find out whether a pass
 * means anything, and are for a scenario about all runs. */
typedef enum {
  ASK_VERDICT,    /* a match, or a violation of a `neg` or `assert` */
  ASK_REACHED,    /* a run that reaches one */
  ASK_UNRECEIVED, /* a whole run in which the last message above an `assert` is never received */
  ASK_EARLY,      /* a run in which a message of an `assert` is sent before its time */
} ScenarioQuestion;

typedef struct {
  bool phases; /* a state per phase, in place of the bit-array */
  bool anywhere, partial, endless;
  ScenarioQuestion question;
  const UmlFragment *fragment; /* ask about this `neg` or `assert` alone; NULL for all */
  const UmlOperand *required;  /* only a match with an event of this operand counts; may be NULL */
  bool needs_premise;          /* leave out an `assert` that a run can reach with nothing matched */
  bool is_brief;               /* give up on a large observer early */
} ScenarioOptions;

/* It has a `neg` or `assert`, and its observer accepts the runs that violate it. */
bool scenario_is_about_all_runs(const UmlInteraction *scenario);

Observer *observe_scenario(Design *design, const UmlInteraction *scenario,
                           const ScenarioOptions *options, Diagnostics *diagnostics);

/* It has a G, F or U. */
bool formula_is_temporal(const ActionExpr *expr);

/* Accepts the runs that violate an LTL property; if `fair`, only those that are
 * weakly fair to every object. */
Observer *observe_property(Design *design, const UmlProperty *property, bool fair,
                           Diagnostics *diagnostics);

/* Appends the automaton in Graphviz's language. */
void observer_write_dot(GString *out, const Observer *observer, const System *system);

#endif
