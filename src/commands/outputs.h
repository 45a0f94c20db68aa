/* Writes what a command has found to standard output and the report files. */
#ifndef HUGOC_COMMANDS_OUTPUTS_H
#define HUGOC_COMMANDS_OUTPUTS_H

#include "src/commands/invocation.h"

void write_reports(const Invocation *invocation);

#endif
