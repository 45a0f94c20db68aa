/* Proofs by ABC's property directed reachability, one goal at a time. ABC exits
 * with 0 whatever happens, so only the status file that it writes is believed. */
#include "src/engines/symbolic/aiger.h"
#include "src/engines/symbolic/symbolic.h"
#include "src/support/error.h"
#include "src/support/subprocess.h"
#include "src/support/workspace.h"

#include <string.h>

typedef struct {
  const char *program;
  Workspace *workspace;
  Blasted blasted;
  Ledger ledger;
  guint runs;
} Proof;

static char *find_abc(void) {
  g_autofree char *path = g_find_program_in_path("berkeley-abc");
  if (!path)
    path = g_find_program_in_path("abc");
  /* It runs in another folder. */
  return path ? g_canonicalize_filename(path, NULL) : NULL;
}

bool pdr_is_installed(void) {
  g_autofree char *path = find_abc();
  return path != NULL;
}

/* `digits` has every input of every frame. */
static void follow_counterexample(Proof *proof, const char *digits) {
  g_autoptr(Arena) arena = arena_new();
  const guint inputs = proof->blasted.aig->inputs.len;
  bool *values = ARENA_ARRAY(arena, bool, inputs);
  Trace trace = {.arena = arena};
  for (gsize left = strspn(digits, "01"); inputs > 0 && left >= inputs; left -= inputs) {
    for (guint i = 0; i < inputs; i++)
      values[i] = *digits++ == '1';
    blasted_decode(&proof->blasted, values, &trace);
  }
  ledger_follow(&proof->ledger, &trace);
}

/* The verdict, then the initial latches, then the inputs. NULL, or why it settles nothing. */
static const char *read_status(Proof *proof, TargetSpan targets, const char *file) {
  g_autofree char *path = workspace_path(proof->workspace, file);
  g_autofree char *status = NULL;
  if (!g_file_get_contents(path, &status, NULL, NULL))
    return "ABC ended without a verdict";
  if (g_str_has_prefix(status, "snl_UNSAT ")) {
    for (guint i = 0; i < targets.count; i++)
      ledger_prove(&proof->ledger, targets.first + i, 0);
    return NULL;
  }
  g_auto(GStrv) lines = g_strsplit(status, "\n", 3);
  if (!g_str_has_prefix(status, "snl_SAT ") || g_strv_length(lines) < 3)
    return "ABC reached no verdict";
  const guint open = ledger_count_open(&proof->ledger, targets);
  follow_counterexample(proof, lines[2]);
  return ledger_count_open(&proof->ledger, targets) < open
             ? NULL
             : "ABC gave a counterexample that is no witness";
}

static bool write_question(Proof *proof, TargetSpan targets, const char *file, GError **error) {
  AigerOutput output = {"any", LITERAL_FALSE};
  for (guint i = targets.first; i < targets.first + targets.count; i++) {
    if (ledger_is_open(&proof->ledger, i))
      output.literal = aig_or(proof->blasted.aig, output.literal, proof->blasted.targets.items[i]);
  }
  g_autoptr(GString) model = g_string_new(NULL);
  aiger_append(model, &proof->blasted, (AigerOutputList){.items = &output, .len = 1});
  return workspace_write(proof->workspace, file, model, error);
}

/* Asks for any open one of `targets`, until none is left or ABC cannot tell. */
static bool settle(Proof *proof, TargetSpan targets, const Budget *budget, GError **error) {
  while (ledger_count_open(&proof->ledger, targets) > 0) {
    g_autofree char *model = g_strdup_printf("question-%u.aig", ++proof->runs);
    g_autofree char *status = g_strdup_printf("question-%u.status", proof->runs);
    g_autofree char *script = g_strdup_printf("read_aiger %s; pdr; write_status %s", model, status);
    const Command command = {.argv =
                                 (const char *const[]){proof->program, "-s", "-q", script, NULL},
                             .directory = workspace_directory(proof->workspace)};
    g_auto(CommandResult) result = {0};
    budget_report(budget, (Progress){.engine = "pdr"});
    if (!write_question(proof, targets, model, error) ||
        !command_run(&command, budget, &result, error))
      return false;
    g_autofree char *failure = command_failure("ABC", &result);
    const char *reason = failure ? failure : read_status(proof, targets, status);
    if (reason) {
      ledger_excuse(&proof->ledger, targets, reason);
      break;
    }
  }
  return true;
}

/* Under a time limit each goal first gets its share, so that a hard one does not
 * starve the others, and then those still open get what is left. */
static bool settle_goals(Proof *proof, const Budget *budget, GError **error) {
  const Circuit *circuit = proof->blasted.circuit;
  const guint goals = circuit->query->goals.len;
  for (guint i = 0; budget->deadline != 0 && i + 1 < goals; i++) {
    const double left = (double)(budget->deadline - g_get_monotonic_time()) / G_USEC_PER_SEC;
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
  const Circuit *circuit = circuit_encode(work, query, options->steps, true);
  Proof proof = {program, workspace, blast(work, circuit), ledger_new(arena, circuit), 0};
  aiger_fold_constraint(&proof.blasted);
  /* ABC refuses a circuit with no latch, and then the initial state tells all. */
  ledger_follow(&proof.ledger, &(Trace){0});
  if (!settle_goals(&proof, &options->budget, error))
    return false;
  ledger_answer(&proof.ledger, "pdr", answers);
  return true;
}
