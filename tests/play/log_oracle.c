/* --log puts steps off and follows objects apart. Here it must agree, on random logs and on slips
 * made in them, with a plain search of all pairs of a configuration and a position in the log. */
#include "src/play/core/dice.h"
#include "src/play/log/log.h"
#include "src/report/play/send.h"
#include "tests/play/suites.h"

enum { LOGS = 40, STEPS = 60, QUEUE_SIZE = 8, MOST_PAIRS = 4000, NOT_BEGUN = -1 };

typedef struct {
  const char *name, *path;
  const char *network; /* may be NULL */
  bool is_timed;       /* the log has no times, but durations rule out some orders */
} Subject;

typedef struct {
  Arena *arena;
  Player *player;
  bool *is_shown;
  bool is_cut_short; /* the search: more lines may be possible than it has found */
  StringList heard;  /* the lines of the steps since it was emptied */
} Oracle;

/* It has too many states for long logs and whole searches. */
static bool is_wide(const UmlModel *model) { return model->network || model->creation; }

static void hear(const Stmt *stmt, const gint32 *state, void *data) {
  Oracle *oracle = data;
  const Event *event = stmt->event;
  if (!event || event->kind != EVENT_SEND || event->is_reply ||
      (event->leg != LEG_DIRECT && event->leg != LEG_LOST && event->leg != LEG_DEPARTS) ||
      !oracle->is_shown[event->signal])
    return;
  const UmlModel *model = oracle->player->design->model;
  gint32 *arguments = ARENA_ARRAY(oracle->arena, gint32, event->arguments.len + 1);
  for (guint i = 0; i < event->arguments.len; i++)
    arguments[i] =
        interpreter_evaluate(oracle->player->interpreter, event->arguments.items[i], state);
  g_autoptr(JsonObject) line = json_object_new();
  tree_describe_send(line, model, model->objects.items[event->sender],
                     model->objects.items[event->receiver], model->signals.items[event->signal],
                     arguments);
  g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), line);
  g_autofree char *text = json_to_string(node, FALSE);
  LIST_PUSH(oracle->arena, oracle->heard, arena_strdup(oracle->arena, text));
}

static void visit(const Oracle *oracle, StateSet *pairs, gint32 position) {
  Words pair = {0};
  player_save(oracle->player, oracle->arena, &pair);
  LIST_PUSH(oracle->arena, pair, position);
  state_set_add(pairs, pair);
}

/* Matches what was heard, from `first` on, at `position`. Returns how far that gets. */
static guint match(const Oracle *oracle, StateSet *pairs, StringList log, guint position,
                   guint first) {
  for (; first < oracle->heard.len; first++, position++) {
    if (position == log.len || !g_str_equal(oracle->heard.items[first], log.items[position]))
      return position;
  }
  visit(oracle, pairs, (gint32)position);
  return position;
}

static guint count_possible_lines(Oracle *oracle, StringList log, bool anywhere) {
  Player *player = oracle->player;
  StateSet pairs = {.arena = oracle->arena};
  guint furthest = 0;
  player_restart(player);
  visit(oracle, &pairs, anywhere ? NOT_BEGUN : 0);
  for (guint i = 0; i < state_set_count(&pairs); i++) {
    if (furthest == log.len || (i > MOST_PAIRS && is_wide(player->design->model))) {
      oracle->is_cut_short = true;
      break;
    }
    const gint32 position = tag_of(state_set_get(&pairs, i));
    player_load(player, state_set_get(&pairs, i));
    const IndexList enabled = player_enabled(player);
    FOR_EACH (guint action, enabled) {
      oracle->heard.len = 0;
      const Outcome outcome = player_take(player, action);
      oracle->is_cut_short |= outcome == OUTCOME_HELD_BACK;
      if (outcome != OUTCOME_TAKEN)
        continue;
      if (position == NOT_BEGUN)
        visit(oracle, &pairs, NOT_BEGUN);
      for (guint first = 0; first < (position == NOT_BEGUN ? oracle->heard.len : 1); first++) {
        const guint reached = match(oracle, &pairs, log, (guint)MAX(position, 0), first);
        furthest = MAX(furthest, reached);
      }
      player_undo(player);
    }
  }
  return furthest;
}

/* A step that is held back has been heard all the same. */
static bool step_at_random(Oracle *oracle, Dice *dice) {
  const guint length = oracle->heard.len;
  for (guint action = dice_draw(dice); action != NO_ACTION; action = dice_draw(dice)) {
    if (player_take(oracle->player, action) == OUTCOME_TAKEN) {
      dice_note_step(dice, action);
      return true;
    }
    oracle->heard.len = length;
  }
  return false;
}

static void make_slip(StringList *log, GRand *random) {
  const guint at = (guint)g_rand_int_range(random, 0, (gint32)log->len);
  const guint other = g_rand_boolean(random) ? MIN(at + 1, log->len - 1)
                                             : (guint)g_rand_int_range(random, 0, (gint32)log->len);
  const char *line = log->items[at];
  log->items[at] = log->items[other];
  if (g_rand_boolean(random))
    log->items[other] = line;
}

/* False if one of the two has reached a limit. */
static bool compare_on_random_log(const UmlModel *model, bool is_timed, guint seed) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  const CheckOptions options = {.scenario = {.partial = seed & 1, .anywhere = seed & 2},
                                .is_timed = is_timed,
                                .engine_options.max_states = is_wide(model) ? MOST_PAIRS / 2 : 0};
  Design *design =
      design_lower(arena, model,
                   &(DesignOptions){.queue_size = is_wide(model) ? QUEUE_SIZE / 2 : QUEUE_SIZE,
                                    .is_timed = is_timed},
                   diagnostics);
  Oracle oracle = {
      arena, player_new(arena, design), ARENA_ARRAY(arena, bool, model->signals.len), false, {0}};
  for (guint i = 0; i < model->signals.len; i++)
    oracle.is_shown[i] = !options.scenario.partial || g_rand_boolean(random);
  interpreter_listen(oracle.player->interpreter, hear, &oracle);
  Dice *dice = dice_new(arena, oracle.player, seed);
  for (guint i = 0; i < (is_wide(model) ? STEPS / 2 : STEPS) && step_at_random(&oracle, dice);
       i++) {
    if (options.scenario.anywhere && i == seed % (STEPS / 3))
      oracle.heard.len = 0;
  }
  StringList log = oracle.heard;
  oracle.heard = (StringList){0};
  if (log.len == 0)
    return false;
  if (seed & 4)
    make_slip(&log, random);
  const char *text = string_list_join(arena, log, "\n");
  FOR_EACH (const UmlSignal *signal, model->signals) {
    oracle.is_shown[signal->index] =
        !options.scenario.partial ||
        strstr(text, arena_printf(arena, "\"message\":\"%s\"", signal->name));
  }
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "log", text);
  g_autofree char *path = scratch_path(scratch, "log");
  const LogResult *result = check_log(arena, model, &options, path, diagnostics, NULL);
  const guint possible = count_possible_lines(&oracle, log, options.scenario.anywhere);
  const bool is_exact = possible == log.len || !oracle.is_cut_short;
  g_assert_true(possible == log.len || seed & 4 || !is_exact);
  /* The oracle knows a created object only by the name that runs give it. */
  const bool has_too_many = result->matched > possible && is_exact && !model->creation;
  const bool is_unknown = result->verdict == VERDICT_UNKNOWN;
  if (has_too_many || (result->matched < possible && !is_unknown) ||
      (is_unknown && !is_wide(model))) {
    g_test_fail_printf("seed %u: %u lines are possible, but the verdict is %s after %u", seed,
                       possible, verdict_name(result->verdict), (guint)result->matched);
    test_show("log", text);
  }
  return is_exact && !is_unknown;
}

static void test_design(const void *data) {
  const Subject *subject = data;
  g_autofree char *path = test_source_path(subject->path);
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *legend = g_strdup_printf("@startuml\nlegend\n{network %s}\nendlegend\n@enduml\n",
                                            subject->network ? subject->network : "");
  scratch_write(scratch, "network.puml", legend);
  g_autofree char *network = scratch_path(scratch, "network.puml");
  g_autoptr(TestModel) model =
      test_model_from_files(STRINGS(path, subject->network ? network : NULL), NULL);
  const guint count = (is_wide(model->model) ? LOGS / 5 : LOGS) * (test_is_thorough() ? 20 : 1);
  guint compared = 0;
  for (guint seed = 0; seed < count; seed++)
    compared += compare_on_random_log(model->model, subject->is_timed, seed);
  g_test_message("%u of %u logs were compared exactly", compared, count);
  g_assert_cmpuint(compared, >=, count / 8);
}

void add_log_oracle_tests(void) {
  static const char office[] = "examples/deadlock/office.puml";
  static const char mixed[] = "tests/play/data/mixed.puml";
  static const char sessions[] = "tests/play/data/sessions.puml";
  static const Subject subjects[] = {
      {"abp", "examples/abp/abp.puml", NULL, false},
      {"atm", "examples/atm/atm.puml", NULL, false},
      {"connection", "examples/connection/connection.puml", NULL, false},
      {"office", office, NULL, false},
      {"dice", "tests/play/data/dice.puml", NULL, false},
      {"timed", "tests/play/data/retry.puml", NULL, true},
      {"atm-delayed", "examples/atm/atm.puml", "lossy 1, delayed", false},
      {"office-delayed", office, "delayed", false},
      {"lossy", mixed, "lossy", false},
      {"in-a-row", mixed, "lossy 1", false},
      {"duplicating", mixed, "duplicating", false},
      {"delayed", mixed, "delayed", false},
      {"unordered", mixed, "unordered", false},
      {"all-in-order", mixed, "lossy, duplicating, delayed", false},
      {"timed-lossy", mixed, "lossy 1, duplicating", true},
      {"timed-delayed", mixed, "lossy, delayed 1..2 s", true},
      {"timed-unordered", mixed, "lossy 1, unordered, delayed 0..2 s", true},
      {"sessions", sessions, NULL, false},
      {"sessions-delayed", sessions, "lossy, delayed", false},
      {"registry", "tests/play/data/registry.puml", NULL, false},
      {"timed-sessions", sessions, "delayed 1..2 s", true},
      {"raft", "examples/protocols/raft.puml", "lossy", false},
  };
  for (guint i = 0; i < G_N_ELEMENTS(subjects); i++) {
    g_autofree char *name = g_strconcat("/oracle/", subjects[i].name, NULL);
    g_test_add_data_func(name, &subjects[i], test_design);
  }
}
