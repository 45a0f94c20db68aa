/* Makes pan, the verifier that Spin generates for a model, in a folder of its own.
 *
 * These functions set an error if they fail. A HUGOC_ERROR_INTERNAL among them says
 * that a program was stopped, died or made no sense, which leaves a check unknown. */
#ifndef HUGOC_ENGINES_SPIN_PAN_VERIFIER_H
#define HUGOC_ENGINES_SPIN_PAN_VERIFIER_H

#include "base/workspace.h"
#include "src/engines/spin/pan/trail.h"
#include "src/engines/spin/promela/promela.h"

typedef struct {
  Arena *arena;
  const Promela *promela;
  Workspace *workspace;
  GStrv compiler;       /* $CC, else the system's; may be tcc if there is no other */
  GStrv quick_compiler; /* tcc; NULL if it is not to be used */
  TransitionTable table;
} Verifier;

typedef enum {
  BUILD_QUICK,
  BUILD_OPTIMISED,
  BUILD_SWARM, /* optimised, bit-state, with a random order of search */
} Build;

/* Writes the Promela and runs Spin on it; as a user would, if `as_by_hand`. */
Verifier *verifier_new(const Query *query, const EngineOptions *options, bool as_by_hand,
                       GError **error);
void verifier_free(Verifier *verifier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Verifier, verifier_free)

/* The path of the program, or NULL. Different builds can be made at once. */
char *verifier_compile(const Verifier *verifier, Build build, const Budget *budget, GError **error);

/* Sets a HUGOC_ERROR_INTERNAL, which also says so if the folder is full. */
void verifier_fail(const Verifier *verifier, const char *reason, GError **error);

/* Spin and a C compiler are on PATH. */
bool verifier_has_programs(void);

#endif
