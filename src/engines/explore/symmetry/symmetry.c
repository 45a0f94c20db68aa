#include "src/engines/explore/symmetry/symmetry.h"

#include "src/engines/explore/symmetry/guess.h"
#include "src/engines/explore/symmetry/invariance.h"

/* An object that is like none of so many others of its kind stays alone. */
enum { MOST_ORBITS_OF_A_KIND = 16 };

#define PROVED G_MAXUINT

/* What is known of a view. */
typedef struct {
  guint32 steps;  /* the number that they have, or must have */
  guint32 source; /* a view of which it is an image */
  guint attempt;  /* the last that has come to it, or PROVED */
} Claim;

typedef struct {
  bool is_invariant; /* by its form */
  IndexList also;    /* slots that its views need, since their images read them */
  IndexList hints;   /* by local state of its process: a proved view that may fit, plus 1 */
} GroupProof;

struct Symmetry {
  Arena *arena;
  const Query *query;
  const Roles *roles;
  const Locals *locals;
  guint64 most_views;
  Invariance *invariance;
  Tracer *tracer;
  guint *renaming; /* the identity, between uses */
  guint *orbit_of; /* by process: the first of its orbit */
  Orbits orbits;
  GroupProof *groups;
  Tuples views, step_numbers;
  LIST(Claim) claims; /* by view */
  guint attempt;
  IndexList pending;   /* views of this attempt */
  IndexList witnesses; /* views in which some objects may differ */
  bool is_hopeless;
};

/* Twice is not at all. */
static void exchange(Symmetry *symmetry, guint a, guint b) {
  const guint was = symmetry->renaming[a];
  symmetry->renaming[a] = symmetry->renaming[b];
  symmetry->renaming[b] = was;
}

static View view_at(const Symmetry *symmetry, guint32 number) {
  return tuples_get(&symmetry->views, number);
}

static guint32 number_view(Symmetry *symmetry, View view) {
  const guint32 number = tuples_number(&symmetry->views, view);
  if (number == symmetry->claims.len)
    LIST_PUSH(symmetry->arena, symmetry->claims, (Claim){0});
  return number;
}

static guint32 number_image(Symmetry *symmetry, guint32 view) {
  return number_view(symmetry,
                     tracer_rename(symmetry->tracer, view_at(symmetry, view), symmetry->renaming));
}

static guint32 number_steps(Symmetry *symmetry) {
  return tracer_steps(symmetry->tracer, symmetry->renaming, &symmetry->step_numbers);
}

/* ---- Orbits ---- */

static bool query_is_invariant(const Symmetry *symmetry) {
  const Observer *observer = symmetry->query->observer;
  bool is = true;
  FOR_EACH (Goal goal, symmetry->query->goals) {
    is = is && expr_is_invariant(symmetry->invariance, goal.condition);
  }
  for (guint i = 0; is && observer && i < observer->moves.len; i++)
    is = expr_is_invariant(symmetry->invariance, observer->moves.items[i].guard) &&
         stmt_is_invariant(symmetry->invariance, observer->moves.items[i].body);
  return is;
}

/* A step of no process reads them all, which would make too many views. */
static void check_common_steps(const Symmetry *symmetry) {
  const Partition *partition = symmetry->roles->partition;
  for (guint i = 0; i < partition->groups.len; i++) {
    bool *is = &symmetry->groups[i].is_invariant;
    for (guint j = 0; *is && j < partition->groups.items[i].actions.len; j++) {
      const Action *action =
          &partition->system->actions.items[partition->groups.items[i].actions.items[j]];
      *is = expr_is_invariant(symmetry->invariance, action->guard) &&
            stmt_is_invariant(symmetry->invariance, action->body);
    }
  }
}

static bool tells_apart(Symmetry *symmetry, guint32 view, guint a, guint b) {
  if (tracer_run(symmetry->tracer, view_at(symmetry, view)) != TRACE_DONE)
    return false;
  exchange(symmetry, a, b);
  const guint32 expected = number_steps(symmetry);
  const guint32 image = number_image(symmetry, view);
  exchange(symmetry, a, b);
  return tracer_run(symmetry->tracer, view_at(symmetry, image)) == TRACE_DONE &&
         number_steps(symmetry) != expected;
}

static bool may_exchange(Symmetry *symmetry, guint a, guint b) {
  exchange(symmetry, a, b);
  invariance_assume(symmetry->invariance, symmetry->renaming);
  bool may = exchange_is_defined(symmetry->roles, symmetry->renaming, a, b) &&
             query_is_invariant(symmetry);
  if (may)
    check_common_steps(symmetry);
  exchange(symmetry, a, b);
  for (guint i = 0; may && i < symmetry->witnesses.len; i++)
    may = !tells_apart(symmetry, symmetry->witnesses.items[i], a, b);
  return may;
}

/* Splits the sets that `orbit_of` gives. Returns how many processes have left theirs. */
static guint find_orbits(Symmetry *symmetry, const Budget *budget) {
  const guint count = symmetry->query->system->processes.len;
  g_autoptr(Arena) scratch = arena_new();
  IndexList *firsts = ARENA_ARRAY(scratch, IndexList, count); /* by old orbit */
  IndexSet *members = ARENA_ARRAY(scratch, IndexSet, count);
  guint parted = 0;
  for (guint i = 0; i < count; i++) {
    const guint old = symmetry->orbit_of[i];
    guint *orbit = &symmetry->orbit_of[i];
    *orbit = i;
    FOR_EACH (guint first, firsts[old]) {
      if (*orbit == i && !budget_exhausted(budget) && may_exchange(symmetry, first, i))
        *orbit = first;
    }
    if (*orbit == i && firsts[old].len < MOST_ORBITS_OF_A_KIND)
      LIST_PUSH(scratch, firsts[old], i);
    LIST_PUSH(symmetry->arena, members[*orbit], i);
    parted += *orbit != old;
  }
  symmetry->orbits = (Orbits){0};
  for (guint i = 0; i < count; i++) {
    if (members[i].len > 1)
      LIST_PUSH(symmetry->arena, symmetry->orbits, members[i]);
  }
  return parted;
}

static void free_views(void *data) {
  Symmetry *symmetry = data;
  tuples_clear(&symmetry->views);
  tuples_clear(&symmetry->step_numbers);
}

Symmetry *symmetry_find(Arena *arena, const Query *query, const Locals *locals, guint64 most_views,
                        const Budget *budget) {
  const Partition *partition = locals->partition;
  const Roles *roles = guess_roles(arena, partition);
  if (!roles)
    return NULL;
  const guint count = query->system->processes.len;
  Symmetry *symmetry = arena_adopt(arena, ARENA_NEW(arena, Symmetry), free_views);
  *symmetry = (Symmetry){.arena = arena,
                         .query = query,
                         .roles = roles,
                         .locals = locals,
                         .most_views = most_views,
                         .invariance = invariance_new(arena, roles),
                         .renaming = ARENA_ARRAY(arena, guint, count),
                         .orbit_of = ARENA_ARRAY(arena, guint, count),
                         .groups = ARENA_ARRAY(arena, GroupProof, partition->groups.len)};
  symmetry->tracer = symmetry_new_tracer(symmetry, arena);
  for (guint i = 0; i < count; i++) {
    symmetry->renaming[i] = i;
    symmetry->orbit_of[i] = roles->kinds[i];
  }
  for (guint i = 0; i < partition->groups.len; i++)
    symmetry->groups[i].is_invariant = partition->groups.items[i].process == NO_PROCESS;
  find_orbits(symmetry, budget);
  return symmetry->orbits.len > 0 ? symmetry : NULL;
}

bool symmetry_narrow(Symmetry *symmetry, const Budget *budget) {
  return !symmetry->is_hopeless && find_orbits(symmetry, budget) > 0 && symmetry->orbits.len > 0;
}

const Roles *symmetry_roles(const Symmetry *symmetry) { return symmetry->roles; }

Orbits symmetry_orbits(const Symmetry *symmetry) { return symmetry->orbits; }

guint64 symmetry_bytes(const Symmetry *symmetry) {
  return tuples_bytes(&symmetry->views) + tuples_bytes(&symmetry->step_numbers) +
         2 * sizeof(Claim) * symmetry->claims.capacity;
}

Tracer *symmetry_new_tracer(const Symmetry *symmetry, Arena *arena) {
  bool keeps_coverage = false;
  FOR_EACH (Goal goal, symmetry->query->goals) {
    keeps_coverage |= goal.kind == GOAL_COVERAGE;
  }
  return tracer_new(arena, symmetry->roles, symmetry->locals, keeps_coverage);
}

/* ---- The proof. Exchanges with the first of each orbit generate all renamings. ---- */

typedef enum { PROOF_DONE, PROOF_LACKS_SLOT, PROOF_FAILED } ProofEnd;

/* Its images are kept too, since more objects may differ in the same way. */
static void add_witness(Symmetry *symmetry, guint32 view) {
  LIST_PUSH(symmetry->arena, symmetry->witnesses, view);
  FOR_EACH (IndexSet orbit, symmetry->orbits) {
    for (guint i = 1; i < orbit.len; i++) {
      exchange(symmetry, orbit.items[0], orbit.items[i]);
      const guint32 image = number_image(symmetry, view);
      exchange(symmetry, orbit.items[0], orbit.items[i]);
      LIST_PUSH(symmetry->arena, symmetry->witnesses, image);
    }
  }
  symmetry->witnesses = set_from(symmetry->witnesses);
}

/* False if another claim about `view` contradicts this one. */
static bool claim(Symmetry *symmetry, guint32 view, guint32 steps, guint32 source) {
  Claim *known = &symmetry->claims.items[view];
  if (known->attempt != PROVED && known->attempt != symmetry->attempt) {
    *known = (Claim){steps, source, symmetry->attempt};
    LIST_PUSH(symmetry->arena, symmetry->pending, view);
  }
  if (known->steps == steps)
    return true;
  add_witness(symmetry, known->source);
  add_witness(symmetry, source);
  add_witness(symmetry, view);
  return false;
}

/* `view` has just been run. */
static bool claim_images(Symmetry *symmetry, guint32 view) {
  FOR_EACH (IndexSet orbit, symmetry->orbits) {
    for (guint i = 1; i < orbit.len; i++) {
      exchange(symmetry, orbit.items[0], orbit.items[i]);
      const guint32 steps = number_steps(symmetry);
      const guint32 image = number_image(symmetry, view);
      exchange(symmetry, orbit.items[0], orbit.items[i]);
      if (!claim(symmetry, image, steps, view))
        return false;
    }
  }
  return true;
}

static ProofEnd prove(Symmetry *symmetry, guint32 first, Pacer *pacer) {
  symmetry->attempt++;
  symmetry->pending.len = 0;
  for (guint i = 0; i == 0 || i < symmetry->pending.len; i++) {
    const guint32 view = i > 0 ? symmetry->pending.items[i] : first;
    const TraceEnd end = tracer_run(symmetry->tracer, view_at(symmetry, view));
    if (end == TRACE_LACKS_SLOT)
      return PROOF_LACKS_SLOT;
    const guint64 memory_mb = pacer->budget ? pacer->budget->memory_mb : 0;
    symmetry->is_hopeless |= end == TRACE_OPAQUE || symmetry->views.count > symmetry->most_views ||
                             (memory_mb != 0 && 2 * symmetry_bytes(symmetry) >> 20 >= memory_mb);
    if (symmetry->is_hopeless || pacer_must_stop(pacer) ||
        !claim(symmetry, view, number_steps(symmetry), view) || !claim_images(symmetry, view))
      return PROOF_FAILED;
  }
  FOR_EACH (guint view, symmetry->pending) {
    symmetry->claims.items[view].attempt = PROVED;
  }
  return PROOF_DONE;
}

/* The number of a proved view that fits; else NO_TUPLE. */
static guint32 learn(Symmetry *symmetry, guint group, const Local *configuration, Pacer *pacer) {
  IndexList *also = &symmetry->groups[group].also;
  for (;;) {
    const guint32 view =
        number_view(symmetry, tracer_view(symmetry->tracer, group, configuration, *also));
    const ProofEnd end =
        symmetry->claims.items[view].attempt == PROVED ? PROOF_DONE : prove(symmetry, view, pacer);
    if (end != PROOF_LACKS_SLOT)
      return end == PROOF_DONE ? view : NO_TUPLE;
    const guint before = also->len;
    tracer_add_lacking(symmetry->tracer, group, symmetry->orbit_of, symmetry->arena, also);
    if (also->len == before) {
      symmetry->is_hopeless = true;
      return NO_TUPLE;
    }
  }
}

bool symmetry_holds(Symmetry *symmetry, Tracer *tracer, guint group, const Local *configuration,
                    bool may_learn, Pacer *pacer) {
  GroupProof *proof = &symmetry->groups[group];
  if (proof->is_invariant)
    return true;
  const guint process = symmetry->roles->partition->groups.items[group].process;
  const guint local = process != NO_PROCESS ? (guint)configuration[process] : 0;
  const guint hint = local < proof->hints.len ? proof->hints.items[local] : 0;
  if (hint != 0 && view_fits(tracer, view_at(symmetry, hint - 1), configuration))
    return true;
  if (!may_learn) {
    const guint32 view =
        tuples_find(&symmetry->views, tracer_view(tracer, group, configuration, proof->also));
    return view != NO_TUPLE && symmetry->claims.items[view].attempt == PROVED;
  }
  const guint32 view = learn(symmetry, group, configuration, pacer);
  while (proof->hints.len <= local)
    LIST_PUSH(symmetry->arena, proof->hints, 0);
  proof->hints.items[local] = view + 1;
  return view != NO_TUPLE;
}
