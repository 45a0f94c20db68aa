/* The terms for ASK_UNRECEIVED and ASK_SENT, in which a last message is sent and not received. */
#ifndef HUGOC_OBSERVERS_TERMS_UNRECEIVED_H
#define HUGOC_OBSERVERS_TERMS_UNRECEIVED_H

#include "observers/terms/approach.h"

/* What precedes an `assert` but for its last receive, and then a monitor that any event may pass
 * and only that receive completes. NULL if no message precedes it. */
const Term *await_last_receive(const Terms *terms, const TermPath *path);
/* The traces of `term` whose very last part is the receive of what a machine has sent, without
 * that receive. NULL if it has none. */
const Term *without_last_delivery(const Terms *terms, const Term *term);

#endif
