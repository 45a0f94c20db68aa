/* The table of engines and their options. */
#include "tests/support/engines.h"

static const TestEngine engines[] = {
    {"unreduced", {"--explore", "--no-reduce"}, .counts_all_states = true, .finds_shortest = true},
    {"explore", {"--explore"}, .program = NULL},
    {"phases", {"--explore", "--phases"}, .program = NULL},
    {"saturate", {"--saturate"}, .may_give_up = true},
    {"saturate-unreduced",
     {"--saturate", "--no-reduce"},
     .may_give_up = true,
     .counts_all_states = true},
    {"saturate-phases", {"--saturate", "--phases"}, .may_give_up = true},
    {"auto", {NULL}, .program = NULL},
    {"grown", {"--explore", "--max-states", "3000"}, .grows_queues = true, .may_give_up = true},
    {"spin", {"--spin"}, .program = "spin"},
    {"spin-unreduced", {"--spin", "--no-reduce"}, .program = "spin"},
    {"spin-phases", {"--spin", "--phases"}, .program = "spin"},
    {"bmc", {"--bmc", "--steps", "dynamic"}, .is_bounded = true, .may_give_up = true},
    {"bmc-unreduced",
     {"--bmc", "--steps", "dynamic", "--no-reduce"},
     .is_bounded = true,
     .may_give_up = true},
    {"bmc-phases", {"--bmc", "--phases"}, .is_bounded = true, .may_give_up = true},
    {"static", {"--bmc", "--steps", "static"}, .is_bounded = true, .may_give_up = true},
    {"static-unreduced",
     {"--bmc", "--steps", "static", "--no-reduce"},
     .is_bounded = true,
     .may_give_up = true},
    {"interleaving", {"--bmc", "--steps", "interleaving"}, .is_bounded = true, .may_give_up = true},
    {"interleaving-unreduced",
     {"--bmc", "--steps", "interleaving", "--no-reduce"},
     .is_bounded = true,
     .may_give_up = true,
     .finds_shortest = true},
    {"pdr", {"--pdr"}, .program = "berkeley-abc", .may_give_up = true},
    {"pdr-unreduced", {"--pdr", "--no-reduce"}, .program = "berkeley-abc", .may_give_up = true},
    {"pdr-static", {"--pdr", "--steps", "static"}, .program = "berkeley-abc", .may_give_up = true},
    {"pdr-interleaving",
     {"--pdr", "--steps", "interleaving"},
     .program = "berkeley-abc",
     .may_give_up = true},
    {"nusmv", {"--nusmv"}, .program = "NuSMV", .may_give_up = true},
    {"nusmv-unreduced",
     {"--nusmv", "--steps", "interleaving", "--no-reduce"},
     .program = "NuSMV",
     .may_give_up = true},
    {"nusmv-static", {"--nusmv", "--steps", "static"}, .program = "NuSMV", .may_give_up = true},
    {"nusmv-interleaving",
     {"--nusmv", "--steps", "interleaving"},
     .program = "NuSMV",
     .may_give_up = true},
    {"nusmv-bounded", {"--nusmv"}, .program = "NuSMV", .is_bounded = true, .may_give_up = true},
    {.name = NULL},
};

const TestEngine *test_engines(void) { return engines; }

const TestEngine *test_engine_named(const char *name) {
  for (const TestEngine *engine = engines; engine->name; engine++)
    if (g_str_equal(engine->name, name))
      return engine;
  g_error("no engine is named '%s'", name);
}

bool test_engine_is_installed(const TestEngine *engine) {
  g_autofree char *path = engine->program ? g_find_program_in_path(engine->program) : NULL;
  return !engine->program || path;
}

TestOutcome *test_engine_run(const TestEngine *engine, guint bound, const char *const *arguments,
                             const char *input) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_addv(builder, (const char **)engine->options);
  if (engine->is_bounded) {
    g_autofree char *number = g_strdup_printf("%u", bound);
    g_strv_builder_add_many(builder, "--bound", number, NULL);
  }
  g_strv_builder_addv(builder, (const char **)arguments);
  g_auto(GStrv) all = g_strv_builder_end(builder);
  return test_run(&(Invocation){.arguments = (const char *const *)all, .input = input});
}
