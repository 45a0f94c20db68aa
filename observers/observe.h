/* Builds observers. Each of these adds its variables to the design's system and instruments it,
 * so a design serves one observer. The result lives in the system's arena; NULL follows an
 * error.
 *
 * Comments in this folder cite Knapp and Wuttke, Model Checking of UML 2.0 Interactions. */
#ifndef HUGOC_OBSERVERS_OBSERVE_H
#define HUGOC_OBSERVERS_OBSERVE_H

#include "observers/automaton/automaton.h"
#include "observers/terms/options.h"
#include "statemachines/lower/design.h"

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

#endif
