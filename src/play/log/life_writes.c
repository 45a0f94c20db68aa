#include "src/play/log/life_writes.h"

#include "statemachines/lower/layout.h"

typedef struct {
  Arena *arena;
  const Design *design;
  IndexSet new_parameters;
  GHashTable *seen;
  IndexList *writes;
} Walk;

static bool sets_life(const Design *design, const Stmt *stmt) {
  const guint process =
      stmt->kind == STMT_ASSIGN ? design->system->variables.items[stmt->index].process : NO_PROCESS;
  return process < design->objects.len && design->objects.items[process]->life == stmt->index;
}

/* The lowering has a block for each beginning and each end, which first sets the object's `life`.
 */
static bool begins_or_ends(const Design *design, const Stmt *stmt) {
  const Stmt *body = stmt->kind == STMT_BLOCK ? stmt->body.items[0] : NULL;
  return body && body->kind == STMT_SEQUENCE && body->body.len > 0 &&
         sets_life(design, body->body.items[0]);
}

/* Whether it only asks which object a `new` has made. */
static bool asks_for_new(const Walk *walk, const Expr *test) {
  if (test->kind == EXPR_VARIABLE)
    return set_has(walk->new_parameters, test->index);
  return test->count == 2 && test->operands[1]->kind == EXPR_CONSTANT &&
         asks_for_new(walk, test->operands[0]);
}

static bool only_initialises(const Walk *walk, const Stmt *stmt) {
  if (stmt->kind == STMT_ASSIGN) {
    const guint process = walk->design->system->variables.items[stmt->index].process;
    return process < walk->design->objects.len &&
           walk->design->objects.items[process]->object->is_created;
  }
  if (stmt->kind == STMT_IF && asks_for_new(walk, stmt->value))
    return only_initialises(walk, stmt->body.items[0]) &&
           only_initialises(walk, stmt->body.items[1]);
  return stmt_is_nothing(stmt);
}

static void gather(const Walk *walk, const Stmt *stmt) {
  if (!stmt || !g_hash_table_add(walk->seen, (gpointer)stmt) ||
      begins_or_ends(walk->design, stmt) || (stmt->kind == STMT_IF && only_initialises(walk, stmt)))
    return;
  if (stmt->kind == STMT_ASSIGN && !walk->design->system->variables.items[stmt->index].is_temporary)
    LIST_PUSH(walk->arena, *walk->writes, stmt->index);
  FOR_EACH (const Stmt *part, stmt->body)
    gather(walk, part);
}

const IndexSet *find_plain_writes(Arena *arena, const Design *design, const Footprint *footprints) {
  const System *system = design->system;
  IndexSet *writes = ARENA_ARRAY(arena, IndexSet, system->actions.len);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  IndexList parameters = {0};
  set_gather(arena, &parameters, design->new_parameters);
  Walk walk = {arena, design, set_from(parameters), seen, NULL};
  for (guint i = 0; i < system->actions.len; i++) {
    if (!design->model->creation) {
      writes[i] = footprints[i].writes;
      continue;
    }
    g_hash_table_remove_all(seen);
    walk.writes = &writes[i];
    gather(&walk, system->actions.items[i].body);
    writes[i] = set_from(writes[i]);
  }
  return writes;
}
