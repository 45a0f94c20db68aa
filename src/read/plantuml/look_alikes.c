#include "src/read/plantuml/look_alikes.h"

#include "base/names.h"
#include "src/read/intent.h"
#include "src/read/plantuml/reader.h"

#include <string.h>

void add_look_alike(Arena *arena, UmlLookAlikeList *list, Place place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  LIST_PUSH(arena, *list,
            ((UmlLookAlike){place, arena_strdup(arena, g_strdelimit(message, "\n", ' '))}));
}

/* The one of `words` for which `written` is a slip, or NULL. A word in its own right is no slip. */
static const char *slip_for(Arena *arena, const char *written, const char *words) {
  if (is_keyword(written, words) ||
      is_keyword(written, "asset assets assent struct ignored function terminal terminated "
                          "interval variant receiver receive reached teachable signed regional"))
    return NULL;
  g_auto(GStrv) each = g_strsplit(words, " ", -1);
  for (char **word = each; *word; word++) {
    if (is_near_miss(written, *word))
      return arena_strdup(arena, *word);
  }
  return NULL;
}

void suspect_stereotype(Arena *arena, UmlLookAlikeList *list, Line stereotype, const char *words) {
  const char *meant = slip_for(arena, stereotype.text, words);
  if (meant)
    add_look_alike(arena, list, stereotype.place, "<<%s>> only decorates; did you mean <<%s>>?",
                   stereotype.text, meant);
}

/* ---- Conditions and properties ---- */

/* A name or a number, but not a quantity such as "5s". */
static bool scan_operand(const char **at) {
  const char *start = skip_blanks(*at);
  const char *end = start;
  while (g_ascii_isdigit(*start) ? g_ascii_isdigit(*end) : is_name_char(*end))
    end++;
  if (end == start || is_name_char(*end))
    return false;
  *at = end;
  return true;
}

static bool scan_comparison(const char **at) {
  static const char *const signs[] = {"==", "!=", "<=", ">=", "<>", "<", ">"};
  for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
    if (scan_text(at, signs[i]))
      return true;
  }
  return false;
}

static bool scan_sign(const char **at, const char *signs) {
  const char *start = skip_blanks(*at);
  if (!*start || !strchr(signs, *start))
    return false;
  *at = start + 1;
  return true;
}

/* Operands and operators take turns in code, and words follow each other in prose. */
static bool is_expression(const char *text, bool must_test) {
  bool tests = false;
  for (const char *at = text;;) {
    while (scan_sign(&at, "!([") || scan_keyword(&at, "not") || scan_text(&at, "-"))
      ;
    const char *call = at;
    tests |= scan_keyword(&call, "in") && *call == '(';
    if (!scan_operand(&at))
      return false;
    while (scan_text(&at, "()") || scan_sign(&at, ")]"))
      ;
    if (at_end(at) || is_keyword(at, ";"))
      return tests || !must_test;
    if (scan_comparison(&at))
      tests = true;
    else if (*at == '.' || *at == '(' || *at == '[')
      at++;
    else if (!scan_text(&at, "&&") && !scan_text(&at, "||") && !scan_sign(&at, "+-*/%") &&
             !scan_keyword(&at, "and or implies"))
      return false;
  }
}

bool looks_like_expression(const char *text) { return is_expression(text, false); }

bool looks_like_condition(const char *text) { return is_expression(text, true); }

static bool looks_like_formula(const char *at) {
  g_auto(GStrv) words = g_strsplit(skip_blanks(at), " ", -1);
  g_autoptr(GString) rest = g_string_new(NULL);
  for (char **word = words; *word; word++) {
    const char *start = *word + strspn(*word, "(!");
    const gsize operators = strspn(start, "AEFGX");
    if (g_str_equal(*word, "U"))
      g_string_append(rest, "and ");
    else
      g_string_append_printf(rest, "%s ",
                             is_name_char(start[operators]) ? *word : start + operators);
  }
  return looks_like_condition(rest->str);
}

static const char *property_keyword_like(Arena *arena, const char *word, bool is_braced) {
  if (is_keyword(word, "invariant inv ltl reachable"))
    return word;
  const char *slip = slip_for(arena, word, "invariant reachable");
  if (slip || !is_braced)
    return slip;
  if (is_keyword(word, "always assert assertion property constraint safety invar"))
    return "invariant";
  if (is_keyword(word, "reach reachability possibly"))
    return "reachable";
  return is_keyword(word, "tlt llt ltll lt ctl pltl liveness eventually") ? "ltl" : NULL;
}

bool suspect_property(Arena *arena, UmlLookAlikeList *list, Line text) {
  const Line braced = line_unwrap(arena, text, '{');
  const bool is_braced = braced.text != text.text;
  const Line inner = is_braced ? braced : line_unwrap(arena, line_unwrap(arena, text, '['), '(');
  const char *at = inner.text;
  const char *word = scan_between(arena, &at, "<<", ">>");
  word = word ? word : scan_name(arena, &at);
  const char *keyword = word ? property_keyword_like(arena, word, is_braced) : NULL;
  if (!keyword || (*at != ' ' && *at != ':'))
    return false;
  const char *formula = at;
  scan_reference(arena, &formula);
  const bool is_named = scan_text(&formula, ":");
  if (!looks_like_formula(is_named ? formula : at) &&
      !(is_braced && (is_named || slip_for(arena, word, "invariant reachable"))))
    return false;
  add_look_alike(arena, list, text.place,
                 "'%s' is no property, and is not checked; did you mean {%s%s}?", text.text,
                 keyword, at);
  return true;
}

/* ---- Fragments ---- */

static const char *operator_like(Arena *arena, const char *word, bool is_alone) {
  static const struct {
    const char *written, *meant;
  } kin[] = {
      {"negative negate negated negation nge negg", "neg"},
      {"optional", "opt"},
      {"alternative alternatives", "alt"},
      {"parallel", "par"},
  };
  if (is_keyword(word, "neg assert") || (is_alone && is_keyword(word, OPERATOR_KEYWORDS)))
    return word;
  for (gsize i = 0; is_alone && i < G_N_ELEMENTS(kin); i++) {
    if (is_keyword(word, kin[i].written))
      return kin[i].meant;
  }
  const char *claimed = is_alone ? operator_claimed(word) : NULL;
  if (claimed)
    return claimed;
  return slip_for(arena, word,
                  is_alone ? "assert ignore consider critical strict coregion" : "assert");
}

/* The operator that the text in the last brackets of the heading stands for, or NULL. */
static const char *bracketed_operator_like(Arena *arena, const char *text) {
  const char *open = NULL;
  for (const char *at = strpbrk(text, "([{<"); at; at = strpbrk(at + 1, "([{<"))
    open = at;
  if (!open)
    return NULL;
  const char *at = open + 1;
  const char *word = scan_name(arena, &at);
  if (!word || !scan_sign(&at, ")]}>"))
    return NULL;
  const char *meant = operator_like(arena, word, true);
  if (*open == '<')
    return meant ? meant : slip_for(arena, word, OPERATOR_KEYWORDS);
  return meant && is_keyword(meant, "neg assert") ? meant : NULL;
}

void suspect_heading(Arena *arena, UmlLookAlikeList *list, Line heading, bool is_claimed) {
  const char *at = heading.text + strspn(heading.text, "\"([{");
  const char *word = scan_name(arena, &at);
  const bool is_alone = at_end(at) || strchr(":[{\")]}", *skip_blanks(at));
  const char *meant = word ? operator_like(arena, word, is_alone) : NULL;
  meant = meant ? meant : bracketed_operator_like(arena, heading.text);
  if (!meant && !is_claimed)
    meant = operator_claimed(heading.text);
  if (meant)
    add_look_alike(arena, list, heading.place,
                   "'group %s' only decorates; did you mean 'group %s%s'?", heading.text, meant,
                   is_keyword(meant, "ignore consider") ? " {a, b}"
                   : is_alone                           ? ""
                                                        : ": TEXT");
}

/* ---- Lines that are left out ---- */

/* An arrow that is mistyped or was set by a word processor, or a label with no arrow before it. */
static bool looks_like_message(Arena *arena, const char *at) {
  static const char *const arrows[] = {"->", "<-", "- >", "< -", "=>", ">>", "→",
                                       "←",  "⇒",  "⟶",   "–",   "—",  "−"};
  for (gsize i = 0; i < G_N_ELEMENTS(arrows); i++) {
    if (strstr(at, arrows[i]) && !find_stereotype(at))
      return true;
  }
  const char *name = scan_reference(arena, &at);
  return name && !is_keyword(name, PARTICIPANT_KEYWORDS) && (find_colon(at) || *at == '(');
}

/* How to write what a line of a sequence diagram may have been meant as, or NULL. */
static const char *spelling_of_line(Arena *arena, Line line) {
  const char *at = line.text + strspn(line.text, "&<[ ");
  const char *word = scan_name(arena, &at);
  const Line rest = line_slice(arena, line, at, NULL);
  const bool asserts = word && is_keyword(word, "assert invariant");
  const Line condition = line_unwrap(arena, line_unwrap(arena, asserts ? rest : line, '{'), '[');
  if (looks_like_condition(condition.text) && !strstr(line.text, "->"))
    return arena_printf(arena, "hnote over LIFELINE : {%s}", condition.text);
  const char *meant = word ? operator_like(arena, word, true) : NULL;
  meant = meant ? meant : operator_claimed(line.text);
  if (meant)
    return arena_printf(arena, "group %s%s", meant,
                        is_keyword(meant, "ignore consider") ? " {a, b}" : "");
  static const struct {
    const char *words, *spelling;
  } kin[] = {
      {"if switch", "alt CONDITION"},      {"elseif elif otherwise", "else CONDITION"},
      {"while repeat for lop", "loop"},    {"fork", "par"},
      {"ref", "ref over LIFELINE : NAME"},
  };
  for (gsize i = 0; word && i < G_N_ELEMENTS(kin); i++) {
    if (is_keyword(word, kin[i].words))
      return kin[i].spelling;
  }
  meant = word ? slip_for(arena, word, "group loop break") : NULL;
  if (meant)
    return arena_printf(arena, "%s%s", meant, at);
  return looks_like_message(arena, line.text) ? "SENDER -> RECEIVER : NAME" : NULL;
}

void suspect_skipped_line(Arena *arena, UmlLookAlikeList *list, Line line) {
  const char *spelling = spelling_of_line(arena, line);
  if (spelling)
    add_look_alike(arena, list, line.place, "'%s' is left out; did you mean '%s'?", line.text,
                   spelling);
}
