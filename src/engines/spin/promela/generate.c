#include "src/engines/spin/promela/generate.h"

#include "src/engines/spin/promela/expressions.h"
#include "src/engines/spin/promela/folding.h"
#include "src/engines/spin/promela/instrumentation.h"
#include "src/engines/spin/promela/objects.h"
#include "src/engines/spin/promela/observer.h"
#include "src/engines/spin/promela/sharing.h"
#include "src/engines/spin/promela/statements.h"
#include "src/engines/spin/promela/storage.h"
#include "src/engines/spin/promela/text.h"

enum {
  VECTOR_OVERHEAD = 128,    /* pan's own fields, padding, and what is not counted */
  USUAL_VECTOR_SIZE = 1024, /* pan's default */
};

static void free_text(void *text) { g_string_free(text, TRUE); }

static const char *goal_meaning(const Goal *goal) {
  switch (goal->kind) {
  case GOAL_STATE: return "an error is a run to a state that the check looks for";
  case GOAL_FAILURE: return "an error is a run to a step that fails";
  case GOAL_HELD_BACK: return "an error is a run to a step that finds a queue full";
  case GOAL_DISCARD: return "an error is a run to a step that discards a message";
  case GOAL_COVERAGE: return "compiled with -DPRINTF, pan lists the marks that it reaches";
  case GOAL_ACCEPT: return "an error is a run that the observer accepts";
  }
  g_assert_not_reached();
}

static void print_instructions(Printer *printer) {
  const Promela *promela = printer->promela;
  print_comment(printer, "A UML design, translated by hugoc.");
  FOR_EACH (Goal goal, printer->query->goals) {
    print_comment(printer, "  %s: %s.", goal.name, goal_meaning(&goal));
  }
  print_line(printer, "//");
  print_comment(printer, "To check it by hand, save it as model.pml and run");
  print_comment(printer, "  spin -o3 -a model.pml");
  print_comment(printer, "  cc -O2 -fwrapv -DNOREDUCE%s%s -o pan pan.c",
                promela->has_cycles ? "" : " -DSAFETY",
                promela->vector_size > USUAL_VECTOR_SIZE
                    ? arena_printf(printer->arena, " -DVECTORSZ=%u", promela->vector_size)
                    : "");
  print_comment(printer, "  ./pan -n -m1000000%s", promela->has_cycles ? " -a" : "");
  print_comment(printer, "If pan says that the depth is too small, raise -m: \"errors: 0\" then");
  print_comment(printer, "proves nothing. To see an error in UML terms, run hugoc on the same");
  print_comment(printer, "files and options, with --trail model.pml.trail in place of --emit.");
  print_gap(printer);
}

const Promela *promela_new(Arena *arena, const Query *query, const Budget *budget) {
  Promela *promela = ARENA_NEW(arena, Promela);
  promela->query = query = query_folded(arena, query);
  promela->has_cycles =
      query_seeks(query, GOAL_ACCEPT) && query->observer && observer_recurs(query->observer);
  promela->vector_size = VECTOR_OVERHEAD;
  Printer *printer = &(Printer){.arena = arena,
                                .query = query,
                                .system = query->system,
                                .promela = promela,
                                .pacer.budget = budget};
  find_sharing(printer);
  if (pacer_must_stop(&printer->pacer))
    return NULL;

  g_autoptr(GString) model = promela->text = g_string_new(NULL);
  print_instrumentation(printer);
  print_gap(printer);
  print_variables(printer);
  print_queues(printer);
  print_shared_expressions(printer);
  print_shared_statements(printer);
  print_gap(printer);
  print_comment(printer, "The observer sees the start as it sees a step.");
  print_line(printer, "init { step_done!_pid }");
  print_objects(printer);
  if (printer->pacer.stopped)
    return NULL;
  /* It comes last because pan tries the last process first. */
  print_observer(printer);

  /* Only now is the size of a state known. */
  promela->text = arena_adopt(arena, g_string_new(NULL), free_text);
  print_instructions(printer);
  g_string_append_len(promela->text, model->str, (gssize)model->len);
  return promela;
}
