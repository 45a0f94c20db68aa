/* Reads one design, makes questions of its checks, and puts them to the contenders. */
#include "tests/random/examiner/judge.h"

#include "src/check/verdict.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <sys/resource.h>

enum { STATUS_REFUSED = 2, HARDEST_PROPERTIES = 2, MOST_OBSERVERS = 4, MANY_PROCESSES = 16 };
/* Each has a bit in a guint64. */
enum { MOST_CHECKS = 64 };

typedef LIST(Question) QuestionList;

typedef struct {
  Arena *arena;
  Tally *tally;
  guint seed;
  Diagnostics *diagnostics;
  const Plan *plan; /* without reductions */
  Plan reduced;
  QuestionList wholes, parts;
  guint charged; /* milliseconds */
} Examination;

/* ---- Questions ---- */

static const Problem *pose(const Examination *examination, const Plan *plan, CheckList checks) {
  return problem_new(examination->arena, plan, checks, plan->options->queue_size,
                     examination->diagnostics);
}

/* The checks of `whole` that have a bit in `chosen`. */
static void add_part(Examination *examination, const Question *whole, guint64 chosen) {
  Question part = *whole;
  LIST(Answer) truths = {0};
  part.checks = (CheckList){0};
  for (guint i = 0; i < whole->checks.len; i++) {
    if (!(chosen >> i & 1U) || whole->truths[i].finding == FINDING_UNKNOWN)
      continue;
    LIST_PUSH(part.arena, part.checks, whole->checks.items[i]);
    LIST_PUSH(part.arena, truths, whole->truths[i]);
  }
  if (part.checks.len == 0)
    return;
  part.truths = truths.items;
  part.problem = pose(examination, &examination->reduced, part.checks);
  LIST_PUSH(part.arena, examination->parts, part);
}

static guint64 checks_of_kind(const Question *whole, CheckKind kind) {
  guint64 chosen = 0;
  for (guint i = 0; i < whole->checks.len; i++)
    chosen |= (guint64)(whole->checks.items[i].result->kind == kind) << i;
  return chosen;
}

/* Of `among`, the one that the reference took longest over to come to `finding`; 0 for none. */
static guint64 hardest_check(const Question *whole, guint64 among, Finding finding) {
  guint64 hardest = 0;
  guint64 most = 0;
  for (guint i = 0; i < whole->checks.len; i++) {
    const guint number = (i + whole->seed) % whole->checks.len;
    const Answer *truth = &whole->truths[number];
    if ((among >> number & 1U) && truth->finding == finding && truth->states > most) {
      hardest = (guint64)1 << number;
      most = truth->states;
    }
  }
  return hardest;
}

/* The fewer checks share a search, the more a reduction may leave out. One that leaves out too much
 * most likely misses what few runs reach, so the properties that were found last are asked. Those
 * of a sweep, which try each value of one measure, watch no more together than alone. */
static void add_parts(Examination *examination, const Question *whole) {
  if (whole->problem->whole.observer) {
    add_part(examination, whole, 1);
    return;
  }
  const guint64 of_steps = checks_of_kind(whole, CHECK_ASSERT) | checks_of_kind(whole, CHECK_ERROR);
  add_part(examination, whole, of_steps | checks_of_kind(whole, CHECK_DEADLOCK));
  add_part(examination, whole,
           checks_of_kind(whole, CHECK_COVERAGE) | checks_of_kind(whole, CHECK_DISCARD));
  if (whole->seed % 4 == 0)
    add_part(examination, whole, checks_of_kind(whole, CHECK_OVERFLOW));
  guint64 sweep = 0;
  for (guint i = 0; i < whole->checks.len; i++)
    sweep |= (guint64)g_str_has_prefix(whole->checks.items[i].result->name, "sweep") << i;
  add_part(examination, whole, sweep);
  guint64 properties = checks_of_kind(whole, CHECK_PROPERTY) & ~sweep;
  add_part(examination, whole, hardest_check(whole, properties, FINDING_ABSENT));
  for (guint i = 0; i < HARDEST_PROPERTIES; i++) {
    const guint64 hardest = hardest_check(whole, properties, FINDING_FOUND);
    add_part(examination, whole, hardest);
    properties &= ~hardest;
  }
}

static void add_questions(Examination *examination, CheckList checks) {
  Question whole = {examination->arena, examination->plan, checks,
                    pose(examination, examination->plan, checks), .seed = examination->seed};
  if (!whole.problem)
    return;
  g_assert(checks.len <= MOST_CHECKS);
  whole.truths = ask_reference(whole.arena, &whole.problem->whole);
  bool is_complete = true;
  for (guint i = 0; i < checks.len; i++) {
    const Answer *truth = &whole.truths[i];
    const Verdict verdict = truth->finding == FINDING_UNKNOWN
                                ? VERDICT_UNKNOWN
                                : verdict_for(checks.items[i], truth->finding == FINDING_FOUND);
    tally_add(examination->tally, "reference",
              arena_printf(whole.arena, "%s %s", check_kind_name(checks.items[i].result->kind),
                           verdict_name(verdict)),
              1);
    whole.states = MAX(whole.states, truth->states);
    is_complete &= verdict != VERDICT_UNKNOWN;
  }
  if (is_complete)
    LIST_PUSH(whole.arena, examination->wholes, whole);
  add_parts(examination, &whole);
}

/* ---- Contenders ---- */

static void announce(const char *name) {
  printf("trying\t%s\n", name);
  fflush(stdout);
}

static guint milliseconds_of(int who) {
  struct rusage usage;
  getrusage(who, &usage);
  return (guint)((usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000 +
                 (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1000);
}

/* With the time since the last call, and that of the programs that were run. */
static void charge(Examination *examination, const char *name) {
  const guint now = milliseconds_of(RUSAGE_SELF) + milliseconds_of(RUSAGE_CHILDREN);
  tally_add(examination->tally, "CPU milliseconds", name, now - examination->charged);
  examination->charged = now;
}

/* False after a fault. One that has run out of time is spared the other questions. */
static bool put_questions(const Examination *examination, const Contender *contender,
                          bool takes_all) {
  const QuestionList questions =
      contender->traits & TAKES_WHOLE ? examination->wholes : examination->parts;
  g_autoptr(GRand) random = g_rand_new_with_seed(examination->seed ^ g_str_hash(contender->name));
  const guint first = g_rand_int(random) >> 1U;
  announce(contender->name);
  for (guint i = 0; i < questions.len; i++) {
    Attempt attempt = {contender->name, questions.items[(first + i) % questions.len],
                       .tally = examination->tally};
    const Question *question = &attempt.question;
    if ((question->problem->whole.system->is_timed && !(contender->traits & TAKES_TIME)) ||
        !contender->answer(&attempt))
      continue;
    bool is_late = false;
    for (guint j = 0; j < question->checks.len; j++) {
      is_late |= has_run_out_of_time(&attempt.answers[j]);
      const Ruling ruling = judge(&attempt, contender->traits, j);
      if (ruling.kind == FAULT_NONE)
        continue;
      printf("fault\t%s\t%d\t%s\t%s\n", contender->name, ruling.kind,
             question->checks.items[j].result->name, ruling.description);
      return false;
    }
    const bool is_wide = question->problem->whole.system->processes.len > MANY_PROCESSES;
    if (!takes_all &&
        (is_late || (contender->traits & (TAKES_ONE | (is_wide ? SPARED_IF_WIDE : 0)))))
      break;
  }
  return true;
}

/* A contender that is named alone takes every question. */
static int examine(Examination *examination, const char *contenders) {
  announce("reference");
  guint observers = 0;
  FOR_EACH (Task task, examination->plan->tasks) {
    if (!check_needs_observer(task.checks.items[0]) || observers++ < MOST_OBSERVERS)
      add_questions(examination, task.checks);
  }
  charge(examination, "reading, lowering, reducing and the reference");
  g_auto(GStrv) names = g_strsplit(contenders, ",", -1);
  bool agrees = true;
  for (char **name = names; agrees && *name; name++) {
    const Contender *contender = contender_named(*name);
    if (!contender) {
      g_printerr("error: no contender is named '%s'\n", *name);
      return STATUS_REFUSED;
    }
    agrees = put_questions(examination, contender, names[1] == NULL);
    charge(examination, contender->name);
  }
  FOR_EACH (const Count *count, tally_counts(examination->tally)) {
    printf("tally\t%u\t%s\n", count->times, count->name);
  }
  return !agrees;
}

/* ---- The command line ---- */

typedef struct {
  char *contenders, *network;
  GStrv definitions, files;
  int seed, queue_size;
  gboolean is_fair, anywhere, partial, endless, is_timed, is_open, is_closed, is_lenient;
} Arguments;

static bool read_arguments(Arena *arena, int argc, char **argv, Arguments *arguments) {
  const GOptionEntry entries[] = {
      {"examine", 0, 0, G_OPTION_ARG_STRING, &arguments->contenders, "The contenders", "LIST"},
      {"seed", 0, 0, G_OPTION_ARG_INT, &arguments->seed, "Chooses among the questions", "N"},
      {"queue-size", 0, 0, G_OPTION_ARG_INT, &arguments->queue_size, "As for hugoc", "N"},
      {"network", 0, 0, G_OPTION_ARG_STRING, &arguments->network, "Likewise", "LIST"},
      {"define", 0, 0, G_OPTION_ARG_STRING_ARRAY, &arguments->definitions, "Likewise", "TEXT"},
      {"fair", 0, 0, G_OPTION_ARG_NONE, &arguments->is_fair, "Likewise", NULL},
      {"anywhere", 0, 0, G_OPTION_ARG_NONE, &arguments->anywhere, "Likewise", NULL},
      {"partial", 0, 0, G_OPTION_ARG_NONE, &arguments->partial, "Likewise", NULL},
      {"endless", 0, 0, G_OPTION_ARG_NONE, &arguments->endless, "Likewise", NULL},
      {"timed", 0, 0, G_OPTION_ARG_NONE, &arguments->is_timed, "Likewise", NULL},
      {"open", 0, 0, G_OPTION_ARG_NONE, &arguments->is_open, "Likewise", NULL},
      {"closed", 0, 0, G_OPTION_ARG_NONE, &arguments->is_closed, "Likewise", NULL},
      {"lenient", 0, 0, G_OPTION_ARG_NONE, &arguments->is_lenient, "Allow assumptions", NULL},
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments->files, NULL, "FILE"},
      G_OPTION_ENTRY_NULL,
  };
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_autoptr(GError) error = NULL;
  g_option_context_add_main_entries(context, entries, NULL);
  const bool is_read = g_option_context_parse(context, &argc, &argv, &error);
  arena_adopt(arena, arguments->contenders, g_free);
  arena_adopt(arena, arguments->network, g_free);
  arena_adopt(arena, arguments->definitions, (GDestroyNotify)g_strfreev);
  arena_adopt(arena, arguments->files, (GDestroyNotify)g_strfreev);
  if (is_read && arguments->files && arguments->queue_size > 0)
    return true;
  g_printerr("error: %s\n", error ? error->message : "give --queue-size and a file");
  return false;
}

/* A text that is not understood would be left out for all engines alike, and so test nothing. */
static bool is_understood(const Diagnostics *diagnostics, bool is_lenient) {
  bool is = diagnostics->errors == 0;
  FOR_EACH (const Diagnostic *diagnostic, diagnostics->all) {
    if (diagnostic->severity != SEVERITY_ERROR && (is_lenient || !diagnostic->is_assumption))
      continue;
    g_printerr("line %u: error: %s\n", diagnostic->place.line, diagnostic->message);
    is = false;
  }
  return is;
}

int examiner_main(int argc, char **argv) {
  g_autoptr(Arena) texts = arena_new();
  Arguments arguments = {0};
  if (!read_arguments(texts, argc, argv, &arguments))
    return STATUS_REFUSED;
  g_autoptr(TestModel) model = test_model_from_files(
      (const char *const *)arguments.files,
      &(UmlResolveOptions){.openness = arguments.is_open     ? UML_OPEN
                                       : arguments.is_closed ? UML_CLOSED
                                                             : UML_OPEN_IF_NEEDED,
                           .definitions = (const char *const *)arguments.definitions,
                           .network = arguments.network});
  const CheckOptions options = {.kinds = (1U << CHECK_TIMELOCK) - 1,
                                .scenario = {.anywhere = arguments.anywhere,
                                             .partial = arguments.partial,
                                             .endless = arguments.endless},
                                .is_fair = arguments.is_fair,
                                .is_timed = arguments.is_timed,
                                .queue_size = (guint)arguments.queue_size,
                                .engine = ENGINE_EXPLORE};
  CheckOptions reducing = options;
  reducing.reduces = true;
  g_autoptr(Arena) arena = arena_new();
  const Plan *plan = model->is_resolved
                         ? plan_checks(arena, model->model, &options, model->diagnostics, NULL)
                         : NULL;
  if (!is_understood(model->diagnostics, arguments.is_lenient) || !plan)
    return STATUS_REFUSED;
  Examination examination = {arena, tally_new(arena), (guint)arguments.seed, model->diagnostics,
                             plan,  .reduced = *plan};
  examination.reduced.options = &reducing;
  const int status = examine(&examination, arguments.contenders);
  return is_understood(model->diagnostics, arguments.is_lenient) ? status : STATUS_REFUSED;
}
