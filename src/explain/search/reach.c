#include "src/explain/search/reach.h"

#include "statemachines/system/rewrite.h"
#include "uml/hierarchy.h"

enum { SHARE_OF_A_PROBE = 16 };

static const void *site_of(const Concern *concern) {
  return concern->transition ? (const void *)concern->transition : concern->vertex;
}

/* ---- By the arrows alone ---- */

typedef struct {
  Arena *arena;
  GHashTable *seen;
  LIST(const UmlVertex *) found;
} Walk;

static void come_to(Walk *walk, const UmlVertex *vertex) {
  if (vertex && g_hash_table_add(walk->seen, (void *)vertex))
    LIST_PUSH(walk->arena, walk->found, vertex);
}

static void enter_regions(Walk *walk, UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions)
    come_to(walk, region->initial);
}

static GHashTable *follow_arrows(Arena *arena, const UmlModel *model) {
  Walk walk = {.arena = arena, .seen = arena_table(arena)};
  FOR_EACH (const UmlObject *object, model->objects) {
    if (uml_running_machine(object))
      enter_regions(&walk, uml_running_machine(object)->regions);
  }
  FOR_EACH (const UmlVertex *vertex, walk.found) {
    come_to(&walk, uml_state_around(vertex));
    enter_regions(&walk, vertex->regions);
    FOR_EACH (UmlTransition *transition, vertex->outgoing) {
      g_hash_table_add(walk.seen, transition);
      come_to(&walk, transition->target);
    }
  }
  return walk.seen;
}

/* ---- By the run ---- */

static void note_with_ancestors(GHashTable *reached, const UmlVertex *vertex) {
  for (; vertex; vertex = uml_state_around(vertex))
    g_hash_table_add(reached, (void *)vertex);
}

static void note_transition(GHashTable *reached, const UmlTransition *transition) {
  g_hash_table_add(reached, (void *)transition);
  note_with_ancestors(reached, transition->source);
  note_with_ancestors(reached, transition->target);
}

static void note_signal(GHashTable *reached, const UmlSignal *signal) {
  if (!g_hash_table_add(reached, (void *)signal))
    return;
  FOR_EACH (const UmlSignal *general, signal->generals)
    note_signal(reached, general);
}

static void note_run(GHashTable *reached, const Run *run) {
  FOR_EACH (const RunStep step, run->steps) {
    note_with_ancestors(reached, step.origin->vertex);
    FOR_EACH (const UmlTransition *transition, step.origin->transitions)
      note_transition(reached, transition);
    if (step.consumed)
      note_signal(reached, step.consumed->signal);
    if (!step.origin->object)
      continue;
    FOR_EACH (const UmlVertex *vertex, step.after.items[step.origin->object->index]->active)
      note_with_ancestors(reached, vertex);
  }
  FOR_EACH (const RunObject *object, run->start) {
    FOR_EACH (const UmlVertex *vertex, object->active)
      note_with_ancestors(reached, vertex);
  }
}

/* ---- By a search for coverage ---- */

typedef struct {
  System *system;
  guint *marks; /* by mark of the design: the one that stands for it, or 0 */
} Marking;

static const Stmt *keep_wanted_marks(const Stmt *stmt, void *data) {
  const Marking *marking = data;
  if (stmt->kind != STMT_MARK)
    return stmt;
  const guint mark = marking->marks[stmt->index];
  return mark == 0 ? stmt_nothing(marking->system->pool)
                   : stmt_new(marking->system->pool, (Stmt){.kind = STMT_MARK, .index = mark});
}

static const void *covered_by(Coverable coverable) {
  return coverable.state ? (const void *)coverable.state : coverable.transition;
}

static Answer search_for(Arena *arena, const Probe *probe, const System *system, Goal goal) {
  const Query query = query_for(arena, &(Query){.system = system}, goal);
  return search_within(arena, &query, probe->budget,
                       1 + probe_state_limit(probe, true) / SHARE_OF_A_PROBE);
}

/* A step that fails, or is held back, runs its texts but reaches no mark. */
static bool takes_every_step(Arena *arena, const Inquiry *inquiry, const Design *design) {
  const Goal goals[] = {{.kind = GOAL_FAILURE, .failure = FAILURE_ASSERT},
                        {.kind = GOAL_FAILURE, .failure = FAILURE_ERROR},
                        HELD_BACK_GOAL};
  for (guint i = 0; i < G_N_ELEMENTS(goals); i++) {
    if (search_for(arena, &inquiry->probe, design->system, goals[i]).finding != FINDING_ABSENT)
      return false;
  }
  return !design->sampled;
}

static void search_coverage(const Inquiry *inquiry, GHashTable *wanted, Reach *reach) {
  g_autoptr(Arena) arena = arena_new();
  const Probe *probe = &inquiry->probe;
  const Design *design = probe_design(arena, probe);
  if (!design)
    return;
  System *system = design->system;
  Marking marking = {system, ARENA_ARRAY(arena, guint, system->mark_names.len)};
  guint *marks = marking.marks + MARK_FIRST_COVERAGE;
  system->mark_names.len = MARK_FIRST_COVERAGE;
  for (guint i = 0; i < design->coverables.len; i++) {
    if (g_hash_table_contains(wanted, covered_by(design->coverables.items[i])))
      marks[i] = system->mark_names.len++;
  }
  g_auto(Rewriter) rewriter = {.pool = system->pool, .stmt = keep_wanted_marks, .data = &marking};
  rewrite_actions(&rewriter, system);
  const Answer answer = search_for(arena, probe, system, (Goal){.kind = GOAL_COVERAGE});
  for (guint i = 0; i < design->coverables.len; i++) {
    if (marks[i] != 0 &&
        (answer.finding == FINDING_FOUND || (answer.reached && answer.reached[marks[i]])))
      g_hash_table_add(reach->reached, (void *)covered_by(design->coverables.items[i]));
  }
  reach->is_complete = answer.finding == FINDING_ABSENT && takes_every_step(arena, inquiry, design);
}

const Reach *find_reach(Arena *arena, const Inquiry *inquiry, ConcernList wanted) {
  const Result *result = inquiry->check.result;
  Reach *reach = ARENA_NEW(arena, Reach);
  *reach = (Reach){.connected = follow_arrows(arena, inquiry->probe.model),
                   .reached = arena_table(arena)};
  if (result->run) {
    note_run(reach->reached, result->run);
    reach->is_complete = reach->is_of_run = true;
    return reach;
  }
  GHashTable *sites = arena_table(arena);
  FOR_EACH (const Concern *concern, wanted) {
    if (g_hash_table_contains(reach->connected, site_of(concern)))
      g_hash_table_add(sites, (void *)site_of(concern));
  }
  if (g_hash_table_size(sites) > 0 && result->verdict != VERDICT_UNKNOWN)
    search_coverage(inquiry, sites, reach);
  return reach;
}

/* Steps start only from these. Other segments are read in advance, or beside another. */
static bool can_rest_in(const UmlVertex *vertex) {
  return is_state(vertex) || vertex->kind == UML_INITIAL || vertex->kind == UML_CHOICE;
}

static bool run_may_try(const Reach *reach, const UmlTransition *transition) {
  bool has_event = transition->triggers.len == 0;
  FOR_EACH (const UmlTrigger *trigger, transition->triggers)
    has_event = has_event || trigger->kind != UML_TRIGGER_MESSAGE ||
                g_hash_table_contains(reach->reached, trigger->message.signal);
  return has_event && g_hash_table_contains(reach->reached, transition->source);
}

bool may_be_reached(const Reach *reach, const Concern *concern) {
  const UmlTransition *transition = concern->transition;
  const void *site = site_of(concern);
  if (!site || g_hash_table_contains(reach->reached, site))
    return true;
  if (!g_hash_table_contains(reach->connected, site))
    return false;
  if (!reach->is_complete || !transition)
    return !reach->is_complete || !is_state(concern->vertex);
  /* A run may need a guard to be false. */
  if (concern->kind == CONCERN_GUARD)
    return !can_rest_in(transition->source) || (reach->is_of_run && run_may_try(reach, transition));
  return reach->is_of_run &&
         (!can_rest_in(transition->source) || !can_rest_in(transition->target)) &&
         g_hash_table_contains(reach->reached, transition->source);
}

bool is_surely_reached(const Reach *reach, const Concern *concern) {
  return !site_of(concern) || g_hash_table_contains(reach->reached, site_of(concern));
}
