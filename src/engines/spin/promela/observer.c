#include "src/engines/spin/promela/observer.h"

#include "src/engines/spin/promela/conditions.h"
#include "src/engines/spin/promela/expressions.h"
#include "src/engines/spin/promela/instrumentation.h"
#include "src/engines/spin/promela/statements.h"
#include "src/engines/spin/promela/storage.h"
#include "src/engines/spin/promela/text.h"

/* Upper bounds, in Promela statements */
enum { EAGER_TEST_LENGTH = 10, GOAL_LENGTH = 10, FIXED_LENGTH = 40 };

static const char *state_text(Printer *printer) {
  const char *name = printer->variables[printer->query->observer->state_variable];
  return name ? name : "0";
}

/* ---- Moves ---- */

static void print_move(Printer *printer, guint index, const char *when) {
  const Observer *observer = printer->query->observer;
  const ObserverMove *move = &observer->moves.items[index];
  const ObserverState *target = &observer->states.items[move->to];
  g_autoptr(GString) guard = g_string_new(NULL);
  g_string_printf(guard, "%s == %u%s && %s", state_text(printer), move->from,
                  remark(printer, observer->states.items[move->from].name),
                  when ? when : among_text(printer, "next_letter", move->letters));
  if (move->guard && expr_is_constant(move->guard, 0))
    g_string_assign(guard, "false");
  else if (move->guard && !expr_is_constant(move->guard, 1))
    g_string_append_printf(guard, " && %s", conjunct_text(printer, move->guard));

  g_autoptr(GString) ending = g_string_new(NULL);
  if (move->to != move->from)
    g_string_append_printf(ending, "%s = %u%s; ", state_text(printer), move->to,
                           remark(printer, target->name));
  if (target->is_recurrent && printer->promela->has_cycles)
    g_string_append(ending, "has_recurred = true; ");
  g_string_append(ending, when ? "skip" : "letters_read++");
  print_element(printer, move->name, move->place);
  print_option(printer, (DStepTag){D_STEP_MOVE, index}, guard->str, move->body, ending->str);
}

/* The silent moves, allowed `when`; or with NULL the others. */
static void print_moves(Printer *printer, const char *when) {
  const Observer *observer = printer->query->observer;
  for (guint i = 0; i < observer->moves.len; i++) {
    if ((observer->moves.items[i].letters.len == 0) == (when != NULL))
      print_move(printer, i, when);
  }
}

static bool has_silent_moves(const Observer *observer) {
  for (guint i = 0; observer && i < observer->moves.len; i++) {
    if (observer->moves.items[i].letters.len == 0)
      return true;
  }
  return false;
}

static void print_reading(Printer *printer) {
  print_line(printer, "do");
  print_open(printer, ":: next_letter != 0 && step_outcome == TAKEN ->");
  print_line(printer, "if");
  print_moves(printer, NULL);
  if (printer->max_letters > 1)
    print_moves(printer, "letters_read > 0");
  print_line(printer, ":: else -> break");
  print_line(printer, "fi");
  print_close(printer, ":: else -> break");
  print_line(printer, "od;");
}

static void print_recurrence(Printer *printer) {
  if (!printer->promela->has_cycles)
    return;
  print_line(printer, "if");
  print_line(printer,
             ":: has_recurred -> has_recurred = false; is_running = false; goto accept_recurrent");
  print_line(printer, ":: else");
  print_line(printer, "fi");
}

static void print_letter_clearing(Printer *printer) {
  if (printer->max_letters == 0)
    return;
  print_line(printer, "do");
  print_line(printer,
             ":: letters_emitted > 0 -> letters_emitted--; step_letters[letters_emitted] = 0");
  print_line(printer, ":: else -> break");
  print_line(printer, "od;");
  print_line(printer, "letters_read = 0;");
}

/* ---- After a step that is taken ---- */

static void print_eager_round(DStepChain *chain) {
  Printer *printer = chain->printer;
  const System *system = printer->system;
  print_line(printer, "eager_before = eager_taken;");
  FOR_EACH (guint index, printer->promela->eager) {
    const Action *action = &system->actions.items[index];
    chain_reserve(chain, EAGER_TEST_LENGTH + body_length(printer, action->body));
    print_element(printer, action->name, action->place);
    print_line(printer, "if");
    print_open(printer, ":: %s && eager_taken < %u ->", conjunct_text(printer, action->eager),
               EAGER_LIMIT(system));
    print_body(printer, action->body);
    if (printer->query->observer && printer->query->observer->ignores_stutter)
      print_line(printer, "letters_emitted = 0; step_letters[0] = 0;");
    print_line(printer, "eager_taken++");
    print_close(printer, ":: else");
    print_line(printer, "fi;");
  }
}

/* Inside an open d_step. If one round is too long for it, each round is several. */
static void print_eager_steps(Printer *printer) {
  guint64 length = 0;
  FOR_EACH (guint index, printer->promela->eager) {
    length += EAGER_TEST_LENGTH + body_length(printer, printer->system->actions.items[index].body);
  }
  const bool is_long = length > printer->d_step_length;
  print_comment(printer, "Steps that commute with all others are taken at once.");
  print_line(printer, "eager_taken = 0; eager_before = -1;");
  if (is_long)
    print_close(printer, "};");
  print_line(printer, "do");
  print_open(printer, ":: eager_taken != eager_before ->");
  if (is_long)
    print_d_step(printer, "", (DStepTag){0});
  print_eager_round(&(DStepChain){printer, 0});
  if (is_long)
    print_close(printer, "}");
  print_close(printer, ":: else -> break");
  print_line(printer, "od;");
  if (is_long) {
    print_line(printer, "skip;");
    print_d_step(printer, "", (DStepTag){0});
  }
}

static void print_going_on(Printer *printer, const char *condition) {
  print_d_step(printer, ":: ", (DStepTag){.kind = D_STEP_SETTLE});
  print_line(printer, "%s ->", condition);
  print_letter_clearing(printer);
  if (printer->promela->eager.len > 0)
    print_eager_steps(printer);
  if (printer->max_marks > 0)
    print_line(printer, "count_marks();");
  print_line(printer, "is_running = true");
  print_close(printer, "}");
}

static void print_dead_end(Printer *printer, const char *condition) {
  print_comment(printer, "The dead end");
  print_d_step(printer, ":: ", (DStepTag){0});
  print_line(printer, "!(%s) ->", condition);
  print_line(printer, "if");
  print_line(printer, ":: step_outcome == HELD_BACK && !held_back_seen ->");
  print_line(printer, "  held_back_seen = true; printf(\"" SAYS_HELD_BACK "\\n\")");
  print_line(printer, ":: else");
  print_line(printer, "fi;");
  print_goals_met(printer, GOAL_HELD_BACK, "step_outcome == HELD_BACK");
  print_goals_met(printer, GOAL_FAILURE, NULL);
  print_letter_clearing(printer);
  print_clearing(&(DStepChain){printer, FIXED_LENGTH + GOAL_LENGTH * printer->query->goals.len});
  print_line(printer, "%s%sstep_outcome = TAKEN; is_running = false",
             printer->max_marks > 0 ? "marks_pending = 0; " : "",
             printer->promela->has_cycles ? "has_recurred = false; " : "");
  print_close(printer, "}");
}

static void print_reaction(Printer *printer) {
  const bool reads = printer->max_letters > 0;
  print_open(printer, ":: atomic {");
  print_line(printer, "step_done?_;");
  if (reads && printer->max_marks > 0) {
    print_d_step(printer, "", (DStepTag){0});
    print_line(printer, "if :: step_outcome == TAKEN -> count_marks() :: else fi; skip");
    print_close(printer, "};");
  }
  if (reads) {
    print_storing(printer);
    print_reading(printer);
  }
  const char *goes_on =
      reads ? "step_outcome == TAKEN && next_letter == 0" : "step_outcome == TAKEN";
  print_line(printer, "if");
  print_going_on(printer, goes_on);
  print_dead_end(printer, goes_on);
  print_line(printer, "fi;");
  print_storing(printer);
  print_recurrence(printer);
  print_close(printer, "}");
}

/* ---- Between steps ---- */

/* That the observer accepts, or that it gives up; NULL if it never does. */
static const char *final_states_text(Printer *printer, bool accepting) {
  const Observer *observer = printer->query->observer;
  IndexList states = {0};
  for (guint i = 0; observer && i < observer->states.len; i++) {
    if (accepting ? observer->states.items[i].is_accepting : observer->states.items[i].gives_up)
      LIST_PUSH(printer->arena, states, i);
  }
  return states.len > 0 ? among_text(printer, state_text(printer), states) : NULL;
}

static void print_state_check(Printer *printer, const char *flag, const char *condition,
                              const char *reaction) {
  print_d_step(printer, ":: ", (DStepTag){0});
  print_line(printer, "is_running && !%s && %s ->", flag, condition);
  print_line(printer, "%s", reaction);
  print_close(printer, "}");
}

static void print_state_checks(Printer *printer) {
  for (guint i = 0; i < printer->query->goals.len; i++) {
    const Goal *goal = &printer->query->goals.items[i];
    const char *condition = NULL;
    if (goal->kind == GOAL_STATE)
      condition = conjunct_text(printer, goal->condition);
    else if (goal->kind == GOAL_ACCEPT)
      condition = final_states_text(printer, true);
    if (!condition)
      continue;
    const char *flag = goal_flag(printer, i);
    print_element(printer, goal->name, (Place){0});
    print_state_check(printer, flag, condition, arena_printf(printer->arena, "found(%s)", flag));
  }
  const char *gives_up = final_states_text(printer, false);
  if (gives_up)
    print_state_check(printer, "giving_up_seen", gives_up,
                      "giving_up_seen = true; printf(\"" SAYS_GAVE_UP "\\n\")");
}

/* Knapp and Wuttke, section 5.1: the observer is a process that hears of events by rendezvous.
 * There it hears of each event, and here once a step. An accepting state fails an assertion
 * where theirs loops through an accept label, so a finite match needs no search for cycles. */
void print_observer(Printer *printer) {
  const Observer *observer = printer->query->observer;
  print_gap(printer);
  if (observer)
    print_element(printer, observer->name, (Place){0});
  print_open(printer, "active proctype observer() {");
  print_line(printer, "end: do");
  print_state_checks(printer);
  if (has_silent_moves(observer)) {
    print_open(printer, ":: atomic {");
    print_line(printer, "if");
    print_moves(printer, "is_running");
    print_line(printer, "fi;");
    print_recurrence(printer);
    print_close(printer, "}");
  }
  print_reaction(printer);
  print_line(printer, "od;");
  if (printer->promela->has_cycles)
    print_line(printer, "accept_recurrent: is_running = true; goto end");
  print_close(printer, "}");
}
