#include "observers/terms/fragments.h"

#include "uml/action.h"

typedef struct {
  IndexList gives, awaits;
} Orderings;

typedef struct {
  const Terms *terms;
  ObserverContext *context;
  Alphabet *alphabet;
  GHashTable *orderings;    /* fragment -> Orderings */
  GHashTable *half_matched; /* message -> the key of its first end, until the other is met */
  guint next_key;
} Translator;

/* The traces of an operand that run to its end, and those that leave by a `break`. */
typedef struct {
  const Term *through;
  const Term *broken; /* NULL if it has no `break` */
} Exits;

static const Term *translate_fragment(Translator *translator, const UmlFragment *fragment);
static const Term *translate_body(Translator *translator, const UmlOperand *operand);

/* ---- Events ---- */

static Orderings *orderings_of(Translator *translator, const UmlFragment *fragment) {
  Orderings *orderings = g_hash_table_lookup(translator->orderings, fragment);
  if (!orderings) {
    orderings = ARENA_NEW(translator->context->arena, Orderings);
    g_hash_table_insert(translator->orderings, (gpointer)fragment, orderings);
  }
  return orderings;
}

static guint key_of_message(Translator *translator, const UmlMessage *message) {
  gpointer key = NULL;
  if (g_hash_table_steal_extended(translator->half_matched, message, NULL, &key))
    return GPOINTER_TO_UINT(key);
  g_hash_table_insert(translator->half_matched, (gpointer)message,
                      GUINT_TO_POINTER(translator->next_key));
  return translator->next_key++;
}

/* Knapp and Wuttke, section 2: a message is sent before it is received. An ordering with a key
 * of its own says so. */
static const Term *translate_event(Translator *translator, const UmlFragment *fragment) {
  Arena *arena = translator->context->arena;
  const UmlMessage *message = fragment->message;
  /* The environment can end a lifeline that it plays at any time. */
  if (fragment->kind == UML_DESTRUCTION && !uml_running_machine(fragment->covered.items[0]->object))
    return term_empty(translator->terms);
  Orderings orderings = *orderings_of(translator, fragment);
  if (fragment->kind != UML_DESTRUCTION && message->sender && message->receiver) {
    IndexSet *keys = fragment->kind == UML_SEND ? &orderings.gives : &orderings.awaits;
    *keys = set_union(arena, *keys, set_of(arena, key_of_message(translator, message)));
  }
  const Drawn *drawn = alphabet_describe(translator->alphabet, fragment);
  return term_event(translator->terms, drawn, alphabet_matching(translator->alphabet, drawn),
                    orderings.gives, orderings.awaits);
}

/* ---- Conditions ---- */

static bool is_else(const UmlExpression *guard) {
  return guard->expr && guard->expr->kind == ACTION_ELSE;
}

static IndexSet objects_of(Arena *arena, UmlLifelineList lifelines) {
  IndexList objects = {0};
  FOR_EACH (const UmlLifeline *lifeline, lifelines) {
    LIST_PUSH(arena, objects, lifeline->object->index);
  }
  return set_from(objects);
}

static Drawn *new_condition(const Translator *translator, Place place) {
  Drawn *drawn = ARENA_NEW(translator->context->design->system->arena, Drawn);
  *drawn = (Drawn){.kind = UML_INVARIANT, .place = place};
  return drawn;
}

static const Term *translate_condition(Translator *translator, const UmlExpression *condition,
                                       UmlLifelineList lifelines, Place place,
                                       const UmlFragment *invariant) {
  /* What is not understood may be true or false, so it holds nothing back. */
  if (!uml_is_decidable(condition) || translator->terms->skips_conditions)
    return term_empty(translator->terms);
  Design *design = translator->context->design;
  Drawn *drawn = new_condition(translator, condition->place.line > 0 ? condition->place : place);
  drawn->fragment = invariant;
  drawn->name = arena_printf(design->system->arena, "[%s]", condition->text);
  LIST_PUSH(design->system->arena, drawn->conditions, condition);
  return term_condition(translator->terms, drawn, design_condition(design, condition->expr),
                        objects_of(translator->context->arena, lifelines));
}

static const Term *translate_guard(Translator *translator, const UmlOperand *operand) {
  return translate_condition(translator, &operand->guard, operand->guard_lifelines, operand->place,
                             NULL);
}

/* That no guard written on an operand of `fragment` is true. */
static const Term *translate_else(Translator *translator, const UmlFragment *fragment,
                                  Place place) {
  Design *design = translator->context->design;
  Arena *arena = translator->context->arena;
  ExprPool *pool = design->system->pool;
  Drawn *drawn = new_condition(translator, place);
  drawn->name = "[else]";
  drawn->is_negated = true;
  const Expr *any = expr_constant(pool, 0);
  IndexSet lifelines = {0};
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    if (!uml_is_decidable(&operand->guard))
      continue;
    LIST_PUSH(design->system->arena, drawn->conditions, &operand->guard);
    any = expr_or(pool, any, design_condition(design, operand->guard.expr));
    lifelines = set_union(arena, lifelines, objects_of(arena, operand->guard_lifelines));
  }
  if (drawn->conditions.len == 0 || translator->terms->skips_conditions)
    return term_empty(translator->terms);
  return term_condition(translator->terms, drawn, expr_not(pool, any), lifelines);
}

/* ---- Operands ---- */

static const Term *either(const Terms *terms, const Term *first, const Term *second) {
  if (!first || !second)
    return first ? first : second;
  return term_pair(terms, TERM_ALT, first, second);
}

/* NULL if `rest` is. */
static const Term *before(const Terms *terms, TermKind kind, const Term *first, const Term *rest) {
  return rest ? term_pair(terms, kind, first, rest) : NULL;
}

/* All but the first. */
static const Term *other_parts(const Terms *terms, const Term *term) {
  return term_join(terms, term->kind,
                   (TermList){.items = term->parts.items + 1, .len = term->parts.len - 1});
}

/* `term`, which may be NULL, with the variables of `operand` new. What repeat() takes out of a loop
 * stays outside. */
static const Term *scoped(const Terms *terms, const UmlOperand *operand, const Term *term) {
  if (!term || operand->variables.len == 0 || terms->skips_variables)
    return term;
  const Term *first = term->parts.len > 1 ? term->parts.items[0] : NULL;
  if (first && ((term->kind == TERM_PAR && first->kind == TERM_STAR) ||
                (term->kind == TERM_STRICT && first->condition)))
    return term_pair(terms, term->kind, first, scoped(terms, operand, other_parts(terms, term)));
  return term_wrap(terms, (Term){.kind = TERM_SCOPE, .variables = operand->variables}, term);
}

static const Term *translate_guarded(Translator *translator, const UmlOperand *operand) {
  const Term *guard = translate_guard(translator, operand);
  return term_pair(translator->terms, TERM_STRICT, guard, translate_body(translator, operand));
}

static const Term *translate_operands(Translator *translator, const UmlFragment *fragment,
                                      TermKind kind) {
  TermList parts = {0};
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    LIST_PUSH(translator->context->arena, parts, translate_guarded(translator, operand));
  }
  return term_join(translator->terms, kind, parts);
}

/* UML 2.5.1, 17.6.3, Break: its operand happens in place of the rest of the enclosing fragment,
 * and is passed over where its guard is false. */
static Exits translate_exits(Translator *translator, const UmlOperand *operand) {
  const Terms *terms = translator->terms;
  Arena *arena = translator->context->arena;
  TermList passed = {0};
  const Term *broken = NULL;
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == UML_BREAK) {
      const Term *so_far = term_join(terms, TERM_SEQ, passed);
      const Term *inside = translate_operands(translator, fragment, TERM_SEQ);
      broken = either(terms, broken, term_pair(terms, TERM_SEQ, so_far, inside));
      LIST_PUSH(arena, passed, translate_else(translator, fragment, fragment->place));
    } else {
      LIST_PUSH(arena, passed, translate_fragment(translator, fragment));
    }
  }
  return (Exits){term_join(terms, TERM_SEQ, passed), broken};
}

static const Term *translate_body(Translator *translator, const UmlOperand *operand) {
  const Exits exits = translate_exits(translator, operand);
  return either(translator->terms, exits.through, exits.broken);
}

/* The operands one after another. A `break` skips those that follow it. */
static Exits translate_series(Translator *translator, const UmlFragment *fragment, TermKind kind) {
  const Terms *terms = translator->terms;
  TermList passed = {0};
  const Term *broken = NULL;
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    const Term *guard = translate_guard(translator, operand);
    const Exits exits = translate_exits(translator, operand);
    if (exits.broken)
      broken = either(terms, broken,
                      before(terms, kind, term_join(terms, kind, passed),
                             before(terms, TERM_STRICT, guard, exits.broken)));
    LIST_PUSH(translator->context->arena, passed, before(terms, TERM_STRICT, guard, exits.through));
  }
  return (Exits){term_join(terms, kind, passed), broken};
}

static const Term *translate_whole(Translator *translator, const UmlFragment *fragment,
                                   TermKind kind) {
  const Exits exits = translate_series(translator, fragment, kind);
  return either(translator->terms, exits.through, exits.broken);
}

/* ---- Operators ---- */

/* No guard means true, so beside an operand that has none an `else` is never met. */
static const Term *translate_else_operand(Translator *translator, const UmlFragment *fragment,
                                          Place place) {
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    if (operand->guard.expr || translator->terms->skips_conditions)
      continue;
    diagnose_warning(translator->context->diagnostics, place,
                     "this `else` is never met, since another operand has no guard")
        ->hint = "give that one a guard, or this one none";
    Drawn *drawn = new_condition(translator, place);
    drawn->name = "[else]";
    return term_condition(translator->terms, drawn,
                          expr_constant(translator->context->design->system->pool, 0),
                          (IndexSet){0});
  }
  return translate_else(translator, fragment, place);
}

/* UML 2.5.1, 17.6.3, Alternatives and Option: at most one operand happens, and its guard is
 * true. If no guard is, none happens. */
static const Term *translate_choice(Translator *translator, const UmlFragment *fragment) {
  const Terms *terms = translator->terms;
  Arena *arena = translator->context->arena;
  TermList parts = {0};
  bool may_skip = true;
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    /* Guards that are not understood are never all false. A lone operand has no alternative but
     * to be left out. */
    may_skip &= uml_is_decidable(&operand->guard) ||
                (fragment->operands.len == 1 && operand->guard.expr && !is_else(&operand->guard));
    const Term *guard = is_else(&operand->guard)
                            ? translate_else_operand(translator, fragment, operand->place)
                            : translate_guard(translator, operand);
    LIST_PUSH(arena, parts, before(terms, TERM_STRICT, guard, translate_body(translator, operand)));
  }
  if (may_skip || fragment->kind == UML_OPT)
    LIST_PUSH(arena, parts, translate_else(translator, fragment, fragment->place));
  return term_join(terms, TERM_ALT, parts);
}

static bool is_apart(Arena *arena, const Term *guard, const Term *body) {
  return set_common(arena, guard->lifelines, body->lifelines).len == 0;
}

/* What no round ever finishes with is taken out of the loop, where it would pile up. */
static const Term *repeat(const Terms *terms, const Term *loop, guint min, guint max,
                          const Term *body) {
  const bool is_guarded = body->kind == TERM_STRICT && body->parts.items[0]->condition;
  const bool ignores = body->kind == TERM_PAR && body->parts.items[0]->kind == TERM_STAR;
  if (max > 0 && (ignores || (is_guarded && loop->kind == TERM_LOOP && min != UML_UNBOUNDED))) {
    const Term *first = body->parts.items[0];
    const Term *rest = other_parts(terms, body);
    /* A guard on lifelines of its own can be read for all rounds before the first. */
    if (ignores || is_apart(terms->context->arena, first, rest)) {
      const Term *some =
          term_pair(terms, body->kind, first, repeat(terms, loop, MAX(min, 1), max, rest));
      return min == 0 ? either(terms, some, term_empty(terms)) : some;
    }
  }
  return term_repeat(terms, loop, min, max, body);
}

/* UML 2.5.1, 17.6.3, Loop: rounds in weak sequence, within the bounds. An infinite lower bound
 * and sloop are from Knapp and Wuttke, sections 4.1 and 4.2. */
static const Term *translate_loop(Translator *translator, const UmlFragment *fragment) {
  const Terms *terms = translator->terms;
  const bool is_weak = fragment->kind == UML_LOOP;
  const Term loop = {.kind = is_weak ? TERM_LOOP : TERM_SLOOP};
  const guint min = fragment->min;
  const guint max = min == UML_UNBOUNDED ? min : fragment->max;
  if (min > max || (min > G_MAXINT32 - 1 && min != UML_UNBOUNDED) ||
      (max > G_MAXINT32 && max != UML_UNBOUNDED))
    context_refuse(translator->context, fragment->place, "has a loop with impossible bounds", NULL);
  Exits round = translate_series(translator, fragment, TERM_SEQ);
  if (fragment->operands.len > 0)
    round = (Exits){scoped(terms, fragment->operands.items[0], round.through),
                    scoped(terms, fragment->operands.items[0], round.broken)};
  if (max == 0)
    return term_empty(terms);
  if (max == 1)
    return either(terms, either(terms, round.through, round.broken),
                  min == 0 ? term_empty(terms) : NULL);
  const Term *full = repeat(terms, &loop, min, max, round.through);
  if (!round.broken)
    return full;
  const TermKind link = is_weak ? TERM_SEQ : TERM_STRICT;
  if (min == 0 && max == UML_UNBOUNDED)
    return before(terms, link, full, either(terms, round.broken, term_empty(terms)));
  const Term *earlier = repeat(terms, &loop, 0, one_less(max), round.through);
  return either(terms, full, before(terms, link, earlier, round.broken));
}

static const Term *wrap(Translator *translator, const UmlFragment *fragment, TermKind kind) {
  Arena *arena = translator->context->arena;
  const Term *part = translate_whole(translator, fragment, TERM_SEQ);
  if (kind == TERM_NOT && part->has_question)
    context_refuse(translator->context, fragment->place, "has a `neg` or `assert` inside `not`",
                   NULL);
  const IndexSet covered =
      set_union(arena, objects_of(arena, fragment->covered), part->drawn_lifelines);
  return term_wrap(translator->terms, (Term){.kind = kind, .source = fragment, .covered = covered},
                   part);
}

/* The guard of a `neg` or `assert` is part of what precedes it. Where it is false, a run goes
 * round the fragment, as it may round any `neg`. */
static const Term *translate_question(Translator *translator, const UmlFragment *fragment) {
  const Term shape = {.kind = fragment->kind == UML_NEG ? TERM_NEG : TERM_ASSERT,
                      .source = fragment};
  if (translator->terms->asks_nothing)
    return either(translator->terms, translate_whole(translator, fragment, TERM_SEQ),
                  shape.kind == TERM_NEG ? term_empty(translator->terms) : NULL);
  if (fragment->operands.len != 1)
    return wrap(translator, fragment, shape.kind);
  const Terms *terms = translator->terms;
  const UmlOperand *operand = fragment->operands.items[0];
  const Term *guard = translate_guard(translator, operand);
  const Term *asked = before(terms, TERM_STRICT, guard,
                             term_wrap(terms, shape, translate_body(translator, operand)));
  if (!operand->guard.expr)
    return asked;
  return either(terms, asked,
                shape.kind == TERM_NEG ? term_empty(terms)
                                       : translate_else(translator, fragment, fragment->place));
}

static const Term *translate_fragment(Translator *translator, const UmlFragment *fragment) {
  const Terms *terms = translator->terms;
  if (translator->context->has_failed)
    return term_empty(terms);
  switch (fragment->kind) {
  case UML_SEND:
  case UML_RECEIVE:
  case UML_DESTRUCTION: return translate_event(translator, fragment);
  case UML_INVARIANT:
    return translate_condition(translator, &fragment->condition, fragment->covered, fragment->place,
                               fragment);
  case UML_REF:
    return fragment->operands.len == 0 ? term_empty(terms)
                                       : scoped(terms, fragment->operands.items[0],
                                                translate_whole(translator, fragment, TERM_SEQ));
  case UML_BREAK: /* translate_exits() takes it first */
  case UML_SEQ: return translate_whole(translator, fragment, TERM_SEQ);
  case UML_STRICT: return translate_whole(translator, fragment, TERM_STRICT);
  case UML_PAR: return translate_operands(translator, fragment, TERM_PAR);
  case UML_ALT:
  case UML_OPT: return translate_choice(translator, fragment);
  case UML_LOOP:
  case UML_SLOOP: return translate_loop(translator, fragment);
  case UML_CRITICAL: return wrap(translator, fragment, TERM_CRITICAL);
  case UML_IGNORE:
  case UML_CONSIDER:
    return before(terms, TERM_PAR,
                  term_star(terms, alphabet_ignored_by(translator->alphabet, fragment)),
                  translate_whole(translator, fragment, TERM_SEQ));
  case UML_NOT: return wrap(translator, fragment, TERM_NOT);
  case UML_NEG:
  case UML_ASSERT: return translate_question(translator, fragment);
  }
  g_assert_not_reached();
}

const Term *term_of_scenario(const Terms *terms, Alphabet *alphabet,
                             const UmlInteraction *scenario) {
  ObserverContext *context = terms->context;
  g_autoptr(GHashTable) orderings = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) half_matched = g_hash_table_new(NULL, NULL);
  Translator translator = {.terms = terms,
                           .context = context,
                           .alphabet = alphabet,
                           .orderings = orderings,
                           .half_matched = half_matched,
                           .next_key = context->design->model->objects.len};
  FOR_EACH (const UmlOrdering ordering, scenario->orderings) {
    Orderings *first = orderings_of(&translator, ordering.before);
    Orderings *second = orderings_of(&translator, ordering.after);
    LIST_PUSH(context->arena, first->gives, translator.next_key);
    LIST_PUSH(context->arena, second->awaits, translator.next_key);
    translator.next_key++;
  }
  return scoped(terms, &scenario->body, translate_body(&translator, &scenario->body));
}
