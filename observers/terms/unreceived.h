/* The term for ASK_UNRECEIVED, whose violations are the runs in which the last message above an
 * `assert` is sent and never received. */
#ifndef HUGOC_OBSERVERS_TERMS_UNRECEIVED_H
#define HUGOC_OBSERVERS_TERMS_UNRECEIVED_H

#include "observers/terms/approach.h"

/* What precedes an `assert` but for its last receive, and then a monitor that any event may pass
 * and only that receive completes. NULL if no message precedes it. */
const Term *await_last_receive(const Terms *terms, const TermPath *path);

#endif
