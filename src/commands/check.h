/* The commands that give verdicts: checks, --simulate, --trail and --review; and --traces. */
#ifndef HUGOC_COMMANDS_CHECK_H
#define HUGOC_COMMANDS_CHECK_H

#include "src/commands/invocation.h"

bool print_traces(Invocation *invocation);
/* Whether --check names only the checks of a review. */
bool only_reviews(const Options *options);
bool check_and_review(Invocation *invocation, GError **error);
/* It reads its files itself, since they make many models. */
bool review_diagrams(Invocation *invocation, GError **error);

#endif
