/* The values that a scenario's variables need: the arguments of events, and the conditions that
 * read a variable. Call these before any node is built, since their registers lie in no span. */
#ifndef HUGOC_OBSERVERS_REGISTERS_VALUES_H
#define HUGOC_OBSERVERS_REGISTERS_VALUES_H

#include "observers/registers/context.h"

/* A register that can hold any value of `type`, and starts at 0. */
guint add_value_register(ObserverContext *context, const char *name, RegisterRole role,
                         UmlType type);

bool message_has_variable(const UmlMessage *message);
/* Makes events with these letters show the arguments for which `message` has a variable. */
void show_arguments(ObserverContext *context, const UmlMessage *message, IndexSet letters);

/* For what design_condition() gives: the same in the context's pool, over `stand_ins`, and false
 * while one of those is not bound. NULL if it reads no variable. */
const Expr *formula_over_variables(ObserverContext *context, const Expr *meaning);

#endif
