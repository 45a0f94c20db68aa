#include "src/read/directive.h"

static void set_timing(UmlModel *model, Diagnostics *diagnostics, UmlTiming timing, Place place) {
  if (model->timing != UML_TIMING_UNSAID && model->timing != timing)
    diagnose_error(diagnostics, place, "the model says both {timed} and {untimed}");
  model->timing = timing;
}

/* constant = "const" name [ ":" type ] "=" value */
static bool read_constant(UmlModel *model, const char *text, Place place) {
  g_autoptr(GRegex) pattern = g_regex_new(
      "^const\\s+([^\\W\\d]\\w*)\\s*(?::\\s*\\w+\\s*)?=(?!=)\\s*(.*)$", G_REGEX_DOTALL, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(pattern, text, 0, &match))
    return false;
  g_autofree char *name = g_match_info_fetch(match, 1);
  g_autofree char *value = g_match_info_fetch(match, 2);
  uml_add_constant(model, name, value, place);
  return true;
}

bool read_directive(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place) {
  g_autofree char *tidy = g_strstrip(g_strdup(text));
  const bool is_timed = g_ascii_strcasecmp(tidy, "timed") == 0;
  if (!is_timed && g_ascii_strcasecmp(tidy, "untimed") != 0)
    return g_str_has_prefix(tidy, "const") && read_constant(model, tidy, place);
  set_timing(model, diagnostics, is_timed ? UML_TIMED : UML_UNTIMED, place);
  return true;
}
