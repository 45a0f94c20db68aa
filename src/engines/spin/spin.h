/* Promela, and Spin as an engine. */
#ifndef HUGOC_ENGINES_SPIN_SPIN_H
#define HUGOC_ENGINES_SPIN_SPIN_H

#include "src/engines/engine.h"

EngineFunction spin_solve;

/* Spin and a C compiler are on PATH. */
bool spin_is_installed(void);

/* Appends a model in which Spin reports an error for any of the goals. */
void promela_write(GString *out, const Query *query);

/* The run in a trail that Spin wrote for promela_write() of the same query. A
 * trail of another model is a HUGOC_ERROR_USAGE. */
bool spin_read_trail(Arena *arena, const Query *query, const EngineOptions *options,
                     const char *path, Witness *witness, GError **error);

#endif
