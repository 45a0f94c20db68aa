#include "src/review/accept.h"

#include <string.h>

static const char *after_word(const char *at, const char *word) {
  at = at ? at + strspn(at, " \t") : NULL;
  return at && g_str_has_prefix(at, word) ? at + strlen(word) : NULL;
}

void find_acceptances(Arena *arena, const char *path, const char *text, AcceptanceList *found) {
  if (!strstr(text, "hugoc:"))
    return;
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  guint open = found->len; /* those from here on wait for their line */
  for (guint i = 0; lines[i]; i++) {
    const char *line = g_strchomp(lines[i]) + strspn(lines[i], " \t>");
    const char *comment = g_str_has_prefix(line, "'")    ? line + 1
                          : g_str_has_prefix(line, "%%") ? line + 2
                                                         : NULL;
    const char *rest = after_word(after_word(comment, "hugoc:"), "accept ");
    if (rest) {
      rest += strspn(rest, " ");
      const Acceptance acceptance = {.place = {path, i + 1, (guint)(line - lines[i]) + 1},
                                     .check = arena_strndup(arena, rest, strcspn(rest, " :,;")),
                                     .text = arena_strdup(arena, rest)};
      LIST_PUSH(arena, *found, acceptance);
    }
    for (; !comment && *line && open < found->len; open++)
      found->items[open].line = i + 1;
  }
}

void conclude(Result *result, AcceptanceList acceptances) {
  bool has_failed = false;
  for (guint i = 0; i < result->findings.len; i++) {
    ReviewFinding *finding = &result->findings.items[i];
    for (guint j = 0; j < acceptances.len; j++) {
      Acceptance *acceptance = &acceptances.items[j];
      if (acceptance->line == finding->place.line &&
          g_strcmp0(acceptance->place.file, finding->place.file) == 0 &&
          g_str_equal(acceptance->check, check_kind_name(result->kind))) {
        finding->accepted = acceptance->text;
        acceptance->is_used = true;
      }
    }
    if (!finding->accepted && !has_failed)
      result->run = finding->run;
    has_failed |= !finding->accepted;
  }
  result->reason = has_failed ? NULL : result->reason;
  result->passed = !has_failed && !result->reason;
  if (result->reason)
    result->verdict = VERDICT_UNKNOWN;
  else if (result->kind == CHECK_SCENARIO)
    result->verdict =
        has_failed != result->is_forbidden ? VERDICT_UNSATISFIABLE : VERDICT_SATISFIABLE;
  else
    result->verdict = has_failed ? VERDICT_VIOLATED : VERDICT_HOLDS;
}
