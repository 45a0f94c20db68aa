/* Incremental bounded model checking: one solver, one more step at a time, and
 * all open targets sought together. */
#include "src/engines/symbolic/proof.h"
#include "src/engines/symbolic/symbolic.h"

/* With no bound given, it stops at the first of these. Counting conflicts and not
 * seconds gives the same answer on every machine. */
enum { DEFAULT_BOUND = 500, DEFAULT_CONFLICTS = 300000 };
/* For asking whether any run is this long. */
enum { GLANCE_CONFLICTS = 2000 };

typedef struct {
  Ledger ledger;
  Effort effort;
  Unrolling run;
  Prover *prover;
  guint cleared; /* no open target is reached in this many steps */
} Search;

static bool has_open_goal(const Search *search) {
  return ledger_count_open(&search->ledger, ledger_goal_targets(&search->ledger)) > 0;
}

/* Finds every open target that the last frame can reach. False if it was stopped. */
static bool clear_last_frame(Search *search) {
  Ledger *ledger = &search->ledger;
  Solver *solver = search->run.solver;
  const SatList targets = LIST_LAST(search->run.frames).targets;
  while (has_open_goal(search)) {
    g_autoptr(Arena) scratch = arena_new();
    SatList open = {0};
    for (guint i = 0; i < targets.len; i++) {
      if (ledger_is_open(ledger, i))
        LIST_PUSH(scratch, open, targets.items[i]);
    }
    solver_assume_any(solver, open);
    const SolverResult result = solver_solve(solver, 0);
    for (guint i = 0; result == SOLVER_REFUTED && i < open.len; i++)
      solver_assert(solver, -open.items[i]);
    if (result != SOLVER_SATISFIED)
      return result == SOLVER_REFUTED;
    const Trace trace = unrolling_trace(&search->run, scratch);
    ledger_follow(ledger, &trace);
    g_assert(ledger_count_open(ledger, (TargetSpan){0, targets.len}) < open.len);
  }
  return true;
}

static void try_proofs(Search *search, bool is_last) {
  const Frame *last = &LIST_LAST(search->run.frames);
  solver_assume(search->run.solver, last->is_allowed);
  solver_assume(search->run.solver, last->is_busy);
  if (solver_solve(search->run.solver, GLANCE_CONFLICTS) != SOLVER_REFUTED) {
    prover_try(search->prover, &search->ledger, search->cleared, is_last);
    return;
  }
  for (guint target = 0; target < last->targets.len; target++)
    ledger_prove(&search->ledger, target, search->cleared);
}

static void deepen(Search *search, guint bound) {
  for (guint depth = 0; clear_last_frame(search) && has_open_goal(search); depth++) {
    search->effort.progress.depth = search->cleared = depth;
    try_proofs(search, depth == bound);
    if (depth == bound || !has_open_goal(search) || effort_exhausted(&search->effort) ||
        effort_is_spent(&search->effort))
      return;
    unrolling_extend(&search->run);
  }
}

static void excuse_open_targets(Search *search, const EngineOptions *options) {
  const char *cause = effort_exhausted(&search->effort);
  g_autofree char *reason =
      cause ? g_strdup_printf("%s at bound %u", cause, search->cleared)
            : g_strdup_printf("nothing was found up to %s bound of %u solver steps; "
                              "raise it with --bound, or prove with --pdr",
                              options->has_bound ? "the" : "the default", search->cleared);
  ledger_excuse(&search->ledger, ledger_goal_targets(&search->ledger), reason);
}

bool bmc_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
               G_GNUC_UNUSED GError **error) {
  Search search = {.effort = {.budget = &options->budget,
                              .progress.engine = "bmc",
                              .most_conflicts = options->has_bound ? 0 : DEFAULT_CONFLICTS}};
  g_autoptr(Arena) work = arena_new();
  const Circuit *circuit = circuit_encode(work, query, options->steps, true);
  const Blasted blasted = blast(work, circuit);
  const Netlist *netlist = netlist_new(work, &blasted);
  search.ledger = ledger_new(arena, circuit);
  search.run = unrolling_new(work, netlist, &search.effort, false);
  search.prover = prover_new(work, netlist, &search.effort);

  deepen(&search, options->has_bound ? options->bound : DEFAULT_BOUND);
  excuse_open_targets(&search, options);
  ledger_answer(&search.ledger, "bmc", answers);
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i].has_bound = true;
    if (answers[i].finding == FINDING_UNKNOWN)
      answers[i].bound = search.cleared;
  }
  return true;
}
