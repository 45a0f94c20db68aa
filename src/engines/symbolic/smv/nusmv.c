/* Runs NuSMV or nuXmv on the SMV module: with BDDs, or with its own bounded model
 * checker if there is a bound. It exits with 0 whatever it finds, so a script
 * checks the specifications one by one, each after a marker in the output. */
#include "base/error.h"
#include "base/subprocess.h"
#include "base/workspace.h"
#include "src/engines/symbolic/encoding/encode.h"
#include "src/engines/symbolic/encoding/target_status.h"
#include "src/engines/symbolic/smv/smv.h"
#include "src/engines/symbolic/symbolic.h"

#include <string.h>

#define MARKER "hugoc-checks-"

static char *find_nusmv(void) {
  const char *chosen = g_getenv("HUGOC_NUSMV");
  if (chosen && *chosen)
    return program_find(chosen);
  char *path = program_find("NuSMV");
  return path ? path : program_find("nuXmv");
}

bool nusmv_is_installed(void) {
  g_autofree char *path = find_nusmv();
  return path != NULL;
}

static void write_script(GString *out, const StatusTable *statuses, const SmvModule *module,
                         const EngineOptions *options) {
  /* Traces are printed as XML, and only inputs matter. */
  g_string_append(out, "set on_failure_script_quits\n"
                       "set prop_print_method name\n"
                       "set default_trace_plugin 4\n"
                       "unset traces_show_defines\n");
  g_string_append(out, options->has_bound ? "go_bmc\n" : "go\n");
  for (guint i = 0; i < module->specifications.len; i++) {
    if (!status_is_open(statuses, i))
      continue;
    const bool is_ltl = smv_needs_ltl(&statuses->circuit->targets.items[i]);
    g_string_append_printf(out, "echo " MARKER "%u\n", i);
    /* Its default for invariants, one step of induction, prints traces that are no runs. */
    if (options->has_bound)
      g_string_append_printf(out, "%s -k %u",
                             is_ltl ? "check_ltlspec_sbmc_inc" : "check_invar_bmc -a een-sorensson",
                             options->bound);
    else
      g_string_append(out, is_ltl ? "check_ltlspec" : "check_invar");
    g_string_append_printf(out, " -P %s\n", module->specifications.items[i]);
  }
  g_string_append(out, "echo " MARKER "end\nquit\n");
}

/* ---- Traces ---- */

/* <node><state>...</state><input><value variable="name">value</value>...</input></node> */
typedef struct {
  const Circuit *circuit;
  const SmvModule *module;
  Trace trace;
  gint32 *step;       /* of the last <node> */
  const Input *input; /* whose <value> is open */
} TraceReader;

static void open_element(G_GNUC_UNUSED GMarkupParseContext *context, const char *element,
                         const char **names, const char **values, gpointer data,
                         G_GNUC_UNUSED GError **error) {
  TraceReader *reader = data;
  const Circuit *circuit = reader->circuit;
  reader->input = NULL;
  if (g_str_equal(element, "node"))
    reader->step = trace_add_step(&reader->trace, circuit);
  if (!reader->step || !g_str_equal(element, "value") || g_strcmp0(names[0], "variable") != 0)
    return;
  for (guint i = 0; i < circuit->inputs.len; i++) {
    const Input *input = &circuit->inputs.items[i];
    if (g_str_equal(values[0], reader->module->terms[input->symbol->id].identifier))
      reader->input = input;
  }
}

static void read_value(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize length,
                       gpointer data, G_GNUC_UNUSED GError **error) {
  TraceReader *reader = data;
  const Input *input = g_steal_pointer(&reader->input);
  if (!input)
    return;
  const SmvType type = reader->module->terms[input->symbol->id].type;
  for (gint32 value = type.range.min; value <= type.range.max; value++) {
    if (strlen(type.values[value]) == length && memcmp(type.values[value], text, length) == 0)
      reader->step[input - reader->circuit->inputs.items] = value;
  }
}

/* What cannot be read chooses nothing. Simulation then finds that it leads nowhere. */
static void follow_trace(StatusTable *statuses, const SmvModule *module, const char *xml) {
  static const GMarkupParser parser = {.start_element = open_element, .text = read_value};
  g_autoptr(Arena) arena = arena_new();
  TraceReader reader = {.circuit = statuses->circuit, .module = module, .trace.arena = arena};
  g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &reader, NULL);
  g_markup_parse_context_parse(context, xml, -1, NULL);
  status_simulate(statuses, &reader.trace);
}

/* ---- Verdicts ---- */

static bool says_true(const char *section, const char *specification) {
  g_autofree char *pattern =
      g_strdup_printf("^-- (invariant|specification) +'?%s'? +is true$", specification);
  return g_regex_match_simple(pattern, section, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

/* `section` begins with the number of its target. */
static void read_section(StatusTable *statuses, const SmvModule *module,
                         const EngineOptions *options, const char *section, bool is_whole) {
  char *rest = NULL;
  const guint64 number = g_ascii_strtoull(section, &rest, 10);
  if (rest == section || number >= module->specifications.len)
    return;
  const TargetSpan target = {(guint)number, 1};
  const char *trace = strstr(rest, "<counter-example");
  if (trace) {
    follow_trace(statuses, module, trace);
    if (is_whole)
      status_set_reason(statuses, target, "NuSMV printed a trace that is no witness");
  } else if (says_true(rest, module->specifications.items[target.first])) {
    status_prove(statuses, target.first, 0);
  } else if (is_whole && options->has_bound && !strstr(rest, " is false")) {
    g_autofree char *reason = g_strdup_printf(
        "NuSMV found nothing up to the bound of %u solver steps; without --bound it uses BDDs",
        options->bound);
    status_set_reason(statuses, target, reason);
  }
}

static void read_output(StatusTable *statuses, const SmvModule *module,
                        const EngineOptions *options, const CommandResult *result) {
  g_autofree char *failure = command_failure("NuSMV", result);
  status_set_reason(statuses, status_goal_targets(statuses),
                    failure ? failure : "NuSMV ended without a verdict that hugoc can read");
  g_auto(GStrv) sections = g_strsplit(result->output, MARKER, -1);
  for (guint i = 1; sections[0] && sections[i]; i++)
    read_section(statuses, module, options, sections[i], sections[i + 1] != NULL);
}

static bool run_nusmv(const char *program, StatusTable *statuses, const EngineOptions *options,
                      GError **error) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GString) model = g_string_new(NULL);
  g_autoptr(GString) script = g_string_new(NULL);
  const SmvModule module = smv_append(arena, model, statuses->circuit);
  const char *stopped = statuses->circuit->pacer->stopped;
  if (stopped) {
    status_set_reason(statuses, status_goal_targets(statuses), stopped);
    return true;
  }
  write_script(script, statuses, &module, options);
  g_autoptr(Workspace) workspace = workspace_new(options->keep, "nusmv", error);
  if (!workspace || !workspace_write(workspace, "model.smv", model, error) ||
      !workspace_write(workspace, "check.cmd", script, error))
    return false;
  /* -s: no start-up file of the user's changes what it prints. */
  const Command command = {
      .argv = (const char *const[]){program, "-s", "-source", "check.cmd", "model.smv", NULL},
      .directory = workspace_directory(workspace)};
  g_auto(CommandResult) result = {0};
  budget_report(&options->budget, (Progress){.engine = "nusmv"});
  if (!command_run(&command, &options->budget, &result, error))
    return false;
  /* Its last words only say that the script has ended; the cause comes before. */
  char *farewell = strstr(result.errors, "aborting 'source");
  if (farewell)
    *farewell = '\0';
  read_output(statuses, &module, options, &result);
  return true;
}

bool nusmv_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                 GError **error) {
  g_autofree char *program = find_nusmv();
  if (!program) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM,
                "NuSMV is not installed, and Debian has no package of it: get it from "
                "https://nusmv.fbk.eu, and put NuSMV or nuXmv on PATH or name it in HUGOC_NUSMV");
    return false;
  }
  g_autoptr(Arena) work = arena_new();
  /* The relation of an ∃-step ties all objects together, which makes its BDD large. */
  const StepSemantics steps =
      options->has_steps || options->has_bound ? options->steps : STEPS_INTERLEAVING;
  /* With BDDs, one more invariant costs next to nothing. */
  const Circuit *circuit =
      circuit_encode(work, query, steps, !options->has_bound, &options->budget);
  if (!circuit)
    return engine_give_up("nusmv", query, &options->budget, answers);
  StatusTable statuses = status_table_new(arena, circuit);
  if (status_has_open_goal(&statuses) && !run_nusmv(program, &statuses, options, error))
    return false;
  status_answer(&statuses, "nusmv", answers);
  return true;
}
