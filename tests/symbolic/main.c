/* Tests of the symbolic engines. */
#include "tests/symbolic/suite.h"

Answer *solve(Arena *arena, EngineFunction *engine, const Query *query, EngineOptions options) {
  Answer *answers = ARENA_ARRAY(arena, Answer, query->goals.len);
  g_autoptr(GError) error = NULL;
  options.jobs = 1;
  engine(arena, query, &options, answers, &error);
  g_assert_no_error(error);
  return answers;
}

bool can_run(EngineFunction *engine) {
  if (engine == nusmv_solve && !nusmv_is_installed())
    g_test_skip("NuSMV is not installed");
  else if (engine == pdr_solve && !pdr_is_installed())
    g_test_skip("ABC is not installed");
  else
    return true;
  return false;
}

guint add_process(System *system, const char *name) {
  Process process = {.name = name};
  while (process.fields.len < FIELD_ARGUMENT)
    LIST_PUSH(system->arena, process.fields, (Range){0});
  LIST_PUSH(system->arena, system->processes, process);
  return system->processes.len - 1;
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_arithmetic_tests();
  add_agreement_tests();
  add_encoding_tests();
  add_program_tests();
  return g_test_run();
}
