#include "src/read/directive.h"

#include "uml/faults.h"

#include <string.h>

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

/* `network lossy, delayed`, which `timed` may precede. A colon and brackets may be thrown in. */
static bool read_network(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place) {
  const bool is_only_timed = g_str_has_prefix(text, "timed ");
  text += is_only_timed ? strlen("timed ") : 0;
  if (g_ascii_strncasecmp(text, "network", strlen("network")) != 0)
    return false;
  text += strlen("network");
  const char *kinds = text + strspn(text, " :");
  if (kinds == text || !(g_ascii_isalpha(*kinds) || g_str_has_prefix(kinds, "<<")))
    return false;
  g_autofree char *words = g_strdup(kinds);
  uml_read_faults(model, diagnostics, *words == '<' ? g_strdelimit(words, "<>", ',') : words, place,
                  false, &model->network);
  if (model->network)
    model->network->is_only_timed = is_only_timed;
  return model->network && model->network->place.line == place.line;
}

bool read_directive(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place) {
  g_autofree char *tidy = g_strstrip(g_strdup(text));
  if (read_network(model, diagnostics, tidy, place))
    return true;
  const bool is_timed = g_ascii_strcasecmp(tidy, "timed") == 0;
  if (!is_timed && g_ascii_strcasecmp(tidy, "untimed") != 0)
    return g_str_has_prefix(tidy, "const") && read_constant(model, tidy, place);
  set_timing(model, diagnostics, is_timed ? UML_TIMED : UML_UNTIMED, place);
  return true;
}
