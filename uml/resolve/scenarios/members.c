#include "uml/resolve/scenarios/members.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/fragments.h"
#include "uml/resolve/scenarios/interaction_uses.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/parser.h"

#include <string.h>

typedef struct {
  Resolver *resolver;
  const Symbols *symbols;
  GHashTable *families; /* the names of the scenarios that are about each member */
} Selection;

/* UML 2.5.1, 17.3.4.1: `name[selector] : Type`. */
typedef struct {
  const UmlPopulation *population; /* NULL if the lifeline is of none */
  const char *name;
  const char *selector; /* NULL if it has none */
} Head;

static Head read_head(const Selection *selection, const UmlLifeline *lifeline) {
  Arena *scratch = selection->resolver->scratch;
  const Objects *objects = selection->symbols->objects;
  const char *text = lifeline->name ? lifeline->name : "";
  const gsize length = strcspn(text, "[:");
  Head head = {.name = tidy_name(scratch, arena_strndup(scratch, text, length))};
  if (names_find(objects->by_name, NULL, text) ||
      (text[length] != '[' && names_find(objects->by_name, NULL, head.name)))
    return head;
  const char *close = text[length] == '[' ? strrchr(text, ']') : NULL;
  if (close && close > text + length)
    head.selector = tidy_name(
        scratch, arena_strndup(scratch, text + length + 1, (gsize)(close - text) - length - 1));
  head.population = names_find(objects->populations, NULL, head.name);
  /* `p[N]`, as the population itself is drawn, is no member. */
  const UmlObject *drawn = head.population ? head.population->drawn : NULL;
  if (g_strcmp0(head.selector, "*") == 0 ||
      (drawn && head.selector && !drawn->role && g_strcmp0(head.selector, drawn->count.text) == 0 &&
       !g_ascii_isdigit(*head.selector)))
    head.selector = NULL;
  const UmlAttribute *role = canonical(selection->symbols->declarations, lifeline->represents);
  const UmlObject *player = role ? names_find(objects->by_role, role, "") : NULL;
  if (!head.population && player)
    head.population = player->population;
  return head;
}

static TypeChecker selector_checker(const Selection *selection, const UmlLifeline *lifeline,
                                    const char *selector) {
  return (TypeChecker){
      .resolver = selection->resolver,
      .symbols = selection->symbols,
      .mode = CHECK_CONSTANT,
      .text = selector,
      .place = {lifeline->place.file, lifeline->place.line, 0},
      .subject = arena_printf(selection->resolver->scratch, "the lifeline '%s'", lifeline->name)};
}

/* Whether it has no selector, or one that is a name of its own, as `i` is. */
static bool is_about_each(const Selection *selection, const UmlLifeline *lifeline, Head head) {
  if (!head.population || !head.selector)
    return head.population != NULL;
  TypeChecker checker = selector_checker(selection, lifeline, head.selector);
  return parse_expression(selection->resolver->scratch, head.selector)->kind == SYNTAX_NAME &&
         !check_constant(&checker, integer_type);
}

/* ---- Copies ---- */

typedef struct {
  const char *name, *meaning;
} Replacement;

/* `text`, in place of `before`. */
static const char *rewritten(const Resolver *resolver, const char *before, const char *text) {
  GHashTable *drawn_texts = resolver->model->drawn_texts;
  const char *drawn = g_hash_table_lookup(drawn_texts, before);
  text = arena_strdup(resolver->arena, text);
  g_hash_table_insert(drawn_texts, (void *)text, (void *)(drawn ? drawn : before));
  return text;
}

/* The name is replaced where it stands alone: not after a dot, nor before a bracket. */
static const char *replace_in(const Resolver *resolver, const char *text, Replacement replacement) {
  if (!text || !replacement.name || !strstr(text, replacement.name))
    return text;
  g_autoptr(GArray) tokens = lex(resolver->scratch, text);
  g_autoptr(GString) result = g_string_new(NULL);
  guint done = 0;
  for (guint i = 0; i + 1 < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    if (!token_is(token, replacement.name) || (i > 0 && token_is(token - 1, ".")) ||
        token_is(token + 1, "[") || token_is(token + 1, "("))
      continue;
    g_string_append(g_string_append_len(result, text + done, token->start - done),
                    replacement.meaning);
    done = token->end;
  }
  return done == 0 ? text : rewritten(resolver, text, g_string_append(result, text + done)->str);
}

static void replace_in_message(const Resolver *resolver, UmlMessage *message,
                               Replacement replacement) {
  const char *label = message->signature.name;
  const char *open = label ? strchr(label, '(') : NULL;
  const char *arguments = replace_in(resolver, open, replacement);
  if (arguments != open)
    message->signature.name =
        rewritten(resolver, label,
                  arena_printf(resolver->scratch, "%.*s%s", (int)(open - label), label, arguments));
  const UmlExpressionList drawn = message->arguments;
  message->arguments = (UmlExpressionList){0};
  FOR_EACH (UmlExpression argument, drawn) {
    argument.text = replace_in(resolver, argument.text, replacement);
    LIST_PUSH(resolver->arena, message->arguments, argument);
  }
}

static void replace_everywhere(const Resolver *resolver, UmlInteraction *scenario,
                               Replacement replacement) {
  FOR_EACH (UmlLifeline *lifeline, scenario->lifelines) {
    if (lifeline->name && strchr(lifeline->name, '['))
      lifeline->name = replace_in(resolver, lifeline->name, replacement);
  }
  FOR_EACH (UmlMessage *message, scenario->messages)
    replace_in_message(resolver, message, replacement);
  for (guint i = 0; i < scenario->durations.len; i++)
    scenario->durations.items[i].text =
        replace_in(resolver, scenario->durations.items[i].text, replacement);
  const FragmentList fragments = all_fragments(resolver, scenario);
  FOR_EACH (UmlFragment *fragment, fragments) {
    fragment->condition.text = replace_in(resolver, fragment->condition.text, replacement);
    FOR_EACH (UmlOperand *operand, fragment->operands)
      operand->guard.text = replace_in(resolver, operand->guard.text, replacement);
  }
}

static UmlInteraction *copy_for(const Resolver *resolver, const UmlInteraction *scenario,
                                guint position, Head head, const UmlObject *member) {
  UmlInteraction *copy = copy_interaction(resolver, scenario);
  const char *name = scenario->name && *scenario->name ? scenario->name : "scenario";
  copy->family = scenario->family ? scenario->family : name;
  copy->name = arena_printf(resolver->arena, "%s[%u]", name, member->position);
  UmlLifeline *lifeline = copy->lifelines.items[position];
  const char *drawn = head.population->name;
  if (head.selector)
    drawn = arena_printf(resolver->arena, "%s[%s]", drawn, head.selector);
  else if (head.name && !lifeline->alias && strcmp(head.name, drawn) != 0)
    lifeline->alias = arena_strdup(resolver->arena, head.name);
  lifeline->name = rewritten(resolver, drawn, member->name);
  replace_everywhere(
      resolver, copy,
      head.selector
          ? (Replacement){head.selector, arena_printf(resolver->scratch, "%u", member->position)}
          : (Replacement){head.name, member->name});
  return copy;
}

/* ---- Selectors ---- */

/* False for a copy that names a member which is not there, or names one twice. Elsewhere that is an
 * error. */
static bool apply_selectors(const Selection *selection, UmlInteraction *scenario) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  bool is_sound = true;
  FOR_EACH (UmlLifeline *lifeline, scenario->lifelines) {
    const Head head = read_head(selection, lifeline);
    if (head.population && head.selector) {
      TypeChecker checker = selector_checker(selection, lifeline, head.selector);
      const UmlObjectList *members = &head.population->members;
      gint32 index = 0;
      if (!evaluate_constant(&checker, integer_type, &index))
        report_problem(&checker, NULL, NULL);
      else if ((guint32)index < members->len)
        lifeline->name =
            g_str_equal(head.name, head.population->name)
                ? rewritten(selection->resolver, lifeline->name, members->items[index]->name)
                : members->items[index]->name;
      else if (scenario->family)
        is_sound = false;
      else
        diagnose_error(selection->resolver->diagnostics, lifeline->place,
                       "the lifeline '%s' is no member of '%s', whose indices are from 0 to %u",
                       lifeline->name, head.population->name, members->len - 1);
    }
    const UmlObject *object =
        names_find(selection->symbols->objects->by_name, NULL, lifeline->name);
    if (object && object->population && !g_hash_table_add(seen, (void *)object->name) &&
        scenario->family)
      is_sound = false;
  }
  return is_sound;
}

/* Adds the scenario to the model, or its copies. */
static void add_selections(const Selection *selection, UmlInteraction *scenario) {
  Resolver *resolver = selection->resolver;
  for (guint i = 0; i < scenario->lifelines.len; i++) {
    const Head head = read_head(selection, scenario->lifelines.items[i]);
    if (!is_about_each(selection, scenario->lifelines.items[i], head))
      continue;
    FOR_EACH (const UmlObject *member, head.population->members) {
      if (!has_copied_too_much(resolver->quota, resolver->model))
        add_selections(selection, copy_for(resolver, scenario, i, head, member));
    }
    return;
  }
  Diagnostics *outer = begin_deferring(resolver);
  if (apply_selectors(selection, scenario))
    LIST_PUSH(resolver->arena, resolver->model->interactions, scenario);
  end_deferring(resolver, outer, &scenario->problems);
}

/* A `ref` to a scenario about each member means the copy for the same member. */
static void redirect_references(const Selection *selection, const UmlInteraction *scenario) {
  const Resolver *resolver = selection->resolver;
  const FragmentList fragments = all_fragments(resolver, scenario);
  FOR_EACH (UmlFragment *reference, fragments) {
    const char *name =
        reference->refers_to ? reference->refers_to->name : reference->refers_to_name;
    if (reference->kind != UML_REF || !name || !g_hash_table_contains(selection->families, name))
      continue;
    if (!scenario->family)
      diagnose_error(resolver->diagnostics, reference->place,
                     "'%s' is about each member of a population; refer to one, as in '%s[0]'", name,
                     name);
    reference->refers_to = NULL;
    reference->refers_to_name =
        arena_printf(resolver->arena, "%s%s", name,
                     scenario->family ? scenario->name + strlen(scenario->family) : "[0]");
  }
}

bool select_members(Resolver *resolver, const Symbols *symbols) {
  UmlModel *model = resolver->model;
  if (model->populations.len == 0)
    return false;
  const Selection selection = {resolver, symbols, arena_string_table(resolver->scratch)};
  model->drawn_texts = arena_table(resolver->arena);
  const UmlModel drawn = *model;
  model->interactions.items = NULL;
  model->interactions.len = model->interactions.capacity = 0;
  FOR_EACH (UmlInteraction *scenario, drawn.interactions) {
    const guint before = model->interactions.len;
    const bool had_room = !has_copied_too_much(resolver->quota, model);
    add_selections(&selection, scenario);
    if (had_room && has_copied_too_much(resolver->quota, model))
      diagnose_error(resolver->diagnostics, scenario->place,
                     "a copy of '%s' for each member adds more than %d fragments, or %d MB",
                     shown(scenario->name), QUOTA_MAX_COPIES, QUOTA_MAX_COPIED_MB);
    else if (had_room && model->interactions.len == before)
      diagnose_error(resolver->diagnostics, scenario->place,
                     "no choice of members fits the lifelines of '%s'", shown(scenario->name));
    if (model->interactions.len > before && LIST_LAST(model->interactions)->family)
      g_hash_table_add(selection.families, (void *)LIST_LAST(model->interactions)->family);
  }
  FOR_EACH (const UmlInteraction *scenario, model->interactions)
    redirect_references(&selection, scenario);
  return g_hash_table_size(selection.families) > 0;
}
