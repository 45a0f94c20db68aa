/* Making terms, and working out what is known of each. */
#include "observers/terms/term.h"

#include "observers/registers/values.h"

enum { DEPTH_LIMIT = 1000, WEIGHT_LIMIT = 100000 };

static Term *new_term(const Terms *terms, Term shape) {
  Term *term = ARENA_NEW(terms->context->arena, Term);
  *term = shape;
  return term;
}

const Term *term_empty(const Terms *terms) {
  return new_term(terms, (Term){.kind = TERM_EMPTY, .is_optional = true, .can_be_silent = true});
}

static IndexSet lifelines_of(const Terms *terms, IndexSet letters) {
  IndexList lifelines = {0};
  FOR_EACH (const guint letter, letters) {
    LIST_PUSH(terms->context->arena, lifelines, alphabet_lifeline_of(terms->alphabet, letter));
  }
  return set_from(lifelines);
}

const Term *term_event(const Terms *terms, const Drawn *drawn, IndexSet letters, IndexSet gives,
                       IndexSet awaits) {
  Term *term =
      new_term(terms, (Term){.kind = TERM_ATOM, .drawn = drawn, .awaits = awaits, .weight = 1});
  term->letters = term->drawn_letters = letters;
  term->has_variable = !terms->skips_variables && message_has_variable(drawn->message);
  if (term->has_variable)
    show_arguments(terms->context, drawn->message, letters);
  term->lifelines = term->drawn_lifelines = lifelines_of(terms, letters);
  term->keys = term->needs = set_union(terms->context->arena, term->lifelines, gives);
  return term;
}

const Term *term_condition(const Terms *terms, const Drawn *drawn, const Expr *meaning,
                           IndexSet lifelines) {
  ObserverContext *context = terms->context;
  const Expr *formula = formula_over_variables(context, meaning);
  if (formula && terms->skips_variables)
    return term_empty(terms);
  Term *term = new_term(terms, (Term){.kind = TERM_ATOM, .drawn = drawn, .weight = 1});
  term->condition = add_condition(
      context, formula ? expr_constant(context->design->system->pool, 1) : meaning, lifelines);
  context->registers.items[term->condition->index].formula = formula;
  term->has_variable = formula != NULL;
  term->lifelines = term->drawn_lifelines = term->keys = term->needs = lifelines;
  term->can_be_silent = term->has_condition = true;
  return term;
}

const Term *term_star(const Terms *terms, IndexSet letters) {
  if (letters.len == 0)
    return term_empty(terms);
  Term *term = new_term(terms, (Term){.kind = TERM_STAR, .letters = letters});
  term->lifelines = term->keys = lifelines_of(terms, letters);
  term->is_optional = term->can_be_silent = true;
  term->weight = term->lifelines.len;
  return term;
}

static IndexSet union_of(ObserverContext *context, TermList parts, glong field) {
  if (parts.len == 1)
    return G_STRUCT_MEMBER(const IndexSet, parts.items[0], field);
  IndexList all = {0};
  FOR_EACH (const Term *part, parts) {
    set_gather(context->arena, &all, G_STRUCT_MEMBER(const IndexSet, part, field));
  }
  context_spend(context, 4 * all.len);
  return set_from(all);
}

/* What is known of `term` if all of its parts happen. */
static void sum_up(ObserverContext *context, Term *term) {
#define UNITE(field) term->field = union_of(context, term->parts, G_STRUCT_OFFSET(Term, field))
  UNITE(lifelines);
  UNITE(keys);
  UNITE(awaits);
  UNITE(letters);
  UNITE(needs);
  UNITE(drawn_letters);
  UNITE(drawn_lifelines);
  UNITE(endless_lifelines);
#undef UNITE
  term->is_optional = term->can_be_silent = true;
  term->may_last = term->has_condition = term->has_question = false;
  term->weight = term->depth = 0;
  FOR_EACH (const Term *part, term->parts) {
    term->is_optional &= part->is_optional;
    term->can_be_silent &= part->can_be_silent;
    term->may_last |= part->may_last;
    term->has_condition |= part->has_condition;
    term->has_question |= part->has_question;
    term->weight = MIN(term->weight + part->weight, WEIGHT_LIMIT + 1);
    term->depth = MAX(term->depth, part->depth + 1);
  }
  const IndexSet inner = set_common(context->arena, term->awaits, term->keys);
  term->keys = set_minus(context->arena, term->keys, inner);
  term->needs = set_minus(context->arena, term->needs, inner);
  term->awaits = set_minus(context->arena, term->awaits, inner);
  context_allows(context, term->weight, WEIGHT_LIMIT, "events and conditions");
  context_allows(context, term->depth, DEPTH_LIMIT, "levels of fragments");
}

static void choose_among_parts(Arena *arena, Term *term) {
  FOR_EACH (const Term *part, term->parts) {
    term->needs = set_common(arena, term->needs, part->needs);
    term->is_optional |= part->is_optional;
    term->can_be_silent |= part->can_be_silent;
  }
}

const Term *term_join(const Terms *terms, TermKind kind, TermList parts) {
  Arena *arena = terms->context->arena;
  Term *term = new_term(terms, (Term){.kind = kind});
  bool has_empty = false;
  FOR_EACH (const Term *part, parts) {
    if (part->kind == kind) {
      FOR_EACH (const Term *inner, part->parts) {
        LIST_PUSH(arena, term->parts, inner);
      }
    } else if (part->kind != TERM_EMPTY || (kind == TERM_ALT && !has_empty)) {
      LIST_PUSH(arena, term->parts, part);
      has_empty |= part->kind == TERM_EMPTY;
    }
  }
  if (term->parts.len == 0 || terms->context->has_failed)
    return term_empty(terms);
  if (term->parts.len == 1)
    return term->parts.items[0];
  sum_up(terms->context, term);
  if (kind == TERM_ALT)
    choose_among_parts(arena, term);
  return term;
}

const Term *term_pair(const Terms *terms, TermKind kind, const Term *first, const Term *second) {
  return term_join(terms, kind, (TermList){.items = (const Term *[]){first, second}, .len = 2});
}

static void make_optional(Term *term) {
  term->needs = (IndexSet){0};
  term->is_optional = term->can_be_silent = true;
}

static void settle_loop(const Terms *terms, Term *loop) {
  if (loop->min == UML_UNBOUNDED) {
    loop->max = UML_UNBOUNDED;
    loop->is_optional = loop->can_be_silent = false;
  } else if (loop->min == 0 || loop->is_optional) {
    loop->min = 0;
    make_optional(loop);
  }
  loop->is_endless = loop->min == UML_UNBOUNDED || (loop->max == UML_UNBOUNDED && terms->endless);
}

/* A `not` or a monitor reads every letter, and no ordering leads into it or out of it. */
static void settle_reader(const Terms *terms, Term *term) {
  const Term *part = term->parts.items[0];
  term->lifelines = term->keys = alphabet_lifelines(terms->alphabet);
  term->letters = alphabet_events(terms->alphabet);
  term->awaits = term->endless_lifelines = (IndexSet){0};
  term->may_last = false;
  make_optional(term);
  if (term->kind == TERM_NOT) {
    term->drawn_letters = term->letters;
    term->drawn_lifelines = term->lifelines;
    term->is_optional = !part->is_optional && !part->has_condition;
    term->can_be_silent = !part->is_optional;
    term->is_endless = terms->endless;
  }
}

const Term *term_wrap(const Terms *terms, Term shape, const Term *part) {
  const bool is_loop = shape.kind == TERM_LOOP || shape.kind == TERM_SLOOP;
  const bool is_idle =
      is_loop && shape.min != UML_UNBOUNDED && (shape.max == 0 || part->kind == TERM_EMPTY);
  if (is_idle || terms->context->has_failed)
    return term_empty(terms);
  Term *term = new_term(terms, shape);
  term->parts = (TermList){0};
  LIST_PUSH(terms->context->arena, term->parts, part);
  sum_up(terms->context, term);
  if (is_loop)
    settle_loop(terms, term);
  else if (term->kind == TERM_NOT || term->kind == TERM_MONITOR)
    settle_reader(terms, term);
  else if (term->kind == TERM_PREFIX)
    make_optional(term);
  if (term->kind == TERM_FINITE) {
    term->may_last = false;
    term->endless_lifelines = (IndexSet){0};
  }
  term->has_question |= term->kind == TERM_NEG || term->kind == TERM_ASSERT;
  if (term->is_endless) {
    term->may_last = true;
    term->endless_lifelines = term->drawn_lifelines;
  }
  return term;
}

const Term *term_repeat(const Terms *terms, const Term *loop, guint min, guint max,
                        const Term *body) {
  return term_wrap(terms, (Term){.kind = loop->kind, .min = min, .max = max}, body);
}
