/* Spin as an engine. */
#include "src/engines/spin/spin.h"

#include "base/error.h"
#include "src/engines/spin/pan/retranslate.h"
#include "src/engines/spin/pan/search.h"
#include "src/engines/spin/pan/swarm.h"
#include "src/engines/spin/promela/generate.h"

bool spin_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                GError **error) {
  bool *reached = ARENA_ARRAY(arena, bool, query->system->mark_names.len);
  g_autoptr(GError) obstacle = NULL;
  g_autoptr(Verifier) verifier = verifier_new(query, options, false, &obstacle);
  const SearchRequest request = {arena, verifier, options, answers, reached};
  if (verifier && options->swarm > 0)
    search_by_swarm(&request, &obstacle);
  else if (verifier)
    search_exhaustively(&request, &obstacle);
  if (obstacle && !g_error_matches(obstacle, HUGOC_ERROR, HUGOC_ERROR_INTERNAL)) {
    g_propagate_error(error, g_steal_pointer(&obstacle));
    return false;
  }
  const char *reason = obstacle ? arena_strdup(arena, obstacle->message) : NULL;
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i].engine = "spin";
    if (query->goals.items[i].kind == GOAL_COVERAGE)
      answers[i].reached = reached;
    if (answers[i].finding == FINDING_UNKNOWN && !answers[i].reason)
      answers[i].reason = reason;
  }
  return true;
}

bool spin_read_trail(Arena *arena, const Query *query, const EngineOptions *options,
                     const char *path, Witness *witness, GError **error) {
  g_autoptr(GError) cause = NULL;
  const bool is_other =
      g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR);
  g_autofree char *text = NULL;
  gsize length = 0;
  if (is_other || !g_file_get_contents(path, &text, &length, &cause)) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "cannot read the trail %s: %s", path,
                cause ? cause->message : "it is not a regular file");
    return false;
  }
  g_autoptr(Verifier) verifier = verifier_new(query, options, true, error);
  if (!verifier)
    return false;
  Answer *answers = ARENA_ARRAY(arena, Answer, query->goals.len);
  if (!retranslate(arena, verifier->promela, &verifier->table, text, length, answers, &cause)) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                "%s is not a trail of the Promela for these files and options: %s", path,
                cause->message);
    return false;
  }
  /* A discard on the way is not what ended the trail. */
  *witness = (Witness){.loop = NO_LOOP};
  for (guint i = 0; i < query->goals.len; i++) {
    if (answers[i].finding == FINDING_FOUND &&
        answers[i].witness.actions.len >= witness->actions.len)
      *witness = answers[i].witness;
  }
  return true;
}

bool spin_is_installed(void) { return verifier_has_programs(); }

void promela_write(GString *out, const Query *query) {
  g_autoptr(Arena) arena = arena_new();
  const GString *text = promela_new(arena, query, NULL)->text;
  g_string_append_len(out, text->str, (gssize)text->len);
}
