#include "src/engines/spin/promela/instrumentation.h"

#include "src/engines/spin/promela/storage.h"
#include "src/engines/spin/promela/text.h"

const char *goal_flag(Printer *printer, guint goal) {
  g_autofree char *name = g_strdup_printf("%.30s seen", printer->query->goals.items[goal].name);
  return identifier(printer, 'g', goal, name);
}

void print_goals_met(Printer *printer, GoalKind kind, const char *condition) {
  for (guint i = 0; i < printer->query->goals.len; i++) {
    const Goal *goal = &printer->query->goals.items[i];
    if (goal->kind != kind)
      continue;
    const char *test = condition;
    if (kind == GOAL_FAILURE)
      test = goal->failure == FAILURE_ASSERT ? "step_outcome == FAILED_ASSERT"
                                             : "step_outcome == FAILED_ERROR";
    print_line(printer, "if :: %s -> found(%s) :: else fi;", test, goal_flag(printer, i));
  }
}

static void print_outcomes(Printer *printer) {
  print_comment(printer, "Each step ends by handing control to the observer.");
  print_line(printer, "chan step_done = [0] of { byte };");
  print_comment(printer, "False before the start, at the accept label, and at the dead end.");
  print_line(printer, "bit is_running;");
  print_gap(printer);
  print_comment(printer, "The first failure of a step outweighs all else.");
  static const char *const outcomes[] = {"TAKEN", "HELD_BACK", "FAILED_ASSERT", "FAILED_ERROR"};
  for (guint i = 0; i < G_N_ELEMENTS(outcomes); i++)
    print_line(printer, "#define %s %u", outcomes[i], i);
  print_line(printer, "unsigned step_outcome : 2;");
  print_line(printer, "#define hold_back() "
                      "step_outcome = (step_outcome == TAKEN -> HELD_BACK : step_outcome)");
  print_line(printer, "#define fail(how) "
                      "step_outcome = (step_outcome <= HELD_BACK -> how : step_outcome)");
  print_line(printer, "hidden byte held_back_seen;");
}

static void print_goal_flags(Printer *printer) {
  print_gap(printer);
  print_comment(printer, "A goal that is met fails an assertion.");
  for (guint i = 0; i < printer->query->goals.len; i++) {
    if (printer->query->goals.items[i].kind != GOAL_COVERAGE)
      print_line(printer, "hidden byte %s;", goal_flag(printer, i));
  }
  print_line(printer, "#ifdef " EACH_GOAL_ONCE);
  print_line(printer, "#define found(seen) assert(seen); seen = true");
  print_line(printer, "#else");
  print_line(printer, "#define found(seen) assert(seen)");
  print_line(printer, "#endif");
}

static void print_letters(Printer *printer) {
  const StringList names = printer->query->observer->letter_names;
  const Range count = {0, (gint32)MIN(printer->max_letters, G_MAXINT32)};
  print_gap(printer);
  print_comment(printer, "The letters of a step are the events that the observer can see.");
  for (guint i = 1; i < names.len; i++)
    print_comment(printer, "  %u: %s", i, names.items[i] ? names.items[i] : "");
  print_declaration(printer, "step_letters", (Range){0, (gint32)names.len},
                    printer->max_letters + 1, 0);
  print_declaration(printer, "letters_emitted", count, 0, 0);
  print_declaration(printer, "letters_read", count, 0, 0);
  print_line(printer, "#define next_letter step_letters[letters_read]");
  print_macro(printer, "emit(letter)");
  print_line(printer, "step_letters[letters_emitted] = letter;");
  print_macro_end(printer,
                  "letters_emitted = letters_emitted + (step_letters[letters_emitted] != 0)");
}

static void print_marks(Printer *printer) {
  const guint64 steps = 1 + (printer->promela->eager.len > 0 ? EAGER_LIMIT(printer->system) : 0);
  const guint64 most = MIN(steps * printer->max_marks, G_MAXINT32);
  print_gap(printer);
  print_comment(printer, "Mark %d is a discarded message; the others are states and transitions.",
                MARK_DISCARD);
  print_comment(printer, "A mark counts only once its step is known to be taken.");
  print_line(printer, "hidden byte mark_reached[%u];", printer->system->mark_names.len + 1);
  print_line(printer, "hidden int step_marks[%" G_GUINT64_FORMAT "];", most);
  print_declaration(printer, "marks_pending", (Range){0, (gint32)most}, 0, 0);
  print_macro(printer, "mark(number)");
  print_line(printer, "if");
  print_line(printer,
             ":: !mark_reached[number] -> step_marks[marks_pending] = number; marks_pending++");
  print_line(printer, ":: else");
  print_macro_end(printer, "fi");

  print_line(printer, "#define last_mark step_marks[marks_pending]");
  print_open(printer, "inline count_marks() {");
  print_line(printer, "do");
  print_open(printer, ":: marks_pending > 0 ->");
  print_line(printer, "marks_pending--;");
  print_line(printer, "mark_reached[last_mark] = true;");
  print_line(printer, "printf(\"" SAYS_MARK "%%d\\n\", last_mark);");
  print_goals_met(printer, GOAL_DISCARD, "last_mark == 0");
  print_close(printer, ":: else -> break");
  print_line(printer, "od;");
  print_line(printer, "skip");
  print_close(printer, "}");
}

void print_instrumentation(Printer *printer) {
  print_outcomes(printer);
  print_goal_flags(printer);
  if (printer->max_letters > 0)
    print_letters(printer);
  if (printer->max_marks > 0)
    print_marks(printer);
  print_gap(printer);
  if (printer->query->observer)
    print_line(printer, "hidden byte giving_up_seen;");
  if (printer->promela->has_cycles)
    print_line(printer, "bit has_recurred;");
  if (printer->promela->eager.len > 0)
    print_line(printer, "hidden int eager_taken, eager_before;");
}
