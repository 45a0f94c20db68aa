/* --log puts steps off and follows objects apart. Here it must agree, on random logs and on slips
 * made in them, with a plain search of all pairs of a configuration and a position in the log. */
#include "src/play/core/dice.h"
#include "src/play/log/log.h"
#include "src/report/play/send.h"
#include "tests/play/suites.h"

enum { LOGS = 40, STEPS = 60, QUEUE_SIZE = 8, NOT_BEGUN = -1 };

typedef struct {
  Arena *arena;
  Player *player;
  bool *is_shown;
  StringList heard; /* the lines of the steps since it was emptied */
} Oracle;

static void hear(const Stmt *stmt, const gint32 *state, void *data) {
  Oracle *oracle = data;
  const Event *event = stmt->event;
  if (!event || event->kind != EVENT_SEND || event->is_reply || !oracle->is_shown[event->signal])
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
    const gint32 position = tag_of(state_set_get(&pairs, i));
    player_load(player, state_set_get(&pairs, i));
    const IndexList enabled = player_enabled(player);
    FOR_EACH (guint action, enabled) {
      oracle->heard.len = 0;
      const Outcome outcome = player_take(player, action);
      g_assert_cmpint(outcome, !=, OUTCOME_HELD_BACK);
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

static void make_slip(StringList *log, GRand *random) {
  const guint at = (guint)g_rand_int_range(random, 0, (gint32)log->len);
  const guint other = g_rand_boolean(random) ? MIN(at + 1, log->len - 1)
                                             : (guint)g_rand_int_range(random, 0, (gint32)log->len);
  const char *line = log->items[at];
  log->items[at] = log->items[other];
  if (g_rand_boolean(random))
    log->items[other] = line;
}

static void compare_on_random_log(const UmlModel *model, guint seed) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  const CheckOptions options = {.scenario = {.partial = seed & 1, .anywhere = seed & 2}};
  Design *design =
      design_lower(arena, model, &(DesignOptions){.queue_size = QUEUE_SIZE}, diagnostics);
  Oracle oracle = {
      arena, player_new(arena, design), ARENA_ARRAY(arena, bool, model->signals.len), {0}};
  for (guint i = 0; i < model->signals.len; i++)
    oracle.is_shown[i] = !options.scenario.partial || g_rand_boolean(random);
  interpreter_listen(oracle.player->interpreter, hear, &oracle);
  Dice *dice = dice_new(arena, oracle.player, seed);
  for (guint i = 0; i < STEPS && dice_step(dice); i++) {
    if (options.scenario.anywhere && i == seed % (STEPS / 3))
      oracle.heard.len = 0;
  }
  StringList log = oracle.heard;
  oracle.heard = (StringList){0};
  if (log.len == 0)
    return;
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
  g_assert_true(possible == log.len || seed & 4);
  if (result->matched != possible || result->verdict == VERDICT_UNKNOWN) {
    g_test_fail_printf("seed %u: %u lines are possible, but the verdict is %s after %u", seed,
                       possible, verdict_name(result->verdict), (guint)result->matched);
    test_show("log", text);
  }
}

static void test_design(const void *relative) {
  g_autofree char *path = test_source_path(relative);
  g_autoptr(TestModel) model = test_model_from_files(STRINGS(path), NULL);
  for (guint seed = 0; seed < (test_is_thorough() ? 20 * LOGS : LOGS); seed++)
    compare_on_random_log(model->model, seed);
}

void add_log_oracle_tests(void) {
  g_test_add_data_func("/oracle/abp", "examples/abp/abp.puml", test_design);
  g_test_add_data_func("/oracle/atm", "examples/atm/atm.puml", test_design);
  g_test_add_data_func("/oracle/connection", "examples/connection/connection.puml", test_design);
  g_test_add_data_func("/oracle/office", "examples/deadlock/office.puml", test_design);
  g_test_add_data_func("/oracle/dice", "tests/play/data/dice.puml", test_design);
}
