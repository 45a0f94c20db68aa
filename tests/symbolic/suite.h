/* The parts of the symbolic engines' test program. */
#ifndef HUGOC_TESTS_SYMBOLIC_SUITE_H
#define HUGOC_TESTS_SYMBOLIC_SUITE_H

#include "src/engines/symbolic/symbolic.h"
#include "tests/support/support.h"

void add_arithmetic_tests(void);
void add_agreement_tests(void);
void add_encoding_tests(void);
void add_program_tests(void);

/* A small step system of every kind of statement, with a goal of every kind. */
Query random_query(Arena *arena, guint32 seed, bool has_observer);

/* The engine must not refuse. */
Answer *solve(Arena *arena, EngineFunction *engine, const Query *query, EngineOptions options);
/* If it is not installed, this marks the test as skipped. */
bool can_run(EngineFunction *engine);

/* A process with no queue. Returns its index. */
guint add_process(System *system, const char *name);

#endif
