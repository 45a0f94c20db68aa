#include "src/overwrite.h"

#include "base/error.h"
#include "src/report/play/play.h"

#include <glib/gstdio.h>

/* Also where neither exists yet. Writing to a device or a pipe replaces nothing. */
static bool is_same_file(const char *first, const char *second) {
  if (!first || !second || g_str_equal(first, "-") || g_str_equal(second, "-"))
    return false;
  GStatBuf a;
  GStatBuf b;
  if (g_stat(first, &a) == 0 && g_stat(second, &b) == 0)
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
  g_autofree char *first_in_full = g_canonicalize_filename(first, NULL);
  g_autofree char *second_in_full = g_canonicalize_filename(second, NULL);
  return g_str_equal(first_in_full, second_in_full);
}

static bool looks_like_model(const char *path) {
  static const char *const endings[] = {".xmi", ".uml",   ".puml",  ".plantuml", ".ute",
                                        ".emx", ".mdxml", ".mdzip", ".zargo",    ".zuml",
                                        ".md",  ".mmd",   ".mdx",   ".adoc",     ".rst"};
  for (guint i = 0; path && i < G_N_ELEMENTS(endings); i++) {
    if (g_str_has_suffix(path, endings[i]))
      return g_file_test(path, G_FILE_TEST_IS_REGULAR);
  }
  return false;
}

static bool is_input(const Options *options, StringList inputs, const char *path) {
  FOR_EACH (const char *input, inputs) {
    if (is_same_file(path, input))
      return true;
  }
  return is_same_file(path, options->trail) || is_same_file(path, options->log);
}

static bool is_model_of_the_users(const char *path) {
  g_autofree char *text = NULL;
  return looks_like_model(path) && g_file_get_contents(path, &text, NULL, NULL) && *text &&
         !g_str_has_prefix(text, WRITTEN_BY_HUGOC);
}

/* NULL if nothing speaks against writing it. */
static const char *objection_to(const Options *options, StringList inputs, const char *path) {
  if (is_input(options, inputs, path))
    return "is an input, and will not be overwritten";
  /* `--html model.xmi scenario.xmi` lacks the report's name, and must not cost the model. */
  if ((path == options->html || path == options->junit || path == options->sarif) &&
      looks_like_model(path))
    return "looks like a model, and will not be overwritten by a report";
  if (path == options->tests && is_model_of_the_users(path))
    return "looks like a model that hugoc did not write, and will not be overwritten";
  return NULL;
}

bool outputs_spare_files(const Options *options, StringList inputs, GError **error) {
  const char *const outputs[] = {options->output, options->html,  options->junit,
                                 options->runs,   options->sarif, options->tests};
  for (guint i = 0; i < G_N_ELEMENTS(outputs); i++) {
    const char *objection = objection_to(options, inputs, outputs[i]);
    for (guint j = 0; !objection && j < i; j++) {
      if (is_same_file(outputs[i], outputs[j]))
        objection = "is named for two reports";
    }
    if (objection) {
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "'%s' %s", outputs[i], objection);
      return false;
    }
  }
  return true;
}

bool scenarios_spare_files(const Options *options, StringList inputs, const char *path,
                           GError **error) {
  Options with_path = *options;
  with_path.tests = path;
  return outputs_spare_files(&with_path, inputs, error);
}
