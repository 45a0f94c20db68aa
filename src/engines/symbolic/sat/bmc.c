/* Incremental bounded model checking: one solver, one more step at a time, and
 * all open targets sought together. */
#include "src/engines/symbolic/encoding/encode.h"
#include "src/engines/symbolic/sat/enumeration.h"
#include "src/engines/symbolic/sat/induction.h"
#include "src/engines/symbolic/symbolic.h"

/* With no bound given, it stops at the first of these. Counting conflicts and not
 * seconds gives the same answer on every machine. */
enum { DEFAULT_BOUND = 500, DEFAULT_CONFLICTS = 300000 };
/* A question that takes longer than a slice shares its time with the enumeration. */
enum { SLICE_CONFLICTS = 1000, ENUMERATION_CALLS_PER_SLICE = 400 };
/* Many searches end sooner than a proof would pay. */
enum { FIRST_PROOF_BOUND = 8, ENUMERATION_CALLS_PER_STEP = 16, ENUMERATION_CALLS_AT_END = 4000 };

typedef struct {
  StatusTable statuses;
  Effort effort;
  Unrolling run;
  Enumeration *enumeration;
  guint cleared; /* no open target is reached in this many steps */
} Search;

static bool goes_on(Search *search) {
  return status_has_open_goal(&search->statuses) && !effort_exhausted(&search->effort) &&
         !effort_is_spent(&search->effort);
}

/* Finds every open target that the last frame can reach. False if the search is over. */
static bool clear_last_frame(Search *search) {
  StatusTable *statuses = &search->statuses;
  Solver *solver = search->run.solver;
  const SatList targets = LIST_LAST(search->run.frames).targets;
  while (goes_on(search)) {
    g_autoptr(Arena) scratch = arena_new();
    SatList open = {0};
    for (guint i = 0; i < targets.len; i++) {
      if (status_is_open(statuses, i))
        LIST_PUSH(scratch, open, targets.items[i]);
    }
    solver_assume_any(solver, open);
    const SolverResult result = solver_solve(solver, SLICE_CONFLICTS);
    if (result == SOLVER_REFUTED) {
      FOR_EACH (int target, open) {
        solver_assert(solver, -target);
      }
      return true;
    }
    if (result == SOLVER_SATISFIED) {
      const Trace trace = unrolling_trace(&search->run, scratch);
      status_simulate(statuses, &trace);
      g_assert(status_count_open(statuses, (TargetSpan){0, targets.len}) < open.len ||
               budget_exhausted(search->effort.budget));
    } else if (search->run.frames.len > 1) {
      enumeration_advance(search->enumeration, statuses, ENUMERATION_CALLS_PER_SLICE);
    }
  }
  return false;
}

static bool has_longer_run(const Search *search) {
  const Frame *last = &LIST_LAST(search->run.frames);
  solver_assume(search->run.solver, last->is_allowed);
  solver_assume(search->run.solver, last->is_busy);
  return solver_solve(search->run.solver, SLICE_CONFLICTS) != SOLVER_REFUTED;
}

static void try_proofs(Search *search, bool is_last) {
  const guint bound = search->cleared;
  if (bound < FIRST_PROOF_BOUND && !is_last)
    return;
  if (!has_longer_run(search)) {
    for (guint target = 0; target < search->statuses.circuit->targets.len; target++)
      status_prove(&search->statuses, target, bound);
  }
  if (bound <= FIRST_PROOF_BOUND && goes_on(search))
    induction_try(search->run.netlist, &search->effort, &search->statuses, bound);
  if (goes_on(search))
    enumeration_advance(search->enumeration, &search->statuses,
                        is_last ? ENUMERATION_CALLS_AT_END : ENUMERATION_CALLS_PER_STEP * bound);
}

static void deepen(Search *search, guint bound) {
  for (guint depth = 0; clear_last_frame(search); depth++) {
    search->effort.progress.depth = search->cleared = depth;
    try_proofs(search, depth == bound);
    if (depth == bound || !goes_on(search))
      return;
    unrolling_extend(&search->run);
  }
}

static void explain_open_targets(Search *search, const EngineOptions *options) {
  const char *cause = effort_exhausted(&search->effort);
  g_autofree char *reason =
      cause ? g_strdup_printf("%s at bound %u", cause, search->cleared)
            : g_strdup_printf("nothing was found up to %s bound of %u solver steps; "
                              "raise it with --bound, or prove with --pdr",
                              options->has_bound ? "the" : "the default", search->cleared);
  status_set_reason(&search->statuses, status_goal_targets(&search->statuses), reason);
}

bool bmc_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
               G_GNUC_UNUSED GError **error) {
  Search search = {.effort = {.budget = &options->budget,
                              .progress.engine = "bmc",
                              .most_conflicts = options->has_bound ? 0 : DEFAULT_CONFLICTS}};
  g_autoptr(Arena) work = arena_new();
  const Circuit *circuit = circuit_encode(work, query, options->steps, true, &options->budget);
  if (!circuit)
    return engine_give_up("bmc", query, &options->budget, answers);
  const Blasted blasted = blast(work, circuit);
  const Netlist *netlist = netlist_new(work, &blasted);
  if (!netlist)
    return engine_give_up("bmc", query, &options->budget, answers);
  search.statuses = status_table_new(arena, circuit);
  search.run = unrolling_new(work, netlist, &search.effort, false);
  const guint bound = options->has_bound ? options->bound : DEFAULT_BOUND;
  search.enumeration = enumeration_new(work, netlist, &search.effort, bound);

  deepen(&search, bound);
  explain_open_targets(&search, options);
  status_answer(&search.statuses, "bmc", answers);
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i].has_bound = true;
    if (answers[i].finding == FINDING_UNKNOWN)
      answers[i].bound = search.cleared;
  }
  return true;
}
