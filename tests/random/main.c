/* The engines must agree on random designs, scenarios and properties. Each seed is
 * one test; tests/README.md tells how to run many. */
#include "tests/random/constructs.h"

enum {
  TOO_MANY_UNKNOWN = 50,
  QUICK_COUNT = 15,
  QUICK_TIMED_COUNT = 8,
  QUICK_EXAMINED_COUNT = 12,
  ENOUGH_FOR_ALL = 300, /* designs, among which each construct and each effect must occur */
  THOROUGH_SAMPLES = 10,
  UNSAID = -1,
};

#define BUILT_IN_CONTENDERS                                                                        \
  "reduced,tables,threads,reduced-tables,symmetry,saturate,saturate-unreduced,mixed-sizes,"        \
  "walk,race"

static const struct {
  const char *folder;
  int count, samples;
  const char *engines;    /* they make every check of a design that hugoc itself gets, */
  guint stride;           /* which is one in so many */
  const char *contenders; /* the examiner gets every design, unless this is NULL */
} defaults[] = {
    [DESIGNS_PLAIN] = {"random", QUICK_COUNT, 1, "explore,phases", 1, BUILT_IN_CONTENDERS},
    [DESIGNS_TIMED] = {"timed", QUICK_TIMED_COUNT, 0, "explore,ticks,ticks-unreduced", 1, NULL},
    [DESIGNS_PROTOCOLS] = {"protocols", QUICK_EXAMINED_COUNT, 0, "explore,phases,auto", 25,
                           BUILT_IN_CONTENDERS ",growth,ticks"},
    [DESIGNS_ALIKE] = {"alike", QUICK_EXAMINED_COUNT, 0, "auto,grown", 50,
                       BUILT_IN_CONTENDERS ",growth,symmetry-unreduced,symmetry-at-limit"},
};

/* They also take part in one of so many protocols. */
static const struct {
  const char *name;
  guint stride;
} costly_contenders[] = {{"spin", 1}, {"bmc", 2}, {"pdr", 7}};

/* A long run fails if one of these has never happened. */
static const char *const effects[][2] = {
    {"tables", "counts of states agreed"},
    {"threads", "a second thread ran"},
    {"reduced", "eager steps that change what a property reads"},
    {"reduced", "eager sends to a queue with rival senders"},
    {"symmetry", "a group was proved"},
    {"symmetry-unreduced", "proofs with fewer states"},
    {"symmetry-at-limit", "proofs within two thirds of the states"},
    {"saturate", "agreed"},
    {"saturate-unreduced", "counts of states agreed"},
    {"mixed-sizes", "agreed"},
    {"growth", "proofs with queues of different sizes"},
    {"walk", "runs replayed"},
    {"race", "won by saturate"},
    {"ticks", "agreed"},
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
  const char *contenders;
  Tally *tally;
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

static void count_verdicts(Tally *tally, const TestOutcome *reference) {
  JsonArray *results = outcome_results(reference);
  for (guint i = 0; i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    g_autofree char *what = g_strdup_printf("%s %s", json_object_get_string_member(result, "kind"),
                                            json_object_get_string_member(result, "verdict"));
    tally_add(tally, "reference", what, 1);
  }
}

static bool agrees(const Trial *trial, Arena *arena, Problem problem, const TestEngine *engine,
                   const TestOutcome *reference) {
  g_autoptr(TestOutcome) outcome = problem_run(&problem, engine);
  const Fault fault = find_fault(arena, engine, outcome, reference, trial->campaign->tally);
  if (fault.kind != FAULT_NONE)
    report_fault(trial, arena, problem, fault);
  return fault.kind == FAULT_NONE;
}

static const char *contenders_for(const Trial *trial, Arena *arena) {
  const Campaign *campaign = trial->campaign;
  if (campaign->contenders)
    return campaign->contenders;
  const char *list = defaults[campaign->kind].contenders;
  for (gsize i = 0; campaign->kind == DESIGNS_PROTOCOLS && i < G_N_ELEMENTS(costly_contenders);
       i++) {
    const char *name = costly_contenders[i].name;
    if (trial->seed % costly_contenders[i].stride == 0 &&
        test_engine_is_installed(test_engine_named(name)))
      list = arena_printf(arena, "%s,%s", list, name);
  }
  return list;
}

static bool passes_examiner(const Trial *trial, Arena *arena, Problem problem) {
  const Campaign *campaign = trial->campaign;
  Tally *tally = campaign->tally;
  problem.contenders = contenders_for(trial, arena);
  problem.seed = trial->seed;
  problem.is_sketchy = campaign->kind == DESIGNS_PLAIN;
  const guint proved = tally_times(tally, "symmetry", "a group was proved");
  const Fault fault = problem_examine(arena, &problem, tally);
  const bool is_symmetric = tally_times(tally, "symmetry", "a group was proved") > proved;
  for (const Construct *construct = constructs_of(campaign->kind); construct->name; construct++) {
    const bool has = problem_has(&problem, construct);
    tally_add(tally, "drawn", construct->name, has);
    tally_add(tally, "drawn, and symmetric", construct->name,
              has && is_symmetric && campaign->kind == DESIGNS_ALIKE);
  }
  if (fault.kind != FAULT_NONE)
    report_fault(trial, arena, problem, fault);
  return fault.kind == FAULT_NONE;
}

static void test_seed(const void *data) {
  const Trial *trial = data;
  Campaign *campaign = trial->campaign;
  g_autoptr(Arena) arena = arena_new();
  const Problem problem = problem_draw(arena, trial->seed, campaign->kind);
  const bool is_examined = defaults[campaign->kind].contenders != NULL;
  campaign->tally->design++;
  tally_add(campaign->tally, "drawn", "all", 1);
  if (is_examined && !passes_examiner(trial, arena, problem))
    return;
  if (campaign->samples == 0 && (trial->seed - 1) % defaults[campaign->kind].stride != 0)
    return;
  const TestEngine *plain = test_engine_named(REFERENCE_ENGINE);
  g_autoptr(TestOutcome) reference = problem_run(&problem, plain);
  const Fault breakdown = find_breakdown(arena, plain, reference);
  if (breakdown.kind != FAULT_NONE) {
    report_fault(trial, arena, problem, breakdown);
    return;
  }
  if (!is_examined)
    count_verdicts(campaign->tally, reference);
  FOR_EACH (const TestEngine *engine, campaign->engines) {
    if (!agrees(trial, arena, problem, engine, reference))
      return;
  }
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

static void expect_some(const Tally *tally, const char *subject, const char *what) {
  if (tally_times(tally, subject, what) == 0)
    g_test_fail_printf("no design gave '%s: %s'", subject, what);
}

/* Agreement shows little if all verdicts are alike, or an engine decides none or has no effect. */
static void test_summary(const void *data) {
  const Campaign *campaign = data;
  const Tally *tally = campaign->tally;
  g_test_message("%7s %7s", "designs", "times");
  FOR_EACH (const Count *count, tally_counts(tally)) {
    g_test_message("%7u %7u  %s", count->designs, count->times, count->name);
    g_auto(GStrv) name = g_strsplit(count->name, ": ", 2);
    if (g_str_has_prefix(name[1], "unknown") && count->times >= TOO_MANY_UNKNOWN)
      expect_some(tally, name[0], "agreed");
  }
  const guint designs = tally_times(tally, "drawn", "all");
  for (const char *const *verdict =
           STRINGS("scenario satisfiable", "scenario unsatisfiable", "property holds",
                   "property violated", "deadlock holds", "deadlock violated");
       designs >= QUICK_COUNT && *verdict; verdict++)
    expect_some(tally, "reference", *verdict);
  if (designs < ENOUGH_FOR_ALL || !constructs_of(campaign->kind)->name || campaign->contenders)
    return;
  for (const Construct *construct = constructs_of(campaign->kind); construct->name; construct++)
    expect_some(tally, "drawn", construct->name);
  g_auto(GStrv) contenders = g_strsplit(defaults[campaign->kind].contenders, ",", -1);
  for (gsize i = 0; i < G_N_ELEMENTS(effects); i++) {
    if (g_strv_contains((const char *const *)contenders, effects[i][0]))
      expect_some(tally, effects[i][0], effects[i][1]);
  }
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
  gboolean draws_alike = FALSE;
  g_autofree char *contenders = NULL;
  const GOptionEntry entries[] = {
      {"first", 0, 0, G_OPTION_ARG_INT, &campaign->first_seed, "The first seed", "N"},
      {"count", 0, 0, G_OPTION_ARG_INT, &campaign->count, "The number of designs", "N"},
      {"timed", 0, 0, G_OPTION_ARG_NONE, &is_timed, "Draw timed designs", NULL},
      {"protocols", 0, 0, G_OPTION_ARG_NONE, &draws_protocols, "Draw designs with populations",
       NULL},
      {"alike", 0, 0, G_OPTION_ARG_NONE, &draws_alike, "Draw designs with identical objects", NULL},
      {"contenders", 0, 0, G_OPTION_ARG_STRING, &contenders, "Those of the examiner", "LIST"},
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
  campaign->contenders = arena_strdup(campaign->arena, contenders);
  campaign->kind = draws_alike       ? DESIGNS_ALIKE
                   : draws_protocols ? DESIGNS_PROTOCOLS
                   : is_timed        ? DESIGNS_TIMED
                                     : DESIGNS_PLAIN;
  arena_adopt(campaign->arena, campaign->folder, g_free);
  campaign->engine_names = arena_strdup(campaign->arena, engines);
  return true;
}

static void add_tests(Campaign options) {
  Arena *arena = options.arena;
  Campaign *campaign = ARENA_NEW(arena, Campaign);
  *campaign = options;
  campaign->tally = tally_new(arena);
  if (options.count == UNSAID)
    campaign->count = defaults[options.kind].count;
  if (options.samples == UNSAID)
    campaign->samples = test_is_thorough() ? THOROUGH_SAMPLES : defaults[options.kind].samples;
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
  if (argc > 1 && g_str_equal(argv[1], "--examine"))
    return examiner_main(argc, argv);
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
    options.kind = DESIGNS_ALIKE;
    add_tests(options);
  }
  return g_test_run();
}
