/* Rules out most configurations for a condition without the interpreter: it remembers in which
 * local states the conjuncts that read only one component are false. It serves one thread. */
#ifndef HUGOC_ENGINES_EXPLORE_SIEVE_H
#define HUGOC_ENGINES_EXPLORE_SIEVE_H

#include "src/engines/tables/locals.h"

typedef struct Sieve Sieve;

/* It lives in `arena`. */
Sieve *sieve_new(Arena *arena, const Partition *partition, const Expr *condition);

/* True only if the condition is false. */
bool sieve_rejects(const Sieve *sieve, const Local *configuration);
/* From a configuration that it has not rejected, which is `state` to the interpreter. */
void sieve_learn(Sieve *sieve, const Local *configuration, Interpreter *interpreter,
                 const gint32 *state);

#endif
