#include "uml/syntax/range.h"

#include <string.h>

enum { MAX_BRACKETS = 16 };

typedef struct {
  const char *at;
  NameValue *value_of;
  void *context;
  guint depth;
  UmlUnit last_unit;
  bool is_too_long;
} Scanner;

static bool is_letter(char byte) {
  return g_ascii_isalpha(byte) || byte == '_' || (guchar)byte >= 0x80;
}

static bool accept(Scanner *scanner, const char *text) {
  scanner->at += strspn(scanner->at, " \t\r\n\"'");
  const gsize length = strlen(text);
  if (strncmp(scanner->at, text, length) != 0 ||
      (is_letter(*text) && g_ascii_isalnum(scanner->at[length])))
    return false;
  scanner->at += length;
  return true;
}

/* name = word { ("." | "::") word }. It may be empty, and is to be freed. */
static char *peek_name(Scanner *scanner) {
  accept(scanner, "");
  const char *end = scanner->at;
  while (is_letter(*end)) {
    while (is_letter(*end) || g_ascii_isdigit(*end))
      end++;
    const gsize joint = *end == '.' ? 1 : g_str_has_prefix(end, "::") ? 2 : 0;
    end += is_letter(end[joint]) ? joint : 0;
  }
  return g_strndup(scanner->at, (gsize)(end - scanner->at));
}

/* a * b / c, for a positive c. False if that is no whole number. */
static bool scale(Scanner *scanner, gint64 *a, gint64 b, gint64 c) {
  const gint64 first = uml_common_divisor(ABS(*a), c);
  const gint64 second = uml_common_divisor(ABS(b), c / first);
  guint64 product = 0;
  if (!g_uint64_checked_mul(&product, (guint64)ABS(*a / first), (guint64)ABS(b / second)) ||
      product > G_MAXINT64 / 2) {
    scanner->is_too_long = true;
    product = 0;
  }
  *a = (*a < 0) != (b < 0) ? -(gint64)product : (gint64)product;
  return c / first == second;
}

static bool give_unit(Scanner *scanner, Quantity *value, UmlUnit unit) {
  if (value->units || unit.length == 0)
    return true;
  value->units = unit.bit;
  return scale(scanner, &value->length, unit.length, UML_WHOLE);
}

/* [ unit ] */
static bool scan_unit(Scanner *scanner, UmlUnit *unit) {
  g_autofree char *word = peek_name(scanner);
  *unit = uml_unit_named(word);
  if (unit->length == 0)
    return false;
  scanner->at += strlen(word);
  scanner->last_unit = *unit;
  return true;
}

/* number = digits [ "." digits ] */
static bool scan_number(Scanner *scanner, Quantity *value) {
  char *end = NULL;
  const guint64 whole = g_ascii_strtoull(scanner->at, &end, 10);
  *value = (Quantity){.length = (gint64)MIN(whole, G_MAXINT64)};
  scale(scanner, &value->length, UML_WHOLE, 1);
  if (end[0] == '.' && g_ascii_isdigit(end[1])) {
    for (gint64 weight = UML_WHOLE / 10; g_ascii_isdigit(*++end); weight /= 10) {
      if (weight == 0 && *end != '0')
        return false;
      value->length += weight * (*end - '0');
    }
  }
  scanner->at = end;
  return true;
}

static bool scan_quantity(Scanner *scanner, Quantity *value);

/* MARTE's tuple, after its bracket: [ "value" "=" ] quantity [ "," [ "unit" "=" ] unit ] */
static bool scan_tuple(Scanner *scanner, Quantity *value) {
  const char *start = scanner->at;
  if (!accept(scanner, "value") || !accept(scanner, "="))
    scanner->at = start;
  if (!scan_quantity(scanner, value))
    return false;
  if (!accept(scanner, ","))
    return true;
  UmlUnit unit;
  return (!accept(scanner, "unit") || accept(scanner, "=")) && scan_unit(scanner, &unit) &&
         give_unit(scanner, value, unit);
}

/* factor = "-" factor | number | name | "(" tuple ")" | "{" tuple "}" */
static bool scan_factor(Scanner *scanner, Quantity *value) {
  const bool is_negative = accept(scanner, "-");
  const char *close = accept(scanner, "(") ? ")" : accept(scanner, "{") ? "}" : NULL;
  bool is_read = false;
  if (close) {
    is_read =
        ++scanner->depth < MAX_BRACKETS && scan_tuple(scanner, value) && accept(scanner, close);
    scanner->depth--;
  } else if (g_ascii_isdigit(*scanner->at)) {
    is_read = scan_number(scanner, value);
  } else {
    g_autofree char *name = peek_name(scanner);
    scanner->at += strlen(name);
    is_read = *name && scanner->value_of(scanner->context, name, value);
  }
  if (is_read && is_negative)
    value->length = -value->length;
  return is_read;
}

/* product = factor [ unit ] { ("*" | "/") factor [ unit ] }, with at most one unit */
static bool scan_product(Scanner *scanner, Quantity *value) {
  *value = (Quantity){.length = UML_WHOLE};
  for (bool divides = false;;) {
    Quantity factor = {0};
    UmlUnit unit;
    if (!scan_factor(scanner, &factor) || (factor.units && (value->units || divides)) ||
        (divides && factor.length <= 0) ||
        !scale(scanner, &value->length, divides ? UML_WHOLE : factor.length,
               divides ? factor.length : UML_WHOLE))
      return false;
    value->units |= factor.units;
    if (scan_unit(scanner, &unit) && (value->units || !give_unit(scanner, value, unit)))
      return false;
    divides = accept(scanner, "/");
    if (!divides && !accept(scanner, "*"))
      return true;
  }
}

/* quantity = product { [ "+" | "-" ] product }, as in `T + 1 s` or `1 min 30 s` */
static bool scan_quantity(Scanner *scanner, Quantity *value) {
  if (!scan_product(scanner, value))
    return false;
  for (;;) {
    const bool subtracts = accept(scanner, "-");
    if (!subtracts && !accept(scanner, "+") && !(value->units && g_ascii_isdigit(*scanner->at)))
      return true;
    Quantity term = {0};
    if (!scan_product(scanner, &term) || (value->units && !term.units) ||
        (term.units && !give_unit(scanner, value, scanner->last_unit)) ||
        (term.units && !value->units))
      return false;
    value->length += subtracts ? -term.length : term.length;
    value->units |= term.units;
    scale(scanner, &value->length, 1, 1);
  }
}

/* comparison = ("<" | "<=" | ">" | ">=" | "=" | "==") quantity */
static bool scan_comparison(Scanner *scanner, Range *range) {
  const bool is_at_most = accept(scanner, "<=") || accept(scanner, "≤");
  const bool is_at_least = !is_at_most && (accept(scanner, ">=") || accept(scanner, "≥"));
  if (is_at_most || (!is_at_least && accept(scanner, "<"))) {
    const bool is_first = range->is_unbounded;
    range->is_unbounded = false;
    range->is_max_strict = !is_at_most;
    return is_first && scan_quantity(scanner, &range->max);
  }
  const bool is_first = range->min.length == 0 && !range->is_min_strict;
  range->is_min_strict = !is_at_least;
  return is_first && (is_at_least || accept(scanner, ">")) && scan_quantity(scanner, &range->min);
}

/* span = quantity [ (".." | ",") (quantity | "*") ]
 * Without square brackets, a comma between digits may as well be part of a number, as in `1,500
 * ms`. */
static bool scan_span(Scanner *scanner, Range *range, bool has_brackets) {
  if (!scan_quantity(scanner, &range->min))
    return false;
  if (!has_brackets && *scanner->at == ',' && g_ascii_isdigit(scanner->at[-1]) &&
      g_ascii_isdigit(scanner->at[1]))
    return false;
  range->max = range->min;
  if (!accept(scanner, "..") && !accept(scanner, ","))
    return true;
  range->max = (Quantity){0};
  range->is_unbounded = accept(scanner, "*") || accept(scanner, "inf") || accept(scanner, "∞");
  scanner->last_unit = (UmlUnit){0};
  return range->is_unbounded || scan_quantity(scanner, &range->max);
}

/* range = comparison [ ("and" | "&&" | ",") comparison ] | [ "=" | "==" | "in" ] [ bracket ] span [
 * bracket ] [ unit ] A square bracket that faces away from its bound excludes it. */
static bool scan_range(Scanner *scanner, Range *range, bool is_enclosed) {
  const bool is_span = accept(scanner, "==") || accept(scanner, "=") || accept(scanner, "in");
  if (!is_span && (*scanner->at == '<' || *scanner->at == '>' ||
                   g_str_has_prefix(scanner->at, "≤") || g_str_has_prefix(scanner->at, "≥"))) {
    range->is_unbounded = true;
    return scan_comparison(scanner, range) &&
           (!(accept(scanner, "and") || accept(scanner, "&&") || accept(scanner, ",")) ||
            scan_comparison(scanner, range));
  }
  range->is_min_strict = accept(scanner, "]");
  const bool has_brackets = range->is_min_strict || accept(scanner, "[");
  if (!scan_span(scanner, range, has_brackets))
    return false;
  range->is_max_strict =
      has_brackets && (accept(scanner, "[") || (!is_enclosed && accept(scanner, ")")));
  if (has_brackets && !range->is_max_strict && !accept(scanner, "]"))
    return false;
  range->is_max_strict &= !range->is_unbounded;
  UmlUnit unit;
  scan_unit(scanner, &unit);
  return true;
}

bool parse_range(const char *text, NameValue *value_of, void *context, Range *range) {
  /* Brackets may be part of a quantity, or lie round the whole. */
  static const char *const brackets[][2] = {{"", ""}, {"(", ")"}, {"{", "}"}};
  for (guint i = 0; i < G_N_ELEMENTS(brackets); i++) {
    Scanner scanner = {.at = text, .value_of = value_of, .context = context};
    *range = (Range){0};
    if (!accept(&scanner, brackets[i][0]) || !scan_range(&scanner, range, i > 0) ||
        !accept(&scanner, brackets[i][1]))
      continue;
    accept(&scanner, ";");
    accept(&scanner, "");
    if (*scanner.at || !give_unit(&scanner, &range->min, scanner.last_unit) ||
        !give_unit(&scanner, &range->max, scanner.last_unit))
      continue;
    range->is_too_long = scanner.is_too_long;
    return true;
  }
  return false;
}

void range_assume_unit(Range *range, UmlUnit unit) {
  Scanner scanner = {0};
  give_unit(&scanner, &range->min, unit);
  give_unit(&scanner, &range->max, unit);
  range->is_too_long |= scanner.is_too_long;
}
