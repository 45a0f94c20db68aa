#include "src/engines/explore/sieve.h"

enum { UNTRIED, PASSES, FAILS };

typedef struct {
  guint component;
  const Expr *conjunct;
  LIST(guint8) verdicts; /* by local state */
} Mesh;

struct Sieve {
  Arena *arena;
  LIST(Mesh) meshes;
};

static void add_conjuncts(Sieve *sieve, const Partition *partition, const Expr *condition,
                          GHashTable *seen) {
  if (!g_hash_table_add(seen, (gpointer)condition))
    return;
  g_autoptr(Arena) scratch = arena_new();
  const IndexSet reads = partition_reads(scratch, partition, condition);
  if (reads.len == 1)
    LIST_PUSH(sieve->arena, sieve->meshes, ((Mesh){reads.items[0], .conjunct = condition}));
  else if (condition->kind == EXPR_NAMED || expr_is_operator(condition, OP_AND))
    for (guint i = 0; i < condition->count; i++)
      add_conjuncts(sieve, partition, condition->operands[i], seen);
}

Sieve *sieve_new(Arena *arena, const Partition *partition, const Expr *condition) {
  Sieve *sieve = ARENA_NEW(arena, Sieve);
  sieve->arena = arena;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  add_conjuncts(sieve, partition, condition, seen);
  return sieve;
}

bool sieve_rejects(const Sieve *sieve, const Local *configuration) {
  for (guint i = 0; i < sieve->meshes.len; i++) {
    const Mesh *mesh = &sieve->meshes.items[i];
    const guint local = (guint)configuration[mesh->component];
    if (local < mesh->verdicts.len && mesh->verdicts.items[local] == FAILS)
      return true;
  }
  return false;
}

void sieve_learn(Sieve *sieve, const Local *configuration, Interpreter *interpreter,
                 const gint32 *state) {
  for (guint i = 0; i < sieve->meshes.len; i++) {
    Mesh *mesh = &sieve->meshes.items[i];
    const guint local = (guint)configuration[mesh->component];
    while (mesh->verdicts.len <= local)
      LIST_PUSH(sieve->arena, mesh->verdicts, UNTRIED);
    guint8 *verdict = &mesh->verdicts.items[local];
    if (*verdict == UNTRIED)
      *verdict = interpreter_evaluate(interpreter, mesh->conjunct, state) ? PASSES : FAILS;
  }
}
