/* Finds Spin and a C compiler, and runs them. */
#include "src/engines/spin/pan/verifier.h"

#include "base/error.h"
#include "base/subprocess.h"
#include "src/engines/spin/promela/generate.h"

#include <string.h>

enum {
  /* pan reports, flushes its output and grows its table after each so many states. */
  STATES_BETWEEN_REPORTS = 4096,
  /* Of Promela. Beyond it, -O2 takes minutes longer than -O1. */
  LARGE_TEXT = 300000,
  MAX_PREPROCESSOR_OPTION = 512, /* Spin aborts on a longer one */
};

/* The words of a command whose program exists, with its whole path; else NULL. */
static GStrv find_command(const char *command) {
  g_auto(GStrv) words = NULL;
  if (!g_shell_parse_argv(command, NULL, &words, NULL))
    return NULL;
  char *path = program_find(words[0]);
  if (!path)
    return NULL;
  g_free(words[0]);
  words[0] = path;
  return g_steal_pointer(&words);
}

static bool find_programs(Verifier *verifier, GError **error) {
  g_auto(GStrv) spin = find_command("spin");
  if (!spin) {
    g_set_error(
        error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM,
        "cannot find the program 'spin': install the Debian package spin, or use --explore");
    return false;
  }
  const char *chosen = g_getenv("CC");
  if (chosen && *chosen) {
    verifier->compiler = find_command(chosen);
    if (!verifier->compiler)
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM,
                  "cannot find the C compiler '%s' that CC names: unset CC, or install it "
                  "(the Debian package gcc has one)",
                  chosen);
    return verifier->compiler != NULL;
  }
  static const char *const compilers[] = {"cc", "gcc", "clang"};
  for (guint i = 0; i < G_N_ELEMENTS(compilers) && !verifier->compiler; i++)
    verifier->compiler = find_command(compilers[i]);
  *(verifier->compiler ? &verifier->quick_compiler : &verifier->compiler) = find_command("tcc");
  if (!verifier->compiler)
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM,
                "Spin needs a C compiler, and there is no 'cc': install the Debian package gcc, "
                "or use --explore");
  return verifier->compiler != NULL;
}

bool verifier_has_programs(void) {
  g_autoptr(Verifier) verifier = g_new0(Verifier, 1);
  return find_programs(verifier, NULL);
}

void verifier_fail(const Verifier *verifier, const char *reason, GError **error) {
  if (error && workspace_is_full(verifier->workspace))
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL, "%s; there is no space left in %s",
                reason, workspace_directory(verifier->workspace));
  else
    g_set_error_literal(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL, reason);
}

static bool run_tool(const Verifier *verifier, const char *name, const char *const *argv,
                     const Budget *budget, GError **error) {
  const Command command = {.argv = argv, .directory = workspace_directory(verifier->workspace)};
  g_auto(CommandResult) result = {0};
  if (!command_run(&command, budget, &result, error))
    return false;
  g_autofree char *failure = command_failure(name, &result);
  if (failure)
    verifier_fail(verifier, failure, error);
  return !failure;
}

/* Spin hands its preprocessor's command to a shell, and by default wants gcc. */
static bool run_spin(const Verifier *verifier, GStrv compiler, bool as_by_hand,
                     const Budget *budget, GError **error) {
  g_autoptr(GString) preprocessor = g_string_new("-P");
  for (guint i = 0; compiler[i]; i++) {
    g_autofree char *word = g_shell_quote(compiler[i]);
    g_string_append_printf(preprocessor, "%s ", word);
  }
  g_string_append(preprocessor, as_by_hand ? "-E -x c" : "-D" EACH_GOAL_ONCE " -E -x c");
  if (preprocessor->len > MAX_PREPROCESSOR_OPTION) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_ENVIRONMENT, "CC is too long for Spin");
    return false;
  }
  /* -o3: Spin cannot merge more than 256 assignments, which a long step may have. */
  const char *const argv[] = {"spin", preprocessor->str, "-o3", "-a", "model.pml", NULL};
  return run_tool(verifier, "spin", argv, budget, error);
}

/* NULL if it cannot be read. */
static char *read_generated(const Verifier *verifier, const char *file) {
  g_autofree char *path = workspace_path(verifier->workspace, file);
  char *text = NULL;
  return g_file_get_contents(path, &text, NULL, NULL) ? g_strchomp(text) : NULL;
}

/* Spin says nothing of a write that fails. Without its moves, forward or backward,
 * pan would still compile, and search something else. */
static bool has_moves(const Verifier *verifier, const char *file) {
  g_autofree char *text = read_generated(verifier, file);
  return text && g_str_has_suffix(text, "}");
}

static bool read_table(Verifier *verifier, GError **error) {
  g_autofree char *text = read_generated(verifier, "pan.t");
  if (text)
    verifier->table = transition_table_parse(verifier->arena, text, strlen(text));
  if (verifier->table.d_steps.len == verifier->promela->d_step_tags.len &&
      has_moves(verifier, "pan.m") && has_moves(verifier, "pan.b"))
    return true;
  verifier_fail(verifier, "spin did not write the verifier that was expected", error);
  return false;
}

Verifier *verifier_new(const Query *query, const EngineOptions *options, bool as_by_hand,
                       GError **error) {
  g_autoptr(Verifier) verifier = g_new0(Verifier, 1);
  if (!find_programs(verifier, error))
    return NULL;
  verifier->arena = arena_new();
  verifier->promela = promela_new(verifier->arena, query, &options->budget);
  if (!verifier->promela) {
    g_set_error_literal(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL,
                        budget_exhausted(&options->budget));
    return NULL;
  }
  if (verifier->promela->is_too_large) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL,
                "the model is too large for Spin, which expands every shared part; try --explore");
    return NULL;
  }
  g_autofree char *name =
      g_strconcat("spin-", query->goals.len ? query->goals.items->name : "", NULL);
  verifier->workspace = workspace_new(options->keep, name, error);
  if (!verifier->workspace ||
      !workspace_write(verifier->workspace, "model.pml", verifier->promela->text, error))
    return NULL;

  const Budget *budget = &options->budget;
  if (verifier->quick_compiler &&
      !run_spin(verifier, verifier->quick_compiler, as_by_hand, budget, NULL))
    g_clear_pointer(&verifier->quick_compiler, g_strfreev);
  if (!verifier->quick_compiler &&
      !run_spin(verifier, verifier->compiler, as_by_hand, budget, error))
    return NULL;
  return read_table(verifier, error) ? g_steal_pointer(&verifier) : NULL;
}

void verifier_free(Verifier *verifier) {
  if (!verifier)
    return;
  workspace_free(verifier->workspace);
  g_strfreev(verifier->compiler);
  g_strfreev(verifier->quick_compiler);
  g_clear_pointer(&verifier->arena, arena_free);
  g_free(verifier);
}

static bool compile_with(const Verifier *verifier, GStrv compiler, Build build, const char *program,
                         const Budget *budget, GError **error) {
  const Promela *promela = verifier->promela;
  g_autofree char *vector = g_strdup_printf("-DVECTORSZ=%u", promela->vector_size);
  g_autofree char *reports = g_strdup_printf("-DFREQ=%d", STATES_BETWEEN_REPORTS);
  const char *optimisation = promela->text->len > LARGE_TEXT ? "-O1" : "-O2";
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; compiler[i]; i++)
    g_strv_builder_add(builder, compiler[i]);
  /* Every step reads globals, so Spin's own reduction would only cost time. */
  g_strv_builder_add_many(builder, "-w", build == BUILD_QUICK ? "-O0" : optimisation, "-fwrapv",
                          "-DNOREDUCE", "-DNOFAIR", "-DNOBOUNDCHECK", "-DPRINTF", vector, NULL);
  if (!promela->has_cycles)
    g_strv_builder_add(builder, "-DSAFETY");
  if (build == BUILD_SWARM)
    g_strv_builder_add_many(builder, "-DBITSTATE", "-DP_RAND", "-DT_RAND", "-s", NULL);
  else
    g_strv_builder_add(builder, reports);
  g_strv_builder_add_many(builder, "-o", program, "pan.c", NULL);
  g_auto(GStrv) argv = g_strv_builder_end(builder);
  return run_tool(verifier, "the C compiler", (const char *const *)argv, budget, error);
}

char *verifier_compile(const Verifier *verifier, Build build, const Budget *budget,
                       GError **error) {
  static const char *const programs[] = {
      [BUILD_QUICK] = "pan", [BUILD_OPTIMISED] = "pan-optimised", [BUILD_SWARM] = "pan-swarm"};
  const char *program = programs[build];
  const bool is_done =
      build == BUILD_QUICK && verifier->quick_compiler &&
      compile_with(verifier, verifier->quick_compiler, build, program, budget, NULL);
  if (!is_done && !compile_with(verifier, verifier->compiler, build, program, budget, error))
    return NULL;
  g_autofree char *path = workspace_path(verifier->workspace, program);
  if (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
    return g_steal_pointer(&path);
  g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL,
              "the C compiler left no pan that can be run in %s (set TMPDIR to use another folder)",
              workspace_directory(verifier->workspace));
  return NULL;
}
