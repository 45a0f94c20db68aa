#include "src/export/uppaal/identifiers.h"

#include <stdbool.h>

enum { LONGEST_STEM = 60 };

/* The keywords and predefined names of UPPAAL 4 and 5, and then those that only TChecker has. */
static const char reserved[] =
    "A E IO M M_PI Pmax Pr R U W X abs acos acosh after_update and asin asinh assert assign atan "
    "atan2 atanh before_update bool bounds branchpoint break broadcast case cbrt ceil chan clock "
    "commit consistency const continue control control_t copysign cos cosh deadlock default do "
    "double dynamic else erf erfc exists exit exp exp2 expm1 fabs false fdim fint floor fma fmax "
    "fmin fmod for forall foreach fpclassify gantt guard hybrid hypot if ilogb imitate "
    "implementation imply import inf init int int16_t int32_t int8_t isfinite isinf isnan isnormal "
    "isunordered ldexp lgamma ln loadStrategy location log log10 log1p log2 logb maxE maxPr meta "
    "minE minPr nextafter not numOf or pow priority probability process progress query random "
    "random_arcsine random_beta random_gamma random_normal random_poisson random_tri "
    "random_weibull refinement return round sat saveStrategy scalar select signbit simulate "
    "simulation sin sinh spawn specification sqrt state strategy string struct sum sup switch sync "
    "system tan tanh tgamma trans true trunc typedef uint16_t uint8_t under urgent void while xor "
    "INT8_MIN INT8_MAX UINT8_MAX INT16_MIN INT16_MAX UINT16_MAX INT32_MIN INT32_MAX FLT_MIN "
    "FLT_MAX DBL_MIN DBL_MAX M_PI_2 M_PI_4 M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_1_PI M_2_PI "
    "M_2_SQRTPI M_SQRT2 M_SQRT1_2 "
    "edge end event local nop then";

Identifiers identifiers_new(Arena *arena) {
  const Identifiers identifiers = {arena, arena_string_table(arena), arena_string_table(arena)};
  char **words = arena_adopt(arena, g_strsplit(reserved, " ", -1), (GDestroyNotify)g_strfreev);
  for (; *words; words++)
    g_hash_table_add(identifiers.global, *words);
  return identifiers;
}

static const char *stem_of(Arena *arena, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autofree char *ascii = g_str_to_ascii(valid, "C");
  g_autoptr(GString) stem = g_string_new(NULL);
  bool is_apart = false;
  for (const char *at = ascii; *at && stem->len < LONGEST_STEM; at++) {
    if (g_ascii_isalnum(*at))
      g_string_append_printf(stem, "%s%c", is_apart && stem->len > 0 ? "_" : "", *at);
    is_apart = !g_ascii_isalnum(*at);
  }
  return arena_printf(arena, "%s%s", g_ascii_isalpha(stem->str[0]) ? "" : "n", stem->str);
}

/* The first of "stem", "stem_", "stem_2" and so on that neither table has. */
static const char *first_unused(const Identifiers *identifiers, GHashTable *others,
                                const char *text) {
  const char *stem = stem_of(identifiers->arena, text);
  g_autoptr(GString) name = g_string_new(stem);
  for (guint number = 1; g_hash_table_contains(identifiers->global, name->str) ||
                         g_hash_table_contains(others, name->str);
       number++) {
    g_string_printf(name, "%s_", stem);
    if (number > 1)
      g_string_append_printf(name, "%u", number);
  }
  return arena_strdup(identifiers->arena, name->str);
}

const char *global_identifier(const Identifiers *identifiers, const char *text) {
  const char *name = first_unused(identifiers, identifiers->local, text);
  g_hash_table_add(identifiers->global, (gpointer)name);
  return name;
}

const char *local_identifier(const Identifiers *identifiers, GHashTable *scope, const char *text) {
  const char *name = first_unused(identifiers, scope, text);
  g_hash_table_add(scope, (gpointer)name);
  g_hash_table_add(identifiers->local, (gpointer)name);
  return name;
}
