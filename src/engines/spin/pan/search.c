/* The exhaustive search. One run of pan serves all goals, since each fails its
 * assertion only once. pan grows its own table; it is started again with a deeper
 * stack when that is too short, and when the optimised build is ready. */
#include "src/engines/spin/pan/search.h"

#include "base/error.h"
#include "base/subprocess.h"
#include "src/engines/spin/pan/optimiser.h"
#include "src/engines/spin/pan/pan_report.h"
#include "src/engines/spin/pan/retranslate.h"

enum {
  FIRST_DEPTH = 6250, /* pan clears its whole stack, which takes longer than a small search */
  DEPTH_GROWTH = 4,
  MAX_DEPTH = 2000000000,
  FIRST_TABLE_BITS = 14,
  PROGRESS_INTERVAL = G_USEC_PER_SEC / 5,
};

typedef struct {
  const SearchRequest *request;
  const Query *query;
  Optimiser *optimiser;
  char *program;
  guint64 depth, max_depth;
  guint table_bits;
  gint64 next_progress;

  /* Of one run */
  bool seeks_cycles;
  PanReport report;
  enum { GO_ON, STOP_TO_DEEPEN, STOP_TO_OPTIMISE, STOP_FOR_GOOD } decision;
} Search;

static bool is_open(const Search *search, guint goal) {
  return search->request->answers[goal].finding == FINDING_UNKNOWN;
}

static bool seeks_any(const Search *search) {
  for (guint i = 0; i < search->query->goals.len; i++) {
    if (is_open(search, i))
      return true;
  }
  return false;
}

static bool needs_cycles(const Search *search) {
  for (guint i = 0; i < search->query->goals.len; i++) {
    if (is_open(search, i) && search->query->goals.items[i].kind == GOAL_ACCEPT)
      return search->request->verifier->promela->has_cycles;
  }
  return false;
}

static bool can_deepen(const Search *search) {
  return search->report.is_too_deep && search->depth < search->max_depth;
}

static bool on_line(const char *line, void *data) {
  Search *search = data;
  const PanReport *report = &search->report;
  const bool is_progress = pan_report_read(&search->report, line);
  if (report->surprise) {
    search->decision = STOP_FOR_GOOD;
    return false;
  }
  if (!is_progress)
    return true;
  if (g_get_monotonic_time() >= search->next_progress) {
    search->next_progress = g_get_monotonic_time() + PROGRESS_INTERVAL;
    budget_report(&search->request->options->budget, report->progress);
  }
  /* Only coverage keeps pan going after the last assertion. */
  if (!search->seeks_cycles && query_seeks(search->query, GOAL_COVERAGE) &&
      report->errors + 1 >= search->query->goals.len && pan_report_covers_all(report))
    search->decision = STOP_FOR_GOOD;
  else if (can_deepen(search))
    search->decision = STOP_TO_DEEPEN;
  else if (optimiser_is_due(search->optimiser))
    search->decision = STOP_TO_OPTIMISE;
  return search->decision == GO_ON;
}

static bool run_pan(Search *search, CommandResult *result, GError **error) {
  const Verifier *verifier = search->request->verifier;
  search->seeks_cycles = needs_cycles(search);
  g_autofree char *depth = g_strdup_printf("-m%" G_GUINT64_FORMAT, search->depth);
  g_autofree char *table = g_strdup_printf("-w%u", search->table_bits);
  g_autofree char *stop = g_strdup_printf("-c%u", search->query->goals.len);
  /* -e writes a trail for every error, and -c stops once there is one for every goal. Cycles
   * are reported over and over and can use up that count; other goals then get another run. */
  const char *const argv[] = {
      search->program, "-n", "-e", depth, table, stop, search->seeks_cycles ? "-a" : NULL, NULL};
  search->decision = GO_ON;
  search->report = (PanReport){.arena = verifier->arena,
                               .reached = search->request->reached,
                               .mark_count = search->query->system->mark_names.len,
                               .progress.engine = "spin"};
  const Command command = {.argv = argv,
                           .directory = workspace_directory(verifier->workspace),
                           .on_line = on_line,
                           .data = search};
  return command_run(&command, &search->request->options->budget, result, error);
}

/* Answers the goals that the run met. The error is that of the first bad trail. */
static void collect(const Search *search, GError **error) {
  const SearchRequest *request = search->request;
  const Verifier *verifier = request->verifier;
  for (guint i = 0; i < search->query->goals.len; i++) {
    if (is_open(search, i))
      request->answers[i].states = search->report.progress.states;
    if (search->query->goals.items[i].kind == GOAL_COVERAGE &&
        pan_report_covers_all(&search->report))
      request->answers[i].finding = FINDING_FOUND;
  }
  FOR_EACH (const char *file, search->report.trails) {
    g_autofree char *path = workspace_path(verifier->workspace, file);
    g_autofree char *text = NULL;
    gsize length = 0;
    g_autoptr(GError) fault = NULL;
    if (g_file_get_contents(path, &text, &length, &fault))
      retranslate(request->arena, verifier->promela, &verifier->table, text, length,
                  request->answers, &fault);
    if (fault && !*error)
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL, "pan's trail cannot be used: %s",
                  fault->message);
  }
}

/* Each error that pan counted has to be a goal that its trail met. */
static bool errors_are_answered(const Search *search) {
  guint found = 0;
  for (guint i = 0; i < search->query->goals.len; i++) {
    found += search->query->goals.items[i].kind != GOAL_COVERAGE &&
             search->request->answers[i].finding == FINDING_FOUND;
  }
  return search->report.errors <= found;
}

/* NULL if the run went through every state. */
static char *why_no_proof(const Search *search, const CommandResult *result) {
  const PanReport *report = &search->report;
  char *complaint = pan_report_complaint(report);
  if (complaint)
    return complaint;
  const char *exhausted = budget_exhausted(&search->request->options->budget);
  if (exhausted && (result->cut_short || can_deepen(search)))
    return g_strdup(exhausted);
  char *failure = command_failure("pan", result);
  if (failure)
    return failure;
  if (report->is_too_deep)
    return g_strdup("the memory limit was reached by the depth of Spin's search");
  if (!pan_report_is_proof(report) || !errors_are_answered(search))
    return g_strdup("pan did not report a complete search");
  return NULL;
}

static void record_absence(const Search *search) {
  const SearchRequest *request = search->request;
  for (guint i = 0; i < search->query->goals.len; i++) {
    if (!is_open(search, i))
      continue;
    Answer *answer = &request->answers[i];
    if (search->query->goals.items[i].kind == GOAL_ACCEPT && search->report.gave_up) {
      answer->reason = "the observer reached one of its bounds";
    } else {
      answer->finding = FINDING_ABSENT;
      answer->held_back = search->report.held_back ? FINDING_FOUND : FINDING_ABSENT;
    }
  }
}

/* Makes ready for another run, if that can get further. */
static bool try_again(Search *search) {
  if (search->decision == STOP_FOR_GOOD || budget_exhausted(&search->request->options->budget))
    return false;
  search->table_bits = MAX(search->table_bits, g_bit_storage(search->report.progress.states));
  if (search->seeks_cycles && !needs_cycles(search))
    return true;
  if (can_deepen(search) && !search->report.is_out_of_memory) {
    search->depth = MIN(search->depth * DEPTH_GROWTH, search->max_depth);
    return true;
  }
  if (search->decision != STOP_TO_OPTIMISE)
    return false;
  char *optimised = optimiser_take(search->optimiser);
  if (optimised) {
    g_free(search->program);
    search->program = optimised;
  }
  return true;
}

static void search_until_settled(Search *search, GError **error) {
  while (seeks_any(search)) {
    g_auto(CommandResult) result = {0};
    g_autoptr(GError) bad_trail = NULL;
    if (!run_pan(search, &result, error))
      return;
    collect(search, &bad_trail);
    if (!seeks_any(search) || try_again(search))
      continue;
    g_autofree char *reason = bad_trail && !result.cut_short ? g_strdup(bad_trail->message)
                                                             : why_no_proof(search, &result);
    if (reason)
      verifier_fail(search->request->verifier, reason, error);
    else
      record_absence(search);
    return;
  }
}

void search_exhaustively(const SearchRequest *request, GError **error) {
  const Promela *promela = request->verifier->promela;
  const Budget *budget = &request->options->budget;
  char *program = verifier_compile(request->verifier, BUILD_QUICK, budget, error);
  if (!program)
    return;
  g_autoptr(Optimiser) optimiser = optimiser_new(request->verifier, request->options);
  Search search = {.request = request,
                   .query = promela->query,
                   .optimiser = optimiser,
                   .program = program,
                   .max_depth = MAX_DEPTH,
                   .table_bits = FIRST_TABLE_BITS};
  /* pan takes its whole stack at once, and needs room for states besides. */
  if (budget->memory_mb != 0)
    search.max_depth =
        MIN(MAX_DEPTH, (MIN(budget->memory_mb, G_MAXUINT32) << 20U) / 3 / FRAME_BYTES);
  search.depth = MIN(FIRST_DEPTH, search.max_depth);

  search_until_settled(&search, error);
  g_free(search.program);
}
