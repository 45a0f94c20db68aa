#include "src/play/session/commands.h"

#include "base/output.h"
#include "src/check/task.h"
#include "src/export/plantuml/run.h"
#include "src/export/words.h"
#include "src/play/core/design.h"
#include "src/play/core/seek.h"
#include "src/play/session/condition.h"
#include "src/play/session/retrace.h"
#include "src/report/play/play.h"

enum {
  MOST_SHOWN = 20,
  MOST_RANDOM_STEPS = 100000,
  STATES_TO_SEEK = 200000,
  STEPS_TO_WANDER = 10000
};
enum { HELP_INDENT = 2, HELP_COLUMN = 20 };

#define REFUSE(session, ...) diagnose_error((session)->diagnostics, (Place){0}, __VA_ARGS__)

bool session_begin(Session *session, const UmlInteraction *scenario) {
  Design *design = design_to_play(session->arena, &session->plan, scenario, session->diagnostics);
  if (!design)
    return false;
  session->player = player_new(session->arena, design);
  session->dice = dice_new(session->arena, session->player, session->options->seed);
  return true;
}

static bool read_count(const Session *session, const char *text, guint most, guint *count) {
  guint64 number = 1;
  const bool is_read = !*text || g_ascii_string_to_unsigned(text, 10, 1, most, &number, NULL);
  if (!is_read)
    REFUSE(session, "expected a number from 1 to %u, not '%s'", most, text);
  *count = (guint)number;
  return is_read;
}

/* NULL if `name` is empty. */
static bool find_object(const Session *session, const char *name, const UmlObject **found) {
  *found = NULL;
  FOR_EACH (const UmlObject *object, session->plan.model->objects) {
    if (g_str_equal(object->name, name))
      *found = object;
  }
  if (*name && !*found)
    REFUSE(session, "there is no object '%s'", name);
  return *found || !*name;
}

/* ---- Showing ---- */

static void show_choices(Session *session, const UmlObject *object, guint most) {
  g_autoptr(Arena) arena = arena_new();
  Player *player = session->player;
  const IndexList enabled = player_enabled(player);
  for (guint i = 0; i < MIN(enabled.len, most); i++) {
    g_autoptr(Arena) scratch = arena_new();
    if (!object || player->system->actions.items[enabled.items[i]].origin->object == object)
      show_last_step(&session->pen, player_replay_choice(scratch, player, enabled.items[i]),
                     INK_ACCENT, arena_printf(arena, "%u", i + 1));
  }
  if (enabled.len > most)
    show_remark(&session->pen, INK_FAINT, "  and %u more, which 'steps' lists", enabled.len - most);
  if (player_holds(player, design_deadlock(player->design)))
    show_remark(&session->pen, INK_BAD, "This is a deadlock.");
  else if (enabled.len == 0)
    show_remark(&session->pen, INK_PLAIN, "No step is possible.");
}

void session_show(Session *session) {
  g_autoptr(Arena) arena = arena_new();
  const Run *run = player_replay(arena, session->player, NO_ACTION);
  const RunConfiguration now = run_final_configuration(run);
  guint existing = 0;
  FOR_EACH (const RunObject *object, now)
    existing += !object->is_unborn;
  const bool is_crowd = existing > MOST_SHOWN + 1;
  if (run->steps.len == 0)
    show_remark(&session->pen, INK_BOLD, "At the start:");
  else
    show_remark(&session->pen, INK_BOLD, "After step %u%s%s:", player_count_steps(session->player),
                run->parts > 0 ? ", at " : "",
                run->parts > 0 ? run_spell_time(arena, run, LIST_LAST(run->steps).time) : "");
  show_configuration(&session->pen, run, NULL, is_crowd);
  if (is_crowd)
    show_remark(&session->pen, INK_FAINT, "  'show' lists all objects");
  if (player_enabled(session->player).len > 0)
    show_remark(&session->pen, INK_BOLD, "Steps:");
  show_choices(session, NULL, MOST_SHOWN);
}

/* Tells the last few of the steps from position `first` on, and where they have led. */
static void show_progress(Session *session, guint first) {
  g_autoptr(Arena) arena = arena_new();
  const Run *run = player_replay(arena, session->player, NO_ACTION);
  const guint total = player_count_steps(session->player);
  guint known = 0;
  for (guint i = 0; i < first; i++)
    known += !player_is_tick(session->player, session->player->run.items[i]);
  guint number = 0;
  for (guint i = 0; i < run->steps.len; i++) {
    if (run->steps.items[i].origin->kind == STEP_WAIT)
      continue;
    Run so_far = *run;
    so_far.steps.len = i + 1;
    if (++number + MOST_SHOWN == total && number > known)
      show_remark(&session->pen, INK_FAINT, "  ...");
    else if (number + MOST_SHOWN > total && number > known)
      show_last_step(&session->pen, &so_far, INK_FAINT, arena_printf(arena, "#%u", number));
  }
  session_show(session);
}

static void command_show(Session *session, const char *argument) {
  g_autoptr(Arena) arena = arena_new();
  const UmlObject *object = NULL;
  if (find_object(session, argument, &object))
    show_configuration(&session->pen, player_replay(arena, session->player, NO_ACTION), object,
                       false);
}

static void command_steps(Session *session, const char *argument) {
  const UmlObject *object = NULL;
  if (find_object(session, argument, &object))
    show_choices(session, object, G_MAXUINT);
}

static void command_chart(Session *session, const char *argument) {
  (void)argument;
  g_autoptr(Arena) arena = arena_new();
  if (player_count_steps(session->player) == 0)
    show_remark(&session->pen, INK_PLAIN, "No step has been taken.");
  else
    show_chart(&session->pen, player_replay(arena, session->player, NO_ACTION));
}

/* ---- Moving ---- */

void command_take(Session *session, const char *argument) {
  Player *player = session->player;
  const IndexList enabled = player_enabled(player);
  guint number = 0;
  if (enabled.len == 0) {
    REFUSE(session, "no step is possible");
    return;
  }
  if (!read_count(session, argument, enabled.len, &number))
    return;
  const guint first = player->run.len;
  const guint action = enabled.items[number - 1];
  if (player_take_choice(player, action) == OUTCOME_TAKEN) {
    show_progress(session, first);
    return;
  }
  g_autoptr(Arena) arena = arena_new();
  show_last_step(&session->pen, player_replay(arena, player, action), INK_BAD, "!");
  show_remark(&session->pen, INK_PLAIN, "That step has no successor, so nothing has changed.");
}

static void command_back(Session *session, const char *argument) {
  Player *player = session->player;
  guint count = 0;
  if (!read_count(session, argument, G_MAXINT32, &count))
    return;
  IndexList kept = player->run;
  for (; count > 0 && kept.len > 0; count--) {
    const guint last = kept.items[--kept.len];
    while (player_is_tick(player, last) && kept.len > 0 && LIST_LAST(kept) == last)
      kept.len--;
  }
  player_follow(player, kept);
  session_show(session);
}

static void command_restart(Session *session, const char *argument) {
  (void)argument;
  player_restart(session->player);
  session_show(session);
}

static void command_random(Session *session, const char *argument) {
  guint count = 0;
  if (!read_count(session, argument, MOST_RANDOM_STEPS, &count))
    return;
  const guint first = session->player->run.len;
  dice_reset(session->dice, false);
  while (count > 0 && !budget_exhausted(&session->budget) && dice_step(session->dice))
    count--;
  show_progress(session, first);
}

static bool has_met(const Player *player, void *condition) {
  return player_holds(player, condition);
}

/* For what lies too far for a search. */
static bool wander_to(Session *session, const Expr *condition) {
  Player *player = session->player;
  const guint first = player->run.len;
  dice_reset(session->dice, false);
  for (guint i = 0;
       i < STEPS_TO_WANDER && !budget_exhausted(&session->budget) && dice_step(session->dice);
       i++) {
    if (player_holds(player, condition))
      return true;
  }
  player_follow(player, (IndexList){player->run.items, first, first});
  return false;
}

static void command_until(Session *session, const char *argument) {
  Player *player = session->player;
  if (!*argument) {
    REFUSE(session, "'until' takes a condition");
    return;
  }
  g_autoptr(UmlModel) twin =
      session->options->reread(argument, session->diagnostics, session->options->data);
  const Expr *condition = session->diagnostics->errors == 0
                              ? import_condition(player->design, twin, session->diagnostics)
                              : NULL;
  if (!condition) {
    /* The errors point into it. */
    arena_adopt(session->arena, g_steal_pointer(&twin), (GDestroyNotify)uml_model_free);
    return;
  }
  if (player_holds(player, condition)) {
    show_remark(&session->pen, INK_PLAIN, "That holds already.");
    return;
  }
  const guint first = player->run.len;
  const Finding finding =
      seek(player, has_met, (void *)condition, STATES_TO_SEEK, &session->budget);
  if (finding == FINDING_FOUND || (finding == FINDING_UNKNOWN && wander_to(session, condition))) {
    show_progress(session, first);
    return;
  }
  const bool is_certain =
      finding == FINDING_ABSENT && !player->design->sampled && player->design->options.queues_grow;
  session->has_missed = true;
  show_remark(&session->pen, INK_DOUBT, "%s",
              is_certain
                  ? "No run from here makes that hold."
                  : "No run from here was found that makes that hold, but there may be one.");
}

/* ---- Checks ---- */

/* Makes the checks one by one, since only the first that has a run to show is needed. */
static const Result *find_result(Session *session, const Plan *plan, const char *name) {
  const Result *witnessed = NULL;
  bool is_known = false;
  FOR_EACH (Task task, plan->tasks) {
    FOR_EACH (Check check, task.checks) {
      if (*name && !g_str_equal(name, check.result->name))
        continue;
      is_known = true;
      g_autoptr(GError) error = NULL;
      if (!task_run(session->arena, plan, &(Task){.checks = {&check, 1, 1}},
                    &plan->options->engine_options, session->diagnostics, &error)) {
        if (error)
          REFUSE(session, "%s", error->message);
        return NULL;
      }
      const Result *result = check.result;
      show_remark(&session->pen, result->passed ? INK_PLAIN : INK_DOUBT, "%s: %s%s%s", result->name,
                  verdict_name(result->verdict), result->reason ? ": " : "",
                  result->reason ? result->reason : "");
      if (result->run && !result->passed)
        return result;
      witnessed = witnessed || !result->run ? witnessed : result;
    }
  }
  if (!is_known)
    REFUSE(session, "there is no check '%s' that can be made", name);
  return witnessed;
}

void command_check(Session *session, const char *argument) {
  CheckOptions *options = ARENA_NEW(session->arena, CheckOptions);
  *options = *session->options->check;
  options->engine_options.budget = session->budget;
  if (*argument) {
    options->kinds = ALL_CHECKS;
    options->scenarios = NULL;
  }
  g_autoptr(GError) error = NULL;
  Plan *plan =
      plan_checks(session->arena, session->plan.model, options, session->diagnostics, &error);
  if (!plan) {
    REFUSE(session, "%s", error->message);
    return;
  }
  plan->designs = session->plan.designs;
  const Result *result = find_result(session, plan, argument);
  if (!result) {
    session->has_missed = true;
    if (session->diagnostics->errors == 0)
      show_remark(&session->pen, INK_PLAIN, "There is no run to start from.");
    return;
  }
  if (!session_begin(session, result->scenario))
    return;
  if (!retrace_run(session->player, result->run))
    show_remark(&session->pen, INK_DOUBT, "Only a part of its run can be played in whole ticks.");
  else if (result->run->loop != NO_LOOP)
    show_remark(&session->pen, INK_PLAIN, "Its run goes on for ever, and one round is taken.");
  show_progress(session, 0);
}

/* ---- The rest ---- */

static void command_save(Session *session, const char *argument) {
  if (!*argument) {
    REFUSE(session, "'save' takes the name of a file");
    return;
  }
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GString) text = g_string_new(WRITTEN_BY_HUGOC "\n");
  g_autofree char *name = g_path_get_basename(argument);
  char *ending = strrchr(name, '.');
  if (ending && ending != name)
    *ending = '\0';
  chart_write_plantuml(
      text, chart_new(arena, player_replay(arena, session->player, NO_ACTION), NULL, "->"), name);
  g_autoptr(GError) error = NULL;
  if (!session->options->may_write(argument, session->options->data, &error) ||
      !output_write(argument, text, &error))
    REFUSE(session, "%s", error->message);
  else if (!g_str_equal(argument, "-"))
    show_remark(&session->pen, INK_PLAIN, "Saved as the scenario 'run of %s'.", name);
}

static void command_help(Session *session, const char *argument) {
  (void)argument;
  for (const Command *command = session_commands; command->name; command++) {
    g_autofree char *usage = g_strconcat(command->name, " ", command->argument, NULL);
    pen_write_entry(&session->pen, HELP_INDENT, INK_BOLD, usage, HELP_COLUMN, command->help);
    pen_end_line(&session->pen);
  }
}

static void command_quit(Session *session, const char *argument) {
  (void)argument;
  session->is_over = true;
}

const Command session_commands[] = {
    {"take", "N", "take step N of the list; the number alone does the same", command_take},
    {"back", "[N]", "take back N steps, or one", command_back},
    {"random", "[N]", "take N steps at random, or one", command_random},
    {"until", "CONDITION", "go on until it holds, by a shortest way if one is near", command_until},
    {"check", "[NAME]", "go to the end of the run that this check finds, or the first that fails",
     command_check},
    {"restart", "", "go back to the start", command_restart},
    {"show", "[OBJECT]", "show all objects, or one in full", command_show},
    {"steps", "[OBJECT]", "list the steps that are possible", command_steps},
    {"chart", "", "draw the run so far", command_chart},
    {"save", "FILE", "write the run as a PlantUML scenario", command_save},
    {"help", "", "show this", command_help},
    {"quit", "", "end, as Ctrl-D does", command_quit},
    {0},
};
