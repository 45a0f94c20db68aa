/* Builds observers. Each of these adds its variables to the design's system
 * and instruments it, so a design serves one observer. The result lives in the
 * system's arena; NULL follows an error. */
#ifndef HUGOC_OBSERVERS_OBSERVE_H
#define HUGOC_OBSERVERS_OBSERVE_H

#include "observers/automaton.h"
#include "statemachines/design.h"

typedef struct {
  bool phases; /* a state per phase, in place of the bit-array */
  bool anywhere, partial, endless;
  /* For a scenario about all runs: accept on reaching a `neg` or `assert`, to
   * find out whether a pass is empty. */
  bool only_reach;
  const UmlFragment *fragment; /* ask about this `neg` or `assert` alone; NULL for all */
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
