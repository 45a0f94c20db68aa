/* Draws features, and expands rules. */
#include "tests/random/grammar.h"

enum { MAX_NESTING = 4 };

guint draw(Grammar *grammar, guint count) {
  return (guint)g_rand_int_range(grammar->random, 0, (gint32)count);
}

bool chance(Grammar *grammar, guint percent) { return draw(grammar, 100) < percent; }

bool chance_of(Grammar *grammar, Feature feature, guint percent) {
  return grammar_has(grammar, feature) && chance(grammar, percent);
}

bool grammar_has(const Grammar *grammar, Feature feature) {
  return (grammar->features >> feature) & 1U;
}

void grammar_set(Grammar *grammar, Feature feature, bool on) {
  guint64 bit = (guint64)1 << feature;
  grammar->features = on ? grammar->features | bit : grammar->features & ~bit;
}

void grammar_replace_rules(Grammar *grammar, const Rule *rules) {
  grammar->rules.len = 0;
  for (const Rule *rule = rules; rule->symbol; rule++)
    LIST_PUSH(grammar->arena, grammar->rules, *rule);
}

Grammar *grammar_new(Arena *arena, guint32 seed) {
  Grammar *grammar = ARENA_NEW(arena, Grammar);
  grammar->arena = arena;
  grammar->random = arena_adopt(arena, g_rand_new_with_seed(seed), (GDestroyNotify)g_rand_free);
  guint richness = 15 + draw(grammar, 35);
  for (Feature feature = ALWAYS; feature < FIRST_CONTEXT; feature++)
    grammar_set(grammar, feature, feature == ALWAYS || chance(grammar, richness));
  if (grammar_has(grammar, FORKS))
    grammar_set(grammar, REGIONS, true);
  if (grammar_has(grammar, REGIONS) || grammar_has(grammar, HISTORY) ||
      grammar_has(grammar, POINTS))
    grammar_set(grammar, HIERARCHY, true);
  grammar_replace_rules(grammar, action_rules());
  return grammar;
}

void grammar_make_timed(Grammar *grammar) {
  static const Feature favoured[] = {CALLS, ACTIVITIES, HIERARCHY, INTERNALS};
  grammar_set(grammar, TIMED, true);
  for (gsize i = 0; i < G_N_ELEMENTS(favoured); i++)
    if (chance(grammar, 25))
      grammar_set(grammar, favoured[i], true);
}

void grammar_add(Grammar *grammar, const char *symbol, const char *text) {
  Rule rule = {.symbol = symbol, .weight = 1, .text = text};
  LIST_PUSH(grammar->arena, grammar->rules, rule);
}

static bool applies(const Grammar *grammar, const Rule *rule, const char *symbol, guint depth) {
  for (gsize i = 0; i < G_N_ELEMENTS(rule->needs); i++)
    if (rule->needs[i] == NESTING ? depth >= MAX_NESTING : !grammar_has(grammar, rule->needs[i]))
      return false;
  return g_str_equal(rule->symbol, symbol);
}

static const char *draw_rule(Grammar *grammar, const char *symbol, guint depth) {
  const char *chosen = NULL;
  guint total = 0;
  FOR_EACH (Rule rule, grammar->rules) {
    if (!applies(grammar, &rule, symbol, depth))
      continue;
    total += rule.weight;
    if (draw(grammar, total) < rule.weight)
      chosen = rule.text;
  }
  if (!chosen)
    g_error("no rule applies to $%s", symbol);
  return chosen;
}

static void expand(Grammar *grammar, const char *text, guint depth, GString *out) {
  for (const char *mark = strchr(text, '$'); mark; mark = strchr(text, '$')) {
    g_string_append_len(out, text, mark - text);
    gsize length = strspn(mark + 1, G_CSET_a_2_z "_");
    g_autofree char *symbol = g_strndup(mark + 1, length);
    expand(grammar, draw_rule(grammar, symbol, depth), depth + 1, out);
    text = mark + 1 + length;
  }
  g_string_append(out, text);
}

const char *grammar_expand(Grammar *grammar, const char *text) {
  g_autoptr(GString) out = g_string_new(NULL);
  expand(grammar, text, 0, out);
  return arena_strdup(grammar->arena, out->str);
}
