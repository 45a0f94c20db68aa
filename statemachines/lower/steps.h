/* The steps of an object: section 2.3 of the hierarchy paper, and those that
 * the rest of UML adds. */
#ifndef HUGOC_STATEMACHINES_LOWER_STEPS_H
#define HUGOC_STATEMACHINES_LOWER_STEPS_H

#include "statemachines/lower/builder.h"

/* For an object with a state machine. Also defines `can_proceed` and `fires`, and completes
 * `is_stable`. */
void add_machine_steps(Builder *builder);

/* For one with none, which the environment plays. */
void add_environment_steps(Builder *builder);

#endif
