#include "src/read/intent.h"

#include "base/names.h"

#include <string.h>

static const struct {
  Intent intent;
  const char *spelling, *letters;
  const char *kin; /* the letters of what people write for it, between blanks */
} known[] = {
    {INTENT_FORBIDDEN, "forbidden", "forbidden",
     " forbid forbids neg negative negated not no bad wrong anti antiscenario negativescenario "
     "counterexample violation unsatisfiable "},
    {INTENT_ANYWHERE, "anywhere", "anywhere", " everywhere somewhere anytime anyplace "},
    {INTENT_FROM_START, "from start", "fromstart",
     " fromthestart atstart atthestart frombeginning fromthebeginning "},
    {INTENT_PARTIAL, "partial", "partial", " partially partly "},
};

static char *letters_of(const char *text) {
  GString *letters = g_string_new(NULL);
  for (const char *at = text; *at; at++) {
    if (!g_ascii_isspace(*at) && !strchr("_-+&|/", *at))
      g_string_append_c(letters, g_ascii_tolower(*at));
  }
  return g_string_free(letters, FALSE);
}

guint intent_of(const char *stereotype) {
  g_autofree char *letters = letters_of(stereotype);
  guint intents = 0;
  for (const char *at = letters; *at;) {
    gsize i = 0;
    while (i < G_N_ELEMENTS(known) && strncmp(at, known[i].letters, strlen(known[i].letters)) != 0)
      i++;
    if (i == G_N_ELEMENTS(known))
      return 0;
    intents |= known[i].intent;
    at += strlen(known[i].letters);
  }
  return intents;
}

guint intents_in(const char *stereotypes) {
  g_auto(GStrv) parts = g_strsplit_set(stereotypes, STEREOTYPE_SEPARATORS, -1);
  guint intents = 0;
  for (char **part = parts; *part; part++)
    intents |= intent_of(*part);
  return intents;
}

const char *intent_spell(Arena *arena, guint intents) {
  StringList words = {0};
  for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
    if (intents & known[i].intent)
      LIST_PUSH(arena, words, known[i].spelling);
  }
  return string_list_join(arena, words, ", ");
}

void intent_apply(UmlInteraction *scenario, guint intents, Diagnostics *diagnostics) {
  scenario->is_forbidden = intents & INTENT_FORBIDDEN;
  scenario->is_partial = intents & INTENT_PARTIAL;
  if ((intents & INTENT_ANYWHERE) && (intents & INTENT_FROM_START))
    diagnose_error(diagnostics, scenario->place,
                   "the scenario is marked both <<anywhere>> and <<from start>>")
        ->hint = "keep the one that says where a match may begin";
  else if (intents & (INTENT_ANYWHERE | INTENT_FROM_START))
    scenario->start = intents & INTENT_ANYWHERE ? UML_ANYWHERE : UML_FROM_START;
}

/* ---- Look-alikes ---- */

#define MODAL "(must|shall|should|may|can|will)"
#define HAPPEN "(ever )?(happen|occur|follow)s?\\b"

static bool matches(const char *pattern, const char *words) {
  return g_regex_match_simple(pattern, words, 0, 0);
}

/* In lower case, with one blank for all that parts them. "mustNot" is two. */
static char *words_of(const char *text) {
  GString *words = g_string_new(NULL);
  for (const char *at = text; *at; at++) {
    if (g_ascii_isupper(*at) && at > text && g_ascii_islower(at[-1]))
      g_string_append_c(words, ' ');
    if (g_ascii_isalnum(*at))
      g_string_append_c(words, g_ascii_tolower(*at));
    else if (*at != '\'' && words->len > 0 && words->str[words->len - 1] != ' ')
      g_string_append_c(words, ' ');
  }
  return g_strchomp(g_string_free(words, FALSE));
}

const char *operator_claimed(const char *text) {
  g_autofree char *words = words_of(text);
  if (matches("^(never|forbidden|illegal|invalid|prohibited|disallowed|banned|impossible|unwanted|"
              "undesired|not ?(allowed|permitted|possible))"
              "( (scenario|behaviou?r|trace|sequence))?$|"
              "^(must|shall|should) ?(not|nt|never)(\\b|happen)|"
              "\\b(" MODAL " ?(not|n?t)|never) " HAPPEN,
              words))
    return "neg";
  return matches("^(mandatory|required|obligatory|compulsory|must|always|asserted|assertion|assert)"
                 "( (scenario|behaviou?r|trace|sequence))?$|"
                 "\\b(must|shall|has to) (always |eventually )?" HAPPEN,
                 words)
             ? "assert"
             : NULL;
}

static guint intent_like(const char *text, bool counts_kin) {
  g_autofree char *letters = letters_of(text);
  g_autofree char *spaced = g_strdup_printf(" %s ", letters);
  guint intents = intent_of(text);
  if (counts_kin && !intents && g_strcmp0(operator_claimed(text), "neg") == 0)
    intents = INTENT_FORBIDDEN;
  for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
    if (is_near_miss(letters, known[i].letters) || (counts_kin && strstr(known[i].kin, spaced)))
      intents |= known[i].intent;
  }
  return intents;
}

static guint intents_like(const char *text, const char *separators, bool counts_kin) {
  g_auto(GStrv) parts = g_strsplit_set(text, separators, -1);
  guint intents = 0;
  for (char **part = parts; *part; part++)
    intents |= intent_like(*part, counts_kin);
  return intents;
}

static void add_doubt(Arena *arena, UmlLookAlikeList *look_alikes, Place place, const char *written,
                      guint meant) {
  if (!meant)
    return;
  const char *message = arena_printf(
      arena, "'%s' says nothing about the scenario; did you mean the stereotype <<%s>>?", written,
      intent_spell(arena, meant));
  LIST_PUSH(arena, *look_alikes, ((UmlLookAlike){place, message}));
}

static guint intents_like_stereotypes(const char *stereotypes) {
  return intents_like(stereotypes, STEREOTYPE_SEPARATORS, true) |
         intents_like(stereotypes, STEREOTYPE_SEPARATORS " ", false);
}

static void suspect_obligation(Arena *arena, UmlLookAlikeList *look_alikes, Place place,
                               const char *stereotypes) {
  g_auto(GStrv) parts = g_strsplit_set(stereotypes, STEREOTYPE_SEPARATORS, -1);
  for (char **part = parts; *part; part++) {
    if (intent_of(*part) || g_strcmp0(operator_claimed(*part), "assert") != 0)
      continue;
    const char *message = arena_printf(
        arena, "<<%s>> only decorates; did you mean 'group assert' round what must happen?",
        g_strstrip(*part));
    LIST_PUSH(arena, *look_alikes, ((UmlLookAlike){place, message}));
  }
}

void suspect_stereotypes(Arena *arena, UmlLookAlikeList *look_alikes, Place place,
                         const char *stereotypes, guint intents) {
  add_doubt(arena, look_alikes, place, stereotypes,
            intents_like_stereotypes(stereotypes) & ~intents);
  suspect_obligation(arena, look_alikes, place, stereotypes);
}

/* A title may well end in "(partial)" or be "403 Forbidden", so prose needs more than a word. */
void suspect_title(Arena *arena, UmlLookAlikeList *look_alikes, Place place, const char *title,
                   guint intents) {
  g_autoptr(GRegex) set_off =
      strpbrk(title, "<>([{:-\xC2")
          ? g_regex_new("(?|[<«]+([^<>«»]*)[>»]*|(\\w+)[>»]+|[(\\[{]+([^()\\[\\]{}<«]*)[)\\]}]+|"
                        "^(\\w+) *:|(?:: *| - )(\\w+)$)",
                        0, 0, NULL)
          : NULL;
  if (!set_off)
    return;
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(set_off, title, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *whole = g_match_info_fetch(match, 0);
    g_autofree char *inner = g_match_info_fetch(match, 1);
    const bool is_angled = strpbrk(whole, "<>") || strstr(whole, "«") || strstr(whole, "»");
    guint meant = is_angled ? intents_like_stereotypes(inner)
                            : intents_like(inner, STEREOTYPE_SEPARATORS, false);
    if (!is_angled && meant == INTENT_PARTIAL)
      meant = 0;
    add_doubt(arena, look_alikes, place, g_strstrip(whole), meant & ~intents);
    if (is_angled)
      suspect_obligation(arena, look_alikes, place, inner);
  }
}
