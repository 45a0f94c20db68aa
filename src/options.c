#include "src/options.h"

#include "base/error.h"
#include "src/machine_limits.h"
#include "src/review/alone.h"

#include <string.h>

/* Each option once: its field, name, kind, argument and help. */
#define OPTIONS(HEADING, FLAG, TEXT, TEXTS)                                                        \
  HEADING("Engines (with none, hugoc chooses)")                                                    \
  FLAG(spin, "spin", "translate to Promela and run Spin")                                          \
  FLAG(explore, "explore", "the built-in search, breadth first")                                   \
  FLAG(saturate, "saturate", "a decision diagram, for many objects with few neighbours")           \
  FLAG(bmc, "bmc", "bounded model checking on CaDiCaL")                                            \
  FLAG(pdr, "pdr", "unbounded proof with ABC")                                                     \
  FLAG(nusmv, "nusmv", "translate to SMV and run NuSMV or nuXmv")                                  \
  TEXT(simulate, "simulate", "N", "N random runs, for designs too large to search")                \
  TEXT(seed, "seed", "N", "of those runs, and of --step (default: 1)")                             \
  TEXT(steps, "steps", "KIND", "interleaving, static or dynamic solver steps")                     \
  TEXT(bound, "bound", "K", "stop --bmc, or each random run, after K steps")                       \
  TEXT(swarm, "swarm", "N", "run N bit-state Spin searches for a witness")                         \
  TEXT(launcher, "launcher", "COMMAND", "hand those to GNU parallel or srun")                      \
  FLAG(no_reduce, "no-reduce", "no merged steps, no dropped variables")                            \
  FLAG(phases, "phases", "an observer state per phase, not a bit-array")                           \
  HEADING("What to check (default: scenarios and properties, else deadlock,assert,error)")         \
  TEXTS(check, "check", "LIST",                                                                    \
        "of scenarios, properties, deadlock, assert, error,\ndiscard, overflow, coverage, "        \
        "timelock, all; and finish,\nlivelock, overlap, slip, race, choice, destroyed")            \
  TEXTS(scenario, "scenario", "NAME", "only this scenario (repeats)")                              \
  TEXTS(forbid, "forbid", "NAME", "expect this one to be unsatisfiable (repeats)")                 \
  TEXTS(invariant, "invariant", "EXPR", "it holds in every configuration (repeats)")               \
  TEXTS(ltl, "ltl", "FORMULA", "it holds of every run: G, F, U, W (repeats)")                      \
  FLAG(timed, "timed", "durations count, as with {timed} in the model")                            \
  FLAG(fair, "fair", "of every run that is fair to each object")                                   \
  FLAG(anywhere, "anywhere", "a scenario may begin anywhere in a run")                             \
  FLAG(partial, "partial", "hide the signals that a scenario does not draw")                       \
  FLAG(endless, "endless", "loop(*) and not may go on for ever")                                   \
  FLAG(open, "open", "the environment sends what nothing else does")                               \
  FLAG(closed, "closed", "it sends nothing")                                                       \
  TEXTS(end_state, "end-state", "OBJECT.STATE", "resting here is no deadlock (repeats)")           \
  TEXTS(define, "define", "NAME=VALUE", "(-D) give a constant this value (repeats)")               \
  TEXT(network, "network", "KIND,...", "all links: lossy, duplicating, delayed, unordered")        \
  TEXTS(machine, "machine", "NAME", "its class runs this state machine (repeats)")                 \
  TEXT(queue_size, "queue-size", "N", "messages per object (default: as many as needed)")          \
  FLAG(mermaid, "mermaid", "also read the Mermaid of a page with PlantUML")                        \
  HEADING("Instead of checking")                                                                   \
  FLAG(review, "review", "find faults in the diagrams of files and folders")                       \
  FLAG(describe, "describe", "show what was read and what was assumed")                            \
  FLAG(traces, "traces", "list what trace() can print in runs that end")                           \
  FLAG(step, "step", "take the design through a run by hand")                                      \
  TEXT(tests, "tests", "FILE", "write runs that fire every transition (.puml, .json)")             \
  TEXT(log, "log", "FILE", "can the design have sent these lines of JSON?")                        \
  TEXT(emit, "emit", "FORMAT", "write promela, smv, aiger, dot, plantuml or uppaal")               \
  TEXT(trail, "trail", "FILE", "show Spin's trail for the emitted Promela")                        \
  HEADING("Reports")                                                                               \
  FLAG(json, "json", "JSON in place of text")                                                      \
  TEXT(output, "output", "FILE", "(-o) write here in place of standard output")                    \
  TEXT(html, "html", "FILE", "also a page to step through the runs")                               \
  TEXT(junit, "junit", "FILE", "also JUnit XML")                                                   \
  TEXT(runs, "runs", "FILE", "also the runs as PlantUML scenarios")                                \
  TEXT(runs_format, "runs-format", "FORMAT", "plantuml, or mermaid for a pull request")            \
  TEXT(sarif, "sarif", "FILE", "also SARIF, for remarks on a pull request")                        \
  FLAG(watch, "watch", "do it again whenever a file changes")                                      \
  FLAG(quiet, "quiet", "(-q) verdicts, doubts and errors only")                                    \
  FLAG(strict, "strict", "treat warnings as errors: assume nothing")                               \
  FLAG(fail_on_doubt, "fail-on-doubt", "a pass with a doubt exits with 3")                         \
  HEADING("Limits")                                                                                \
  TEXT(time_limit, "time-limit", "SECONDS", "for all checks together")                             \
  TEXT(memory_limit, "memory-limit", "MB", "(default: half of the machine's)")                     \
  TEXT(max_states, "max-states", "N", "for the built-in search")                                   \
  TEXT(jobs, "jobs", "N", "(-j) cores to use (default: all)")                                      \
  TEXT(keep, "keep", "DIR", "keep the files of external programs here")                            \
  HEADING("About")                                                                                 \
  FLAG(help, "help", "(-h) show this")                                                             \
  FLAG(version, "version", "show the version")

enum { MAX_QUEUE_SIZE = 10000, HELP_COLUMN = 28 };

/* The options as typed. */
#define NO_FIELD(title)
#define FLAG_FIELD(field, name, help) gboolean field;
#define TEXT_FIELD(field, name, argument, help) char *field;
#define TEXTS_FIELD(field, name, argument, help) char **field;
typedef struct {
  OPTIONS(NO_FIELD, FLAG_FIELD, TEXT_FIELD, TEXTS_FIELD)
  char **files;
} Typed;

/* ---- Help ---- */

static void write_option(GString *out, const char *name, const char *argument, const char *help) {
  g_autofree char *usage = g_strdup_printf("  --%s %s", name, argument);
  g_auto(GStrv) lines = g_strsplit(help, "\n", -1);
  for (guint i = 0; lines[i]; i++)
    g_string_append_printf(out, "%-*s%s\n", HELP_COLUMN, i == 0 ? usage : "", lines[i]);
}

void options_write_help(GString *out) {
  g_string_append(out,
                  "Examples:\n"
                  "  hugoc design.puml                    check its scenarios, or for deadlock\n"
                  "  hugoc --spin model.xmi scenario.xmi  the same, with Spin\n"
                  "  hugoc --check all --html report.html model.uml\n"
                  "  hugoc --invariant 'bank.tries < 3' model.xmi\n"
                  "  hugoc --review docs/                 find faults in diagrams as they are\n"
                  "\n"
                  "Usage: hugoc [ENGINE] [OPTION...] FILE...\n"
                  "Checks UML state machines against sequence diagrams. The files (XMI, PlantUML,\n"
                  "Mermaid, Markdown, AsciiDoc, reStructuredText, UTE; - for standard input) make\n"
                  "one model.\n");
#define HEADING_HELP(title) g_string_append(out, "\n" title ":\n");
#define FLAG_HELP(field, name, help) write_option(out, name, "", help);
#define TEXT_HELP(field, name, argument, help) write_option(out, name, argument, help);
  OPTIONS(HEADING_HELP, FLAG_HELP, TEXT_HELP, TEXT_HELP)
  g_string_append(
      out, "\nExit status: 0 all passed, 1 a check failed, 2 bad usage or input, 3 unknown.\n");
}

/* ---- Parsing ---- */

static bool awaits_value(const GOptionEntry *entries, const char *argument) {
  for (const GOptionEntry *entry = entries; argument[0] == '-' && entry->long_name; entry++) {
    const bool is_named = argument[1] == '-' ? g_str_equal(argument + 2, entry->long_name)
                                             : argument[1] != '\0' &&
                                                   argument[1] == entry->short_name && !argument[2];
    if (is_named)
      return entry->arg != G_OPTION_ARG_NONE;
  }
  return false;
}

static bool has_attached_value(const char *argument) {
  return (g_str_has_prefix(argument, "-j") && g_ascii_isdigit(argument[2])) ||
         (g_str_has_prefix(argument, "-D") && strchr(argument, '='));
}

/* GLib wants a blank in `-j4` and `-DN=7`, which make and compilers do not. */
static GStrv detach_values(char **argv, const GOptionEntry *entries) {
  g_autoptr(GStrvBuilder) all = g_strv_builder_new();
  bool has_options = true;
  for (char **at = argv; *at; at++) {
    if (has_options && at[1] && awaits_value(entries, *at))
      g_strv_builder_add(all, *at++);
    else if (g_str_equal(*at, "--"))
      has_options = false;
    else if (has_options && has_attached_value(*at)) {
      g_strv_builder_add_many(all, (*at)[1] == 'j' ? "-j" : "-D", *at + 2, NULL);
      continue;
    }
    g_strv_builder_add(all, *at);
  }
  return g_strv_builder_end(all);
}

static bool read_arguments(Arena *arena, char **argv, Typed *typed, GError **error) {
  /* As file names, arguments pass unconverted whatever the locale. */
#define FLAG_ENTRY(field, name, help) {name, 0, 0, G_OPTION_ARG_NONE, &typed->field, NULL, NULL},
#define TEXT_ENTRY(field, name, argument, help)                                                    \
  {name, 0, 0, G_OPTION_ARG_FILENAME, &typed->field, NULL, NULL},
#define TEXTS_ENTRY(field, name, argument, help)                                                   \
  {name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->field, NULL, NULL},
  GOptionEntry entries[] = {
      OPTIONS(NO_FIELD, FLAG_ENTRY, TEXT_ENTRY, TEXTS_ENTRY){
          G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->files, NULL, NULL},
      {0}};
  for (GOptionEntry *entry = entries; entry->long_name; entry++) {
    if (entry->arg_data == &typed->output || entry->arg_data == &typed->help ||
        entry->arg_data == &typed->quiet || entry->arg_data == &typed->jobs)
      entry->short_name = entry->long_name[0];
    else if (entry->arg_data == &typed->define)
      entry->short_name = 'D';
  }
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_set_help_enabled(context, FALSE);
  g_option_context_add_main_entries(context, entries, NULL);
  g_auto(GStrv) arguments = detach_values(argv, entries);
  if (!g_option_context_parse_strv(context, &arguments, error))
    return false;
  for (const GOptionEntry *entry = entries; entry->long_name; entry++) {
    if (entry->arg != G_OPTION_ARG_NONE)
      arena_adopt(arena, *(void **)entry->arg_data,
                  entry->arg == G_OPTION_ARG_FILENAME ? g_free : (GDestroyNotify)g_strfreev);
  }
  return true;
}

G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(HUGOC_ERROR, HUGOC_ERROR_USAGE, format, arguments));
  va_end(arguments);
  return false;
}

static bool read_number(const char *option, const char *text, guint least, guint most,
                        guint *number, GError **error) {
  guint64 value = *number;
  if (text && !g_ascii_string_to_unsigned(text, 10, least, most, &value, NULL))
    return refuse(error, "--%s takes a whole number from %u to %u, not '%s'", option, least, most,
                  text);
  *number = (guint)value;
  return true;
}

static bool read_word(const char *option, const char *text, const char *const *words,
                      guint *position, GError **error) {
  for (*position = 0; words[*position]; ++*position) {
    if (strcmp(words[*position], text) == 0)
      return true;
  }
  g_autofree char *all = g_strjoinv(", ", (char **)words);
  return refuse(error, "--%s takes one of %s, not '%s'", option, all, text);
}

static bool read_checks(char **lists, guint *kinds, guint *named, GError **error) {
  static const char *const words[] = {"scenarios", "properties", "deadlock", "assert",   "error",
                                      "discard",   "overflow",   "coverage", "timelock", "finish",
                                      "livelock",  "overlap",    "slip",     "race",     "choice",
                                      "destroyed", "all",        NULL};
  for (; lists && *lists; lists++) {
    g_auto(GStrv) list = g_strsplit(**lists ? *lists : ",", ",", -1);
    for (char **word = list; *word; word++) {
      guint kind = 0;
      if (!read_word("check", g_strstrip(*word), words, &kind, error))
        return false;
      *kinds |= kind > CHECK_DESTROYED ? ALL_CHECKS : 1U << kind;
      *named |= kind > CHECK_DESTROYED ? 0 : 1U << kind;
    }
  }
  return true;
}

static bool read_command(const Typed *typed, Options *options, GError **error) {
  static const char *const formats[] = {"promela",  "smv",    "aiger", "dot",
                                        "plantuml", "uppaal", NULL};
  if ((typed->describe != 0) + (typed->traces != 0) + (typed->trail != NULL) +
          (typed->emit != NULL) >
      1)
    return refuse(error, "give only one of --describe, --traces, --emit and --trail");
  options->command = typed->describe ? COMMAND_DESCRIBE
                     : typed->traces ? COMMAND_TRACES
                     : typed->trail  ? COMMAND_TRAIL
                     : typed->emit   ? COMMAND_EMIT
                                     : COMMAND_CHECK;
  const bool has_results = options->command == COMMAND_CHECK || options->command == COMMAND_TRAIL;
  if (!has_results && (typed->html || typed->junit || typed->runs))
    return refuse(error, "--html, --junit and --runs report checks, and cannot go with --describe, "
                         "--traces or --emit");
  guint format = 0;
  if (typed->emit && !read_word("emit", typed->emit, formats, &format, error))
    return false;
  options->format = (EmitFormat)format;
  return true;
}

/* --simulate, --step, --tests and --log */
static bool read_play(const Typed *typed, Options *options, GError **error) {
  const char *mode = typed->step    ? "--step"
                     : typed->tests ? "--tests"
                     : typed->log   ? "--log"
                                    : NULL;
  const int modes = (typed->step != 0) + (typed->tests != NULL) + (typed->log != NULL) +
                    (typed->simulate != NULL);
  if (modes + (options->command != COMMAND_CHECK) > 1)
    return refuse(error, "give only one of --simulate, --step, --tests, --log, --describe, "
                         "--traces, --emit and --trail");
  if (mode && (typed->html || typed->junit || typed->runs))
    return refuse(error, "--html, --junit and --runs report checks, and cannot go with %s", mode);
  if ((typed->simulate || typed->log) && options->check.engine != ENGINE_AUTOMATIC)
    return refuse(error, "%s uses no engine, so name none", mode ? mode : "--simulate");
  options->names_check =
      typed->check || typed->scenario || typed->forbid || typed->invariant || typed->ltl;
  if ((typed->tests || typed->log) && options->names_check)
    return refuse(error, "%s makes no other checks, so name none", mode);
  if (typed->seed && !typed->simulate && !typed->step)
    return refuse(error, "--seed is for --simulate or --step, which is missing");
  if (typed->step && (typed->json || typed->output))
    return refuse(error, "--step is a dialogue, and cannot go with --json or --output");
  if (g_strv_contains((const char *const *)typed->files, "-") &&
      (typed->step || g_strcmp0(typed->log, "-") == 0))
    return refuse(error, "%s reads standard input, so the model cannot come from there", mode);
  if (mode)
    options->command = typed->step ? COMMAND_STEP : typed->tests ? COMMAND_TESTS : COMMAND_LOG;
  options->tests = typed->tests;
  options->log = typed->log;
  options->simulate.seed = 1;
  return read_number("simulate", typed->simulate, 1, G_MAXINT32, &options->simulate.runs, error) &&
         read_number("seed", typed->seed, 0, G_MAXUINT32, &options->simulate.seed, error);
}

/* --review and its checks, --sarif, --watch and Mermaid */
static bool read_review(const Typed *typed, Options *options, GError **error) {
  static const char *const formats[] = {"plantuml", "mermaid", NULL};
  const guint in_review = MACHINE_CHECKS | SEQUENCE_CHECKS | 1U << CHECK_SCENARIO;
  const guint only_in_review = (MACHINE_CHECKS | SEQUENCE_CHECKS) & ~(1U << CHECK_COVERAGE);
  const guint named = options->review_kinds;
  const bool checks = options->command == COMMAND_CHECK && !typed->simulate;
  guint format = typed->runs && g_str_has_suffix(typed->runs, ".mmd");
  if (typed->runs_format && !typed->runs)
    return refuse(error, "--runs-format is for --runs, which is missing");
  if (typed->runs_format && !read_word("runs-format", typed->runs_format, formats, &format, error))
    return false;
  if (typed->sarif && options->command != COMMAND_CHECK && options->command != COMMAND_TRAIL)
    return refuse(error, "--sarif reports checks, and this command makes none");
  if (!checks && (typed->review || (named & only_in_review)))
    return refuse(error, "--review and its checks cannot go with another command or --simulate");
  if (typed->watch && (typed->step || g_strv_contains((const char *const *)typed->files, "-")))
    return refuse(error, "--watch needs files, and cannot go with --step or standard input");
  options->writes_mermaid = format == 1;
  options->sarif = typed->sarif;
  options->watches = typed->watch;
  options->reads_mermaid = typed->mermaid;
  if (!typed->review) {
    options->review_kinds &= only_in_review;
    if (options->check.kinds == named)
      options->check.kinds &= ~only_in_review;
    return true;
  }
  if ((named & ~in_review) || typed->scenario || typed->forbid || typed->invariant || typed->ltl ||
      typed->html || typed->timed || typed->closed || typed->end_state || typed->machine ||
      typed->define || options->check.engine != ENGINE_AUTOMATIC)
    return refuse(error, "--review takes no engine, no --html, and of what to check only --check "
                         "with its own checks, and --queue-size");
  options->command = COMMAND_REVIEW;
  options->review_kinds = options->check.kinds == named ? named : 0;
  return true;
}

static bool read_engine(const Typed *typed, CheckOptions *check, GError **error) {
  static const char *const semantics[] = {"dynamic", "static", "interleaving", NULL};
  const bool named[] = {[ENGINE_EXPLORE] = typed->explore,
                        [ENGINE_SATURATE] = typed->saturate,
                        [ENGINE_SPIN] = typed->spin || typed->swarm,
                        [ENGINE_BMC] = typed->bmc,
                        [ENGINE_PDR] = typed->pdr,
                        [ENGINE_NUSMV] = typed->nusmv};
  for (Engine engine = ENGINE_EXPLORE; engine <= ENGINE_NUSMV; engine++) {
    if (named[engine] && check->engine != ENGINE_AUTOMATIC)
      return refuse(error, "name only one engine (--swarm is Spin's)");
    if (named[engine])
      check->engine = engine;
  }
  if (typed->launcher && !typed->swarm)
    return refuse(error, "--launcher starts the jobs of --swarm N, which is missing");
  EngineOptions *engine = &check->engine_options;
  guint steps = STEPS_DYNAMIC;
  if (typed->steps && !read_word("steps", typed->steps, semantics, &steps, error))
    return false;
  engine->steps = (StepSemantics)steps;
  engine->has_steps = typed->steps != NULL;
  engine->has_bound = typed->bound != NULL;
  engine->launcher = typed->launcher;
  engine->keep = typed->keep;
  return read_number("bound", typed->bound, 0, 1000000, &engine->bound, error) &&
         read_number("swarm", typed->swarm, 1, 100000, &engine->swarm, error);
}

static bool read_limits(const Typed *typed, Options *options, GError **error) {
  EngineOptions *engine = &options->check.engine_options;
  guint memory = 0;
  guint states = 0;
  engine->jobs = g_get_num_processors();
  if (!read_number("jobs", typed->jobs, 1, 4096, &engine->jobs, error) ||
      !read_number("memory-limit", typed->memory_limit, 1, G_MAXINT32, &memory, error) ||
      !read_number("max-states", typed->max_states, 1, G_MAXINT32, &states, error) ||
      !read_number("queue-size", typed->queue_size, 1, MAX_QUEUE_SIZE, &options->check.queue_size,
                   error))
    return false;
  engine->max_states = states;
  options->check.grace_seconds = 0.3;
  engine->budget.memory_mb = memory != 0 ? memory : machine_memory_mb() / 2;
  options->check.is_memory_shared = memory == 0;
  if (!typed->time_limit)
    return true;
  char *end = NULL;
  options->time_limit = g_ascii_strtod(typed->time_limit, &end);
  if (*end != '\0' || !(options->time_limit > 0 && options->time_limit < 1e9))
    return refuse(error, "--time-limit takes a positive number of seconds, not '%s'",
                  typed->time_limit);
  return true;
}

#define STRINGS(list) ((const char *const *)(list))

bool options_parse(Arena *arena, char **argv, Options *options, GError **error) {
  Typed typed = {0};
  *options = (Options){.json = g_strv_contains(STRINGS(argv), "--json")};
  if (!read_arguments(arena, argv, &typed, error))
    return false;
  *options = (Options){.command = typed.help ? COMMAND_HELP : COMMAND_VERSION,
                       .files = STRINGS(typed.files),
                       .invariants = STRINGS(typed.invariant),
                       .formulas = STRINGS(typed.ltl),
                       .trail = typed.trail,
                       .output = typed.output,
                       .junit = typed.junit,
                       .html = typed.html,
                       .runs = typed.runs,
                       .json = typed.json,
                       .strict = typed.strict,
                       .quiet = typed.quiet,
                       .fails_on_doubt = typed.fail_on_doubt,
                       .resolve = {typed.open     ? UML_OPEN
                                   : typed.closed ? UML_CLOSED
                                                  : UML_OPEN_IF_NEEDED,
                                   STRINGS(typed.end_state), STRINGS(typed.machine),
                                   STRINGS(typed.define), typed.network},
                       .check = {.scenarios = STRINGS(typed.scenario),
                                 .forbidden = STRINGS(typed.forbid),
                                 .scenario = {.phases = typed.phases,
                                              .anywhere = typed.anywhere,
                                              .partial = typed.partial,
                                              .endless = typed.endless},
                                 .is_fair = typed.fair,
                                 .is_timed = typed.timed,
                                 .reduces = !typed.no_reduce}};
  if (typed.help || typed.version)
    return true;
  if (!typed.files)
    return refuse(error, "no input file");
  if (typed.open && typed.closed)
    return refuse(error, "give only one of --open and --closed");
  return read_command(&typed, options, error) &&
         read_checks(typed.check, &options->check.kinds, &options->review_kinds, error) &&
         read_engine(&typed, &options->check, error) && read_play(&typed, options, error) &&
         read_review(&typed, options, error) && read_limits(&typed, options, error);
}
