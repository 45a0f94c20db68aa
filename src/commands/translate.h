/* The commands that show a model and make no check: --describe and --emit. */
#ifndef HUGOC_COMMANDS_TRANSLATE_H
#define HUGOC_COMMANDS_TRANSLATE_H

#include "src/commands/invocation.h"

/* Lowering and the scenarios have remarks of their own. */
void complete_description(Invocation *invocation);
bool emit_model(Invocation *invocation, GError **error);

#endif
