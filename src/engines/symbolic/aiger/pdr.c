/* Proofs by ABC's property directed reachability, one goal at a time. ABC exits
 * with 0 whatever happens, so only the status file that it writes is believed. */
#include "base/error.h"
#include "base/subprocess.h"
#include "base/workspace.h"
#include "src/engines/symbolic/aiger/aiger.h"
#include "src/engines/symbolic/encoding/encode.h"
#include "src/engines/symbolic/sat/enumeration.h"
#include "src/engines/symbolic/symbolic.h"

#include <string.h>

typedef struct {
  const char *program;
  Workspace *workspace;
  Blasted blasted;
  StatusTable statuses;
  Literal is_a_run;
  guint runs;
  bool has_listed_states;
} Proof;

typedef enum { REPLY_NONE, REPLY_UNDECIDED, REPLY_PROOF, REPLY_TRACE } Reply;

/* Merging equal latches first makes PDR several times faster. */
#define SIMPLIFY "scleanup; scorr; dc2"

/* PDR is slow to learn a small set of states that has no pattern. So if it takes more
 * than a few seconds, enumeration.h tries to list them, and only then does PDR go on. */
static const char *const methods[] = {"pdr -T 3", "pdr -F 1000000"};

/* k-liveness (Claessen and Sörensson): if a target cannot recur even this often, it
 * has no lasso. That is far easier to prove than that none closes, which 0 asks. */
static const guint recurrences[] = {2, 6, 0};

static char *find_abc(void) {
  char *path = program_find("berkeley-abc");
  return path ? path : program_find("abc");
}

bool pdr_is_installed(void) {
  g_autofree char *path = find_abc();
  return path != NULL;
}

/* `digits` has every input of every frame, as 0, 1, or - for either. */
static void follow_counterexample(Proof *proof, const char *digits) {
  g_autoptr(Arena) arena = arena_new();
  const guint inputs = proof->blasted.aig->inputs.len;
  bool *values = ARENA_ARRAY(arena, bool, inputs);
  Trace trace = {.arena = arena};
  for (gsize left = strspn(digits, "01-"); inputs > 0 && left >= inputs; left -= inputs) {
    for (guint i = 0; i < inputs; i++)
      values[i] = *digits++ == '1';
    blasted_decode(&proof->blasted, values, &trace);
  }
  status_simulate(&proof->statuses, &trace);
}

/* The verdict, then the initial latches, then the inputs. */
static Reply read_status(Proof *proof, const char *file) {
  g_autofree char *path = workspace_path(proof->workspace, file);
  g_autofree char *status = NULL;
  if (!g_file_get_contents(path, &status, NULL, NULL))
    return REPLY_NONE;
  if (g_str_has_prefix(status, "snl_UNSAT "))
    return REPLY_PROOF;
  if (g_str_has_prefix(status, "snl_UNK "))
    return REPLY_UNDECIDED;
  g_auto(GStrv) lines = g_strsplit(status, "\n", 3);
  if (!g_str_has_prefix(status, "snl_SAT ") || g_strv_length(lines) < 3)
    return REPLY_NONE;
  follow_counterexample(proof, lines[2]);
  return REPLY_TRACE;
}

static Literal has_happened(Aig *aig, Literal event, guint times) {
  Literal enough = LITERAL_TRUE;
  for (guint i = 0; i < times; i++) {
    const Literal more = aig_add_latch(aig, false);
    LIST_LAST(aig->latches).next = aig_or(aig, more, aig_and(aig, enough, event));
    enough = more;
  }
  return enough;
}

/* An open one of `targets` is reached, or has recurred `times` times. */
static Literal any_open(Proof *proof, TargetSpan targets, guint times) {
  const Blasted *blasted = &proof->blasted;
  Aig *aig = blasted->aig;
  Literal any = LITERAL_FALSE;
  for (guint i = targets.first; i < targets.first + targets.count; i++) {
    if (!status_is_open(&proof->statuses, i))
      continue;
    Literal target = blasted->targets.items[i];
    if (times > 0 && blasted->recurs.items[i] != LITERAL_FALSE)
      target = aig_or(aig, blasted->reached.items[i],
                      has_happened(aig, blasted->recurs.items[i], times));
    any = aig_or(aig, any, target);
  }
  return aig_and(aig, proof->is_a_run, any);
}

static void list_states(Proof *proof, const Budget *budget) {
  enum { MOST_CALLS = 40000, CALLS_BETWEEN_LASSO_SEARCHES = 1000 };
  if (proof->has_listed_states || budget_exhausted(budget))
    return;
  Effort effort = {.budget = budget, .progress.engine = "pdr"};
  g_autoptr(Arena) arena = arena_new();
  const Netlist *netlist = netlist_new(arena, &proof->blasted);
  if (!netlist)
    return;
  Enumeration *enumeration = enumeration_new(arena, netlist, &effort, G_MAXUINT);
  for (guint calls = 0; calls < MOST_CALLS; calls += CALLS_BETWEEN_LASSO_SEARCHES)
    enumeration_advance(enumeration, &proof->statuses, CALLS_BETWEEN_LASSO_SEARCHES);
  proof->has_listed_states = !budget_exhausted(budget);
}

/* ABC says nothing of a status that it fails to write. */
static const char *why_no_verdict(const Proof *proof) {
  return workspace_is_full(proof->workspace)
             ? "ABC ended without a verdict, and there is no space left in its folder"
             : "ABC ended without a verdict";
}

/* Whether `question` can become true. With no reply, `targets` get the reason. */
static bool ask(Proof *proof, Literal question, TargetSpan targets, const Budget *budget,
                Reply *reply, GError **error) {
  g_autofree char *file = g_strdup_printf("question-%u.aig", ++proof->runs);
  g_autoptr(GString) model = g_string_new(NULL);
  if (!budget_exhausted(budget))
    aiger_append(model, &proof->blasted,
                 (AigerOutputList){.items = &(AigerOutput){"any", question}, .len = 1});
  if (budget_exhausted(budget)) {
    status_set_reason(&proof->statuses, targets, budget_exhausted(budget));
    return true;
  }
  if (!workspace_write(proof->workspace, file, model, error))
    return false;
  *reply = REPLY_UNDECIDED;
  for (guint i = 0; i < G_N_ELEMENTS(methods) && *reply == REPLY_UNDECIDED; i++) {
    if (i > 0)
      list_states(proof, budget);
    if (status_count_open(&proof->statuses, targets) == 0)
      break;
    g_autofree char *status = g_strdup_printf("question-%u-%u.status", proof->runs, i + 1);
    g_autofree char *script = g_strdup_printf("read_aiger %s; " SIMPLIFY "; %s; write_status %s",
                                              file, methods[i], status);
    const Command command = {.argv =
                                 (const char *const[]){proof->program, "-s", "-q", script, NULL},
                             .directory = workspace_directory(proof->workspace)};
    g_auto(CommandResult) result = {0};
    budget_report(budget, (Progress){.engine = "pdr"});
    if (!command_run(&command, budget, &result, error))
      return false;
    g_autofree char *failure = command_failure("ABC", &result);
    *reply = failure ? REPLY_NONE : read_status(proof, status);
    status_set_reason(&proof->statuses, targets, failure ? failure : why_no_verdict(proof));
  }
  return true;
}

/* Asks for any open one of `targets`, until none is left or ABC cannot tell. */
static bool settle(Proof *proof, TargetSpan targets, const Budget *budget, GError **error) {
  StatusTable *statuses = &proof->statuses;
  guint round = 0;
  for (guint open = status_count_open(statuses, targets); open > 0;) {
    Reply reply = REPLY_NONE;
    if (!ask(proof, any_open(proof, targets, recurrences[round]), targets, budget, &reply, error))
      return false;
    if (reply == REPLY_NONE || reply == REPLY_UNDECIDED)
      break;
    for (guint i = 0; reply == REPLY_PROOF && i < targets.count; i++)
      status_prove(statuses, targets.first + i, 0);
    const guint still_open = status_count_open(statuses, targets);
    if (still_open == open && ++round == G_N_ELEMENTS(recurrences)) {
      const char *exhausted = budget_exhausted(budget);
      status_set_reason(statuses, targets,
                        exhausted ? exhausted : "ABC gave a counterexample that is no witness");
      break;
    }
    open = still_open;
  }
  return true;
}

/* Under a time limit each goal first gets its share, so that a hard one does not
 * starve the others, and then those still open get what is left. */
static bool settle_goals(Proof *proof, const Budget *budget, GError **error) {
  const Circuit *circuit = proof->blasted.circuit;
  const guint goals = circuit->query->goals.len;
  for (guint i = 0; budget_end(budget) != 0 && i + 1 < goals; i++) {
    const double left = (double)(budget_end(budget) - g_get_monotonic_time()) / G_USEC_PER_SEC;
    const Budget share = budget_within(budget, left / (goals - i));
    if (!settle(proof, circuit->goals[i], &share, error))
      return false;
  }
  for (guint i = goals; i-- > 0;) {
    if (!settle(proof, circuit->goals[i], budget, error))
      return false;
  }
  return true;
}

bool pdr_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
               GError **error) {
  g_autofree char *program = find_abc();
  if (!program) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM,
                "ABC is not installed: install the package berkeley-abc");
    return false;
  }
  g_autoptr(Workspace) workspace = workspace_new(options->keep, "pdr", error);
  if (!workspace)
    return false;
  g_autoptr(Arena) work = arena_new();
  const Circuit *circuit = circuit_encode(work, query, options->steps, true, &options->budget);
  if (!circuit)
    return engine_give_up("pdr", query, &options->budget, answers);
  Proof proof = {.program = program,
                 .workspace = workspace,
                 .blasted = blast(work, circuit),
                 .statuses = status_table_new(arena, circuit)};
  if (circuit->pacer->stopped)
    return engine_give_up("pdr", query, &options->budget, answers);
  proof.is_a_run = aiger_fold_constraint(&proof.blasted);
  /* ABC cannot simplify a circuit with no latch, and then the initial state tells all. */
  status_simulate(&proof.statuses, &(Trace){0});
  if (!settle_goals(&proof, &options->budget, error))
    return false;
  status_answer(&proof.statuses, "pdr", answers);
  return true;
}
