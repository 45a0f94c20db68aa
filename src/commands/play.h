/* The commands that follow single runs: --step, --tests and --log. */
#ifndef HUGOC_COMMANDS_PLAY_H
#define HUGOC_COMMANDS_PLAY_H

#include "src/commands/invocation.h"

bool step_through(Invocation *invocation);
bool write_tests(Invocation *invocation, GError **error);
bool follow_log(Invocation *invocation, GError **error);

#endif
