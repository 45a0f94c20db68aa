/* The engines must agree on random designs, scenarios and properties. Each seed is
 * one test; tests/README.md tells how to run many. */
#include "tests/random/compare.h"

enum {
  TOO_MANY_UNKNOWN = 50,
  QUICK_COUNT = 15,
  QUICK_TIMED_COUNT = 8,
  QUICK_PROTOCOL_COUNT = 6,
  LEAST_FOR_SYMMETRY = 24, /* states */
  THOROUGH_SAMPLES = 10,
  UNSAID = -1,
};

static const struct {
  const char *folder;
  int count;
  const char *engines; /* they make every check of every design, since they cost next to nothing */
} defaults[] = {
    [DESIGNS_PLAIN] = {"random", QUICK_COUNT, "explore,phases"},
    [DESIGNS_TIMED] = {"timed", QUICK_TIMED_COUNT, "explore,ticks,ticks-unreduced"},
    [DESIGNS_PROTOCOLS] = {"protocols", QUICK_PROTOCOL_COUNT, "explore,saturate"},
};

typedef LIST(const TestEngine *) EngineList;

typedef struct {
  Arena *arena;
  int first_seed, count;
  const char *engine_names;
  EngineList engines;        /* they make every check */
  LIST(EngineList) families; /* the variants of each other engine */
  int samples;               /* checks of a design that each family makes */
  char *folder;              /* for shrunk faults; may be NULL */
  DesignKind kind;
  gboolean prints, skips_shrinking;
  GHashTable *tallies;  /* engine name -> Tally */
  GHashTable *verdicts; /* "scenario satisfiable" -> how often the reference said so */
} Campaign;

typedef struct {
  Campaign *campaign;
  guint32 seed;
} Trial;

static void report_fault(const Trial *trial, Arena *arena, Problem problem, Fault fault) {
  const Campaign *campaign = trial->campaign;
  g_test_message("FAULT: seed %u, %s, %s: %s", trial->seed, fault.engine->name,
                 fault.check ? fault.check : "the whole run", fault.description);
  g_test_fail();
  if (campaign->skips_shrinking)
    return;
  const char *text = shrink_to_case(arena, problem, fault);
  if (campaign->folder) {
    const char *path =
        arena_printf(arena, "%s/%u-%s.puml", campaign->folder, trial->seed, fault.engine->name);
    g_mkdir_with_parents(campaign->folder, 0777);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
  } else {
    test_show("case", text);
  }
}

static void *tally_for(Campaign *campaign, GHashTable *table, const char *key) {
  if (!g_hash_table_contains(table, key))
    g_hash_table_insert(table, (char *)arena_strdup(campaign->arena, key),
                        ARENA_NEW(campaign->arena, Tally));
  return g_hash_table_lookup(table, key);
}

static void count_verdicts(Campaign *campaign, const TestOutcome *reference) {
  JsonArray *results = outcome_results(reference);
  for (guint i = 0; i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    g_autofree char *key = g_strdup_printf("%s %s", json_object_get_string_member(result, "kind"),
                                           json_object_get_string_member(result, "verdict"));
    Tally *tally = tally_for(campaign, campaign->verdicts, key);
    tally->agreed++;
  }
}

static bool agrees(const Trial *trial, Arena *arena, Problem problem, const TestEngine *engine,
                   const TestOutcome *reference) {
  Campaign *campaign = trial->campaign;
  g_autoptr(TestOutcome) outcome = problem_run(&problem, engine);
  Tally *tally = tally_for(campaign, campaign->tallies, engine->name);
  const Fault fault = find_fault(arena, engine, outcome, reference, tally);
  if (fault.kind != FAULT_NONE)
    report_fault(trial, arena, problem, fault);
  return fault.kind == FAULT_NONE;
}

/* Allows each proof two thirds of the states that it takes without symmetry, so that only a search
 * with symmetry can finish it. Checks that share a search share a run. */
static bool agrees_by_symmetry(const Trial *trial, Arena *arena, Problem problem,
                               const TestOutcome *reference) {
  g_autoptr(TestOutcome) plain = problem_run(&problem, test_engine_named("explore"));
  g_autoptr(GHashTable) tried = g_hash_table_new(NULL, NULL);
  Tally *proofs = tally_for(trial->campaign, trial->campaign->tallies, symmetric_engine()->name);
  JsonArray *results = outcome_results(plain);
  for (guint i = 0; i < json_array_get_length(results); i++) {
    const char *name =
        json_object_get_string_member(json_array_get_object_element(results, i), "name");
    const gint64 states = outcome_states(plain, name);
    if (states < LEAST_FOR_SYMMETRY || outcome_run_length(plain, name) >= 0 ||
        !g_hash_table_add(tried, GINT_TO_POINTER((int)states)))
      continue;
    problem.symmetry_from = states * 2 / 3;
    g_autoptr(TestOutcome) outcome = problem_run(&problem, symmetric_engine());
    const Fault fault = find_fault(arena, symmetric_engine(), outcome, reference, &(Tally){0});
    if (fault.kind != FAULT_NONE) {
      g_test_message("with --max-states %" G_GINT64_FORMAT, problem.symmetry_from);
      report_fault(trial, arena, problem, fault);
      return false;
    }
    const bool is_decided = !g_str_equal(outcome_verdict(outcome, name), "unknown");
    proofs->agreed += is_decided;
    proofs->unknown += !is_decided;
  }
  return true;
}

static void test_seed(const void *data) {
  const Trial *trial = data;
  Campaign *campaign = trial->campaign;
  g_autoptr(Arena) arena = arena_new();
  const Problem problem = problem_draw(arena, trial->seed, campaign->kind);
  const TestEngine *plain = test_engine_named(REFERENCE_ENGINE);
  g_autoptr(TestOutcome) reference = problem_run(&problem, plain);
  const Fault breakdown = find_breakdown(arena, plain, reference);
  if (breakdown.kind != FAULT_NONE) {
    report_fault(trial, arena, problem, breakdown);
    return;
  }
  count_verdicts(campaign, reference);
  FOR_EACH (const TestEngine *engine, campaign->engines) {
    if (!agrees(trial, arena, problem, engine, reference))
      return;
  }
  if (campaign->kind == DESIGNS_PROTOCOLS && !agrees_by_symmetry(trial, arena, problem, reference))
    return;
  g_autoptr(GRand) random = g_rand_new_with_seed(trial->seed);
  for (guint sample = 0; sample < (guint)campaign->samples; sample++) {
    FOR_EACH (EngineList variants, campaign->families) {
      const TestEngine *engine = variants.items[(trial->seed + sample) % variants.len];
      Problem part = problem;
      if (problem_draw_check(arena, random, engine, reference, &part) &&
          !agrees(trial, arena, part, engine, reference))
        return;
    }
  }
}

static void sum_up(const Campaign *campaign, const TestEngine *engines) {
  for (const TestEngine *engine = engines; engine->name; engine++) {
    const Tally *tally = g_hash_table_lookup(campaign->tallies, engine->name);
    if (!tally)
      continue;
    g_test_message("%s: %u results agreed, %u unknown", engine->name, tally->agreed,
                   tally->unknown);
    g_assert_true(tally->agreed > 0 || tally->unknown < TOO_MANY_UNKNOWN);
  }
}

/* Agreement shows little if all verdicts are alike, or an engine decides none. */
static void test_summary(const void *data) {
  const Campaign *campaign = data;
  g_autoptr(GList) keys =
      g_list_sort(g_hash_table_get_keys(campaign->verdicts), (GCompareFunc)g_strcmp0);
  for (const GList *key = keys; key; key = key->next) {
    const Tally *tally = g_hash_table_lookup(campaign->verdicts, key->data);
    g_test_message("%s: %u", (const char *)key->data, tally->agreed);
  }
  sum_up(campaign, test_engines());
  sum_up(campaign, tick_engines());
  sum_up(campaign, symmetric_engine());
  if (campaign->count < QUICK_COUNT || g_hash_table_size(campaign->verdicts) == 0)
    return;
  for (const char *const *verdict =
           STRINGS("scenario satisfiable", "scenario unsatisfiable", "property holds",
                   "property violated", "deadlock holds", "deadlock violated");
       *verdict; verdict++)
    if (!g_hash_table_contains(campaign->verdicts, *verdict))
      g_test_fail_printf("no design gave '%s'", *verdict);
}

/* The table lists an engine first, and then its variants. */
static void add_variant(Campaign *campaign, const TestEngine *engine) {
  const gsize stem = strcspn(engine->name, "-");
  if (campaign->families.len == 0 ||
      strncmp(LIST_LAST(campaign->families).items[0]->name, engine->name, stem) != 0)
    LIST_PUSH(campaign->arena, campaign->families, (EngineList){0});
  LIST_PUSH(campaign->arena, LIST_LAST(campaign->families), engine);
}

static void choose_engines(Campaign *campaign, const char *list) {
  g_auto(GStrv) names = g_strsplit(list, ",", -1);
  for (char **name = names; *name; name++)
    LIST_PUSH(campaign->arena, campaign->engines, random_engine_named(*name));
  for (const TestEngine *engine = test_engines(); engine->name; engine++) {
    if (g_str_equal(engine->name, REFERENCE_ENGINE) ||
        g_strv_contains((const char *const *)names, engine->name))
      continue;
    if (test_engine_is_installed(engine))
      add_variant(campaign, engine);
    else
      g_test_message("%s is left out: %s is not installed", engine->name, engine->program);
  }
}

static bool read_options(Campaign *campaign, int *argc, char ***argv) {
  g_autofree char *engines = NULL;
  gboolean is_timed = FALSE;
  gboolean draws_protocols = FALSE;
  const GOptionEntry entries[] = {
      {"first", 0, 0, G_OPTION_ARG_INT, &campaign->first_seed, "The first seed", "N"},
      {"count", 0, 0, G_OPTION_ARG_INT, &campaign->count, "The number of designs", "N"},
      {"timed", 0, 0, G_OPTION_ARG_NONE, &is_timed, "Draw timed designs", NULL},
      {"protocols", 0, 0, G_OPTION_ARG_NONE, &draws_protocols, "Draw designs with populations",
       NULL},
      {"engines", 0, 0, G_OPTION_ARG_STRING, &engines, "Engines for every check", "LIST"},
      {"samples", 0, 0, G_OPTION_ARG_INT, &campaign->samples, "Checks for each other engine", "N"},
      {"faults", 0, 0, G_OPTION_ARG_FILENAME, &campaign->folder, "Where shrunk faults go", "DIR"},
      {"no-shrink", 0, 0, G_OPTION_ARG_NONE, &campaign->skips_shrinking, "Only list them", NULL},
      {"print", 0, 0, G_OPTION_ARG_NONE, &campaign->prints, "Print the first model", NULL},
      G_OPTION_ENTRY_NULL,
  };
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_autoptr(GError) error = NULL;
  g_option_context_add_main_entries(context, entries, NULL);
  g_option_context_set_ignore_unknown_options(context, TRUE);
  if (!g_option_context_parse(context, argc, argv, &error)) {
    g_printerr("%s\n", error->message);
    return false;
  }
  campaign->kind = draws_protocols ? DESIGNS_PROTOCOLS : is_timed ? DESIGNS_TIMED : DESIGNS_PLAIN;
  arena_adopt(campaign->arena, campaign->folder, g_free);
  campaign->engine_names = arena_strdup(campaign->arena, engines);
  return true;
}

/* The other engines are slow on ticks, so they make timed checks only if asked. */
static void add_tests(Campaign options) {
  Arena *arena = options.arena;
  Campaign *campaign = ARENA_NEW(arena, Campaign);
  *campaign = options;
  campaign->tallies = arena_string_table(arena);
  campaign->verdicts = arena_string_table(arena);
  if (options.count == UNSAID)
    campaign->count = defaults[options.kind].count;
  if (options.samples == UNSAID)
    campaign->samples = test_is_thorough() ? THOROUGH_SAMPLES : options.kind != DESIGNS_TIMED;
  const char *usual = defaults[options.kind].engines;
  choose_engines(campaign, options.engine_names ? options.engine_names : usual);
  const char *folder = defaults[options.kind].folder;
  for (int i = 0; i < campaign->count; i++) {
    Trial *trial = ARENA_NEW(arena, Trial);
    *trial = (Trial){campaign, (guint32)(campaign->first_seed + i)};
    g_test_add_data_func(arena_printf(arena, "/%s/%u", folder, trial->seed), trial, test_seed);
  }
  g_test_add_data_func(arena_printf(arena, "/%s/summary", folder), campaign, test_summary);
}

int main(int argc, char **argv) {
  g_autoptr(Arena) arena = arena_new();
  Campaign options = {arena, .first_seed = 1, .count = UNSAID, .samples = UNSAID};
  if (!read_options(&options, &argc, &argv))
    return 2;
  if (options.prints) {
    Problem problem = problem_draw(arena, (guint32)options.first_seed, options.kind);
    g_print("' test: args %s --check %s\n%s", problem.options, problem.checks, problem.text);
    return 0;
  }
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_tests(options);
  if (options.count == UNSAID && options.kind == DESIGNS_PLAIN) {
    options.kind = DESIGNS_TIMED;
    add_tests(options);
    options.kind = DESIGNS_PROTOCOLS;
    add_tests(options);
  }
  return g_test_run();
}
