/* Interactions and their fragments. */
#include "src/read/bounds.h"
#include "src/read/intent.h"
#include "src/read/xmi/rewrite.h"
#include "src/read/xmi/scene.h"

#include <string.h>

static const struct {
  const char *name;
  UmlFragmentKind kind;
} operators[] = {
    {"seq", UML_SEQ},       {"strict", UML_STRICT},     {"par", UML_PAR},
    {"alt", UML_ALT},       {"opt", UML_OPT},           {"loop", UML_LOOP},
    {"sloop", UML_SLOOP},   {"break", UML_BREAK},       {"critical", UML_CRITICAL},
    {"ignore", UML_IGNORE}, {"consider", UML_CONSIDER}, {"not", UML_NOT},
    {"neg", UML_NEG},       {"assert", UML_ASSERT},
};

static void read_fragments(Scene *scene, const Element *container, UmlOperand *operand);
static void read_scene(Scene scene, UmlOperand *body);

static bool is_called(const Element *element, const char *name) {
  return element_says(element, "name", name) || element_has_stereotype(element, name);
}

static UmlFragmentKind operator_of(Reader *reader, const Element *element) {
  const char *written = element_text(element, "interactionOperator");
  for (gsize i = 0; written && i < G_N_ELEMENTS(operators); i++) {
    if (g_ascii_strcasecmp(written, operators[i].name) != 0)
      continue;
    if (operators[i].kind == UML_LOOP && is_called(element, "sloop"))
      return UML_SLOOP;
    return operators[i].kind == UML_NEG && is_called(element, "not") ? UML_NOT : operators[i].kind;
  }
  if (written)
    refuse(reader, element, "'%s' is no interaction operator", written);
  return UML_SEQ;
}

/* ---- Loops ---- */

static const char *bound_text(Reader *reader, const Element *guard, const char *feature) {
  const Element *value = peek(guard, feature);
  return value ? read_value(reader, value).text : element_text(guard, feature);
}

/* Tools without fields for the bounds have them typed into the guard: "3", "1, 5", "0..*". */
static void take_bounds_from_guard(UmlFragment *loop, UmlExpression *guard) {
  g_autoptr(GRegex) bounds = g_regex_new(
      "^\\s*(?:loop)?\\s*[(\\[]?\\s*(\\d+|\\*)\\s*(?:(?:,|\\.\\.)\\s*(\\d+|\\*)\\s*)?[)\\]]?\\s*$",
      0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(bounds, guard->text, 0, &match))
    return;
  g_autofree char *lower = g_match_info_fetch(match, 1);
  g_autofree char *upper = g_match_info_fetch(match, g_match_info_get_match_count(match) - 1);
  guint min = 0;
  guint max = 0;
  if (parse_count(lower, &min) && parse_count(upper, &max)) {
    loop->min = g_match_info_get_match_count(match) == 2 && min == UML_UNBOUNDED ? 0 : min;
    loop->max = max;
    guard->text = NULL;
  }
}

/* UML 2.5.1, 17.6.4.9: with only a lower bound, the upper one is the same. */
static void read_bounds(Reader *reader, const Element *guard, UmlFragment *loop,
                        UmlOperand *operand) {
  const char *min = bound_text(reader, guard, "minint");
  const char *max = bound_text(reader, guard, "maxint");
  const bool has_min = min && parse_count(min, &loop->min);
  const bool has_max = max && parse_count(max, &loop->max);
  if ((min && !has_min) || (max && !has_max))
    loop->rounds_text = arena_printf(reader->model->arena, "%s..%s", min ? min : "0",
                                     !max                                    ? min
                                     : has_max && loop->max == UML_UNBOUNDED ? "*"
                                                                             : max);
  if (has_min && !has_max && loop->min > 0 && !peek(guard, "maxint"))
    loop->max = loop->min;
  if (!has_min && !has_max && operand->guard.text)
    take_bounds_from_guard(loop, &operand->guard);
  /* The resolver compares bounds that are numbers. */
  if (loop->min == UML_UNBOUNDED && loop->max != UML_UNBOUNDED)
    refuse(reader, guard, "the loop's lower bound is above its upper bound");
}

/* ---- Combined fragments ---- */

static void read_filter(Scene *scene, const Element *element, UmlFragment *fragment) {
  Reader *reader = scene->reader;
  const ElementList targets = follow_all(reader, element, "message");
  FOR_EACH (const Element *target, targets) {
    const UmlMessage *message = g_hash_table_lookup(scene->messages, target);
    UmlSignalRef signal = {keep(reader, element_name(target)), signal_of(target), element->place};
    if (message)
      signal = message->signature;
    else if (target->meta == META_MESSAGE)
      signal.signal = signal_of(peek(target, "signature"));
    LIST_PUSH(reader->model->arena, fragment->signals, signal);
  }
  /* Tools without a field for the list have it typed into the name: "{a, b}". */
  const char *list = element_name(element) ? strchr(element_name(element), '{') : NULL;
  g_auto(GStrv) names = g_strsplit_set(list && targets.len == 0 ? list : "", "{},", -1);
  for (char **name = names; *name; name++) {
    if (*g_strstrip(*name))
      LIST_PUSH(reader->model->arena, fragment->signals,
                ((UmlSignalRef){keep(reader, *name), NULL, element->place}));
  }
}

/* A coregion is a `par` on one lifeline. Papyrus puts all its events into one operand. */
static void spread_coregion(UmlModel *model, UmlFragment *fragment) {
  UmlOperand *only = fragment->operands.items[0];
  FOR_EACH (const UmlFragment *inner, only->fragments) {
    if (!inner->message || inner->covered.items[0] != fragment->covered.items[0])
      return;
  }
  for (guint i = 1; i < only->fragments.len; i++) {
    UmlOperand *operand = uml_add_operand(model, fragment, only->place);
    LIST_PUSH(model->arena, operand->fragments, only->fragments.items[i]);
  }
  only->fragments.len = MIN(only->fragments.len, 1);
}

static bool is_hollow(const UmlFragment *fragment) {
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    if (operand->fragments.len > 0)
      return false;
  }
  return true;
}

static void read_combined(Scene *scene, const Element *element, UmlOperand *outer) {
  Reader *reader = scene->reader;
  const UmlFragmentKind kind = operator_of(reader, element);
  UmlFragment *fragment = uml_add_fragment(reader->model, outer, kind, element->place);
  fragment->covered = read_covered(scene, element);
  FOR_EACH (const Element *child, element->children) {
    if (child->meta != META_OPERAND)
      continue;
    UmlOperand *operand = uml_add_operand(reader->model, fragment, child->place);
    operand->guard = read_guard(reader, child, "guard");
    if ((kind == UML_LOOP || kind == UML_SLOOP) && peek(child, "guard"))
      read_bounds(reader, peek(child, "guard"), fragment, operand);
    read_fragments(scene, child, operand);
  }
  if (fragment->operands.len == 0)
    uml_add_operand(reader->model, fragment, element->place);
  if (kind == UML_IGNORE || kind == UML_CONSIDER)
    read_filter(scene, element, fragment);
  else if (element_has_quirk(element, QUIRK_PARTIAL_EXPORT) && is_hollow(fragment))
    assume(reader, element, "the file does not say what it holds, so it is read as empty");
  if (kind == UML_PAR && fragment->covered.len == 1 && fragment->operands.len == 1)
    spread_coregion(reader->model, fragment);
}

/* ---- Other fragments ---- */

static bool may_read_in_place(const Scene *scene, const Element *used) {
  guint depth = 0;
  for (const Scene *around = scene; around; around = around->outer) {
    if (around->source == used || ++depth > MAX_GATED_DEPTH)
      return false;
  }
  return ++scene->reader->gated_uses <= MAX_GATED_USES;
}

/* The resolver substitutes a use. One with gates is read in place, to join their messages. */
static void read_use(Scene *scene, const Element *element, UmlOperand *outer) {
  Reader *reader = scene->reader;
  const Element *used = follow_optional(reader, element, "refersTo");
  UmlInteraction *interaction = element_made(used, META_INTERACTION);
  if (!used && !element_name(element)) {
    assume(reader, element, "it refers to no interaction, and is left out");
    return;
  }
  if (element_child(element, "argument"))
    assume(reader, element, "its arguments are left out");
  const bool has_gates = interaction && element_child(element, "actualGate");
  UmlFragment *fragment =
      uml_add_fragment(reader->model, outer, has_gates ? UML_SEQ : UML_REF, element->place);
  fragment->covered = read_covered(scene, element);
  if (!has_gates) {
    fragment->refers_to = interaction;
    fragment->refers_to_name = keep(reader, element_name(used ? used : element));
  } else if (!may_read_in_place(scene, used)) {
    refuse(reader, element,
           "it refers to an interaction that it is part of, or there are too many uses with gates");
  } else if (may_read_again(reader, used)) {
    interaction->is_fragment = true;
    read_scene((Scene){.reader = reader,
                       .source = used,
                       .interaction = scene->interaction,
                       .outer = scene,
                       .use = element},
               uml_add_operand(reader->model, fragment, used->place));
  }
}

static void read_invariant(Scene *scene, const Element *element, UmlOperand *operand) {
  Reader *reader = scene->reader;
  UmlExpression condition = read_guard(reader, element, "invariant");
  if (!condition.text)
    condition =
        (UmlExpression){.text = keep(reader, element_name(element)), .place = element->place};
  const UmlLifelineList covered = read_covered(scene, element);
  if (!condition.text || covered.len == 0) {
    assume(reader, element, "it has no %s, and is left out",
           condition.text ? "lifeline" : "condition");
    return;
  }
  UmlFragment *fragment = uml_add_fragment(reader->model, operand, UML_INVARIANT, element->place);
  fragment->condition = condition;
  fragment->covered = covered;
}

static void collect_orderings(Scene *scene, const Element *owner) {
  FOR_EACH (Element *child, owner->children) {
    if (child->meta == META_GENERAL_ORDERING)
      LIST_PUSH(scene->reader->scratch, scene->orderings, child);
  }
}

static void read_fragments(Scene *scene, const Element *container, UmlOperand *operand) {
  collect_orderings(scene, container);
  const ElementList fragments = follow_all(scene->reader, container, "fragment");
  FOR_EACH (Element *element, fragments) {
    if (element->parent != container)
      continue;
    collect_orderings(scene, element);
    switch (element->meta) {
    case META_OCCURRENCE:
    case META_DESTRUCTION: read_occurrence(scene, element, operand); break;
    case META_COMBINED_FRAGMENT: read_combined(scene, element, operand); break;
    case META_INTERACTION_USE: read_use(scene, element, operand); break;
    case META_STATE_INVARIANT: read_invariant(scene, element, operand); break;
    case META_OPERAND: read_fragments(scene, element, operand); break;
    case META_EXECUTION: /* an activation bar shows no event */
    case META_GATE: break;
    default:
      assume(scene->reader, element, "this kind of fragment is not handled, and is left out");
    }
  }
}

static void read_ordering(Scene *scene, const Element *element) {
  const UmlOrdering ordering = {
      element->place, g_hash_table_lookup(scene->events, follow(scene->reader, element, "before")),
      g_hash_table_lookup(scene->events, follow(scene->reader, element, "after"))};
  if (ordering.before && ordering.after)
    LIST_PUSH(scene->reader->model->arena, scene->interaction->orderings, ordering);
  else
    assume(scene->reader, element, "it does not join two message ends, and is left out");
}

static void read_scene(Scene scene, UmlOperand *body) {
  GHashTable **tables[] = {&scene.lifelines, &scene.messages, &scene.sends, &scene.receives,
                           &scene.events};
  for (gsize i = 0; i < G_N_ELEMENTS(tables); i++)
    *tables[i] = g_hash_table_new(NULL, NULL);
  read_lifelines(&scene);
  read_messages(&scene);
  read_fragments(&scene, scene.source, body);
  finish_messages(&scene, body);
  FOR_EACH (const Element *ordering, scene.orderings)
    read_ordering(&scene, ordering);
  read_durations(&scene);
  for (gsize i = 0; i < G_N_ELEMENTS(tables); i++)
    g_hash_table_unref(*tables[i]);
}

/* What the tool drew but did not export. */
static void report_losses(Reader *reader, const Element *interaction) {
  if (element_field(interaction, FIELD_UNORDERED))
    assume(
        reader, interaction,
        "the file does not say in which order its messages are drawn, so they are taken as listed")
        ->hint = "export the model with its diagrams and the tool's extensions";
  if (element_says(element_extension(interaction, "vpumlModel"), "modelType", "Message"))
    assume(reader, interaction,
           "its messages to and from gates were not exported as UML, and are left out");
}

static void read_intents(Reader *reader, const Element *element, UmlInteraction *interaction) {
  Arena *arena = reader->model->arena;
  guint intents = 0;
  FOR_EACH (const char *stereotype, element->stereotypes)
    intents |= intents_in(stereotype);
  intent_apply(interaction, intents, reader->diagnostics);
  FOR_EACH (const char *stereotype, element->stereotypes)
    suspect_stereotypes(arena, &interaction->look_alikes, element->place, stereotype, intents);
  if (interaction->name)
    suspect_title(arena, &interaction->look_alikes, element->place, interaction->name, intents);
}

void read_interactions(Reader *reader) {
  FOR_EACH (Element *element, reader->elements) {
    if (element->meta == META_INTERACTION)
      element->made = uml_add_interaction(reader->model, element_name(element), element->place);
  }
  FOR_EACH (const Element *element, reader->elements) {
    UmlInteraction *interaction = element_made(element, META_INTERACTION);
    if (!interaction)
      continue;
    Diagnostics *outer = hold_warnings(reader);
    read_intents(reader, element, interaction);
    report_losses(reader, element);
    read_scene((Scene){.reader = reader, .source = element, .interaction = interaction},
               &interaction->body);
    file_warnings(reader, outer, interaction);
  }
}
