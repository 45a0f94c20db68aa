#include "observers/terms/unreceived.h"

static const Term *without_last_receive(const Terms *terms, const Term *term, TermList *receives);

/* The last of the first `count` parts that has an event; NO_INDEX if none has. */
static guint last_with_event(const Term *term, guint count) {
  while (count > 0 && term->parts.items[count - 1]->drawn_letters.len == 0)
    count--;
  return count > 0 ? count - 1 : NO_INDEX;
}

/* The parts up to `last`, or of a `par` all, where `last` lacks its last receive. */
static const Term *cut_part(const Terms *terms, const Term *term, guint last, TermList *receives) {
  const Term *shortened =
      without_last_receive(terms, term_finished(terms, term->parts.items[last]), receives);
  if (!shortened)
    return NULL;
  TermList parts = {0};
  for (guint i = 0; i < (term->kind == TERM_PAR ? term->parts.len : last + 1); i++) {
    const Term *part = i == last ? shortened : term_finished(terms, term->parts.items[i]);
    LIST_PUSH(terms->context->arena, parts, part);
  }
  return term_join(terms, term->kind, parts);
}

/* The traces of `term` that end with a receive by a machine, without that one; NULL if it has
 * none. Adds those receives to `receives`. */
static const Term *without_last_receive(const Terms *terms, const Term *term, TermList *receives) {
  Arena *arena = terms->context->arena;
  if (term->drawn_letters.len == 0 || !context_spend(terms->context, term->weight))
    return NULL;
  TermList ways = {0};
  const Term *rest = NULL;
  switch (term->kind) {
  case TERM_ATOM:
    if (term->drawn->kind != UML_RECEIVE || !term->drawn->message->sender ||
        !uml_running_machine(term->drawn->receiver))
      return NULL;
    LIST_PUSH(arena, *receives,
              term_event(terms, term->drawn, term->letters, (IndexSet){0}, (IndexSet){0}));
    return term_empty(terms);
  case TERM_SEQ:
  case TERM_STRICT: return cut_part(terms, term, last_with_event(term, term->parts.len), receives);
  case TERM_ALT:
  case TERM_PAR:
    for (guint i = 0; i < term->parts.len; i++) {
      rest = term->kind == TERM_PAR ? cut_part(terms, term, i, receives)
                                    : without_last_receive(terms, term->parts.items[i], receives);
      if (rest)
        LIST_PUSH(arena, ways, rest);
    }
    return ways.len > 0 ? term_join(terms, TERM_ALT, ways) : NULL;
  case TERM_LOOP:
  case TERM_SLOOP:
    rest = without_last_receive(terms, term->parts.items[0], receives);
    return rest ? approach_step(terms, &(TermPath){.term = term}, rest) : NULL;
  case TERM_CRITICAL: return without_last_receive(terms, term->parts.items[0], receives);
  default: return NULL;
  }
}

const Term *await_last_receive(const Terms *terms, const TermPath *path) {
  const TermPath *step = path;
  guint last = NO_INDEX;
  for (; step; step = step->outer) {
    if (step->term->kind == TERM_SEQ || step->term->kind == TERM_STRICT)
      last = last_with_event(step->term, step->part);
    if (last != NO_INDEX)
      break;
  }
  TermList receives = {0};
  const Term *sent = step ? cut_part(terms, step->term, last, &receives) : NULL;
  if (!sent)
    return NULL;
  const Term *receive = term_join(terms, TERM_ALT, receives);
  const Term *any = term_star(terms, alphabet_events(terms->alphabet));
  const Term *term =
      term_pair(terms, TERM_SEQ, sent,
                term_wrap(terms, (Term){.kind = TERM_MONITOR, .covered = receive->letters},
                          term_pair(terms, TERM_PAR, any, receive)));
  for (step = step->outer; step; step = step->outer)
    term = approach_step(terms, step, term);
  return term;
}

/* `term`, where part `index` lacks its last delivery; NULL if that has none. */
static const Term *cut_delivery(const Terms *terms, const Term *term, guint index) {
  const Term *shortened = without_last_delivery(terms, term->parts.items[index]);
  if (!shortened || term->kind == TERM_ALT)
    return shortened;
  TermList parts = {0};
  for (guint i = 0; i < term->parts.len; i++)
    LIST_PUSH(terms->context->arena, parts, i == index ? shortened : term->parts.items[i]);
  return term_join(terms, term->kind, parts);
}

const Term *without_last_delivery(const Terms *terms, const Term *term) {
  if (term->drawn_letters.len == 0 || !context_spend(terms->context, term->weight))
    return NULL;
  TermList ways = {0};
  const Term *rest = NULL;
  switch (term->kind) {
  case TERM_ATOM:
    return term->drawn->kind == UML_RECEIVE && term->awaits.len > 0 &&
                   uml_running_machine(term->drawn->sender) &&
                   uml_running_machine(term->drawn->receiver)
               ? term_empty(terms)
               : NULL;
  case TERM_SEQ:
  case TERM_STRICT: return cut_delivery(terms, term, term->parts.len - 1);
  case TERM_ALT:
  case TERM_PAR:
    for (guint i = 0; i < term->parts.len; i++) {
      rest = cut_delivery(terms, term, i);
      if (rest)
        LIST_PUSH(terms->context->arena, ways, rest);
    }
    return ways.len > 0 ? term_join(terms, TERM_ALT, ways) : NULL;
  case TERM_LOOP:
  case TERM_SLOOP:
    rest = term->min == UML_UNBOUNDED ? NULL : without_last_delivery(terms, term->parts.items[0]);
    return rest ? term_pair(terms, term->kind == TERM_LOOP ? TERM_SEQ : TERM_STRICT,
                            term_repeat(terms, term, MAX(term->min, 1) - 1, one_less(term->max),
                                        term->parts.items[0]),
                            rest)
                : NULL;
  case TERM_SCOPE:
  case TERM_CRITICAL:
    rest = without_last_delivery(terms, term->parts.items[0]);
    return rest ? term_wrap(terms, *term, rest) : NULL;
  default: return NULL;
  }
}
