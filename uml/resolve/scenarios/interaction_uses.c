#include "uml/resolve/scenarios/interaction_uses.h"

#include "uml/resolve/fragments.h"
#include "uml/resolve/symbols/signatures.h"

typedef struct {
  const Resolver *resolver;
  UmlInteraction *into;
  GHashTable *copies; /* of lifelines, messages and fragments */
} Substitution;

static UmlLifeline *copy_lifeline(const Substitution *substitution, const UmlLifeline *original) {
  return g_hash_table_lookup(substitution->copies, original);
}

static UmlLifelineList copy_lifelines(const Substitution *substitution,
                                      const UmlLifelineList *originals) {
  UmlLifelineList copies = {0};
  substitution->resolver->quota->copied_bytes += (1 + originals->len) * sizeof(UmlLifeline *);
  FOR_EACH (const UmlLifeline *original, *originals) {
    UmlLifeline *copy = copy_lifeline(substitution, original);
    LIST_PUSH(substitution->resolver->arena, copies, copy);
  }
  return copies;
}

static void copy_operand(const Substitution *substitution, const UmlOperand *original,
                         UmlOperand *copy) {
  UmlModel *model = substitution->resolver->model;
  copy->guard = original->guard;
  copy->guard_lifelines = original->guard_lifelines;
  copy->variables = original->variables;
  substitution->resolver->quota->copied_bytes +=
      (1 + original->guard_lifelines.len) * sizeof(UmlLifeline *);
  FOR_EACH (UmlFragment *fragment, original->fragments) {
    UmlFragment *twin = uml_add_fragment(model, copy, fragment->kind, fragment->place);
    *twin = *fragment;
    twin->covered = copy_lifelines(substitution, &fragment->covered);
    twin->message = g_hash_table_lookup(substitution->copies, fragment->message);
    twin->operands.items = NULL;
    twin->operands.len = twin->operands.capacity = 0;
    g_hash_table_insert(substitution->copies, fragment, twin);
    substitution->resolver->quota->copies++;
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      copy_operand(substitution, inner, uml_add_operand(model, twin, inner->place));
  }
}

static void match_lifelines(const Substitution *substitution, const UmlInteraction *original) {
  g_autoptr(GHashTable) by_object = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlLifeline *lifeline, substitution->into->lifelines)
    g_hash_table_insert(by_object, lifeline->object, lifeline);
  FOR_EACH (UmlLifeline *lifeline, original->lifelines) {
    UmlLifeline *match = g_hash_table_lookup(by_object, lifeline->object);
    if (!match) {
      match = uml_add_lifeline(substitution->resolver->model, substitution->into, NULL,
                               lifeline->place);
      *match = *lifeline;
    }
    g_hash_table_insert(substitution->copies, lifeline, match);
  }
}

/* Once the lifelines have their copies. */
static void copy_contents(const Substitution *substitution, const UmlInteraction *original,
                          UmlOperand *body) {
  const Resolver *resolver = substitution->resolver;
  UmlInteraction *into = substitution->into;
  GHashTable *copies = substitution->copies;
  resolver->quota->copied_bytes +=
      into->lifelines.len + original->problems.len * sizeof(Diagnostic) +
      original->orderings.len * sizeof(UmlOrdering) + original->durations.len * sizeof(UmlDuration);
  FOR_EACH (UmlMessage *message, original->messages) {
    UmlMessage *copy = ARENA_NEW(resolver->arena, UmlMessage);
    *copy = *message;
    copy->sender = copy_lifeline(substitution, message->sender);
    copy->receiver = copy_lifeline(substitution, message->receiver);
    g_hash_table_insert(copies, message, copy);
    LIST_PUSH(resolver->arena, into->messages, copy);
  }
  copy_operand(substitution, &original->body, body);
  FOR_EACH (UmlOrdering ordering, original->orderings) {
    ordering.before = g_hash_table_lookup(copies, ordering.before);
    ordering.after = g_hash_table_lookup(copies, ordering.after);
    LIST_PUSH(resolver->arena, into->orderings, ordering);
  }
  FOR_EACH (UmlDuration duration, original->durations) {
    duration.from = g_hash_table_lookup(copies, duration.from);
    duration.to = g_hash_table_lookup(copies, duration.to);
    LIST_PUSH(resolver->arena, into->durations, duration);
  }
}

static void substitute(const Resolver *resolver, UmlInteraction *into, UmlFragment *reference) {
  const UmlInteraction *original = reference->refers_to;
  g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
  const Substitution substitution = {resolver, into, copies};
  match_lifelines(&substitution, original);
  copy_contents(&substitution, original, reference->operands.items[0]);
  diagnostics_raise(resolver->diagnostics, &original->problems);
}

UmlInteraction *copy_interaction(const Resolver *resolver, const UmlInteraction *original) {
  UmlInteraction *copy = ARENA_NEW(resolver->arena, UmlInteraction);
  *copy = (UmlInteraction){.name = original->name,
                           .place = original->place,
                           .is_forbidden = original->is_forbidden,
                           .start = original->start,
                           .is_partial = original->is_partial,
                           .look_alikes = original->look_alikes,
                           .body.place = original->body.place,
                           .family = original->family,
                           .is_fragment = original->is_fragment};
  FOR_EACH (Diagnostic *problem, original->problems)
    LIST_PUSH(resolver->arena, copy->problems, problem);
  g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlLifeline *lifeline, original->lifelines) {
    UmlLifeline *twin = uml_add_lifeline(resolver->model, copy, NULL, lifeline->place);
    *twin = *lifeline;
    g_hash_table_insert(copies, lifeline, twin);
  }
  copy_contents(&(Substitution){resolver, copy, copies}, original, &copy->body);
  return copy;
}

typedef struct {
  Resolver *resolver;
  const Signals *signals;
  const Scenarios *scenarios;
  GHashTable *begun, *finished;
} Progress;

static void complete(const Progress *progress, UmlInteraction *interaction, guint depth);

static void resolve_reference(const Progress *progress, UmlInteraction *interaction,
                              UmlFragment *reference, guint depth) {
  const Resolver *resolver = progress->resolver;
  reference->operands.len = 0;
  uml_add_operand(resolver->model, reference, reference->place);
  const char *name = split_signature(resolver, progress->signals, reference->refers_to_name).name;
  if (!reference->refers_to)
    reference->refers_to =
        names_find(progress->scenarios->by_name, NULL, reference->refers_to_name);
  if (!reference->refers_to)
    reference->refers_to = names_find(progress->scenarios->by_name, NULL, name);
  UmlInteraction *target = reference->refers_to;
  if (!target) {
    const char *meant = names_suggest(progress->scenarios->by_name, NULL, name);
    add_suggestion(resolver,
                   (meant ? diagnose_error : diagnose_assumption)(
                       resolver->diagnostics, reference->place,
                       "'%s' refers to '%s', which is in none of the files, and is left out",
                       interaction->name, shown(name)),
                   meant);
    return;
  }
  if (depth < RESOLVER_MAX_NESTING)
    complete(progress, target, depth + 1);
  if (!g_hash_table_contains(progress->finished, target)) {
    diagnose_error(resolver->diagnostics, reference->place,
                   "'%s' refers to '%s', whose references do not end", interaction->name,
                   target->name);
  } else if (has_copied_too_much(resolver->quota, resolver->model)) {
    diagnose_error(resolver->diagnostics, interaction->place,
                   "the references of '%s' add more than %d fragments, or %d MB", interaction->name,
                   QUOTA_MAX_COPIES, QUOTA_MAX_COPIED_MB);
  } else {
    target->is_fragment = true;
    substitute(resolver, interaction, reference);
  }
}

static void complete(const Progress *progress, UmlInteraction *interaction, guint depth) {
  Resolver *resolver = progress->resolver;
  if (!g_hash_table_add(progress->begun, interaction))
    return;
  Diagnostics *outer = begin_deferring(resolver);
  const FragmentList fragments = all_fragments(resolver, interaction);
  FOR_EACH (UmlFragment *fragment, fragments) {
    if (fragment->kind == UML_REF)
      resolve_reference(progress, interaction, fragment, depth);
  }
  all_fragments(resolver, interaction); /* refuses what has become too deep */
  end_deferring(resolver, outer, &interaction->problems);
  g_hash_table_add(progress->finished, interaction);
}

/* Replaces each stand-in by the object's lifeline, or drops it if there is none. */
static void place_guards(const Resolver *resolver, const UmlInteraction *interaction) {
  g_autoptr(GHashTable) by_object = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlLifeline *lifeline, interaction->lifelines)
    g_hash_table_insert(by_object, lifeline->object, lifeline);
  const FragmentList fragments = all_fragments(resolver, interaction);
  FOR_EACH (const UmlFragment *fragment, fragments) {
    FOR_EACH (UmlOperand *operand, fragment->operands) {
      const UmlLifelineList named = operand->guard_lifelines;
      operand->guard_lifelines = (UmlLifelineList){0};
      FOR_EACH (const UmlLifeline *stand_in, named) {
        UmlLifeline *lifeline = g_hash_table_lookup(by_object, stand_in->object);
        if (lifeline)
          LIST_PUSH(resolver->arena, operand->guard_lifelines, lifeline);
      }
    }
  }
}

void substitute_interaction_uses(Resolver *resolver, const Signals *signals,
                                 const Scenarios *scenarios) {
  g_autoptr(GHashTable) begun = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) finished = g_hash_table_new(NULL, NULL);
  const Progress progress = {resolver, signals, scenarios, begun, finished};
  FOR_EACH (UmlInteraction *interaction, resolver->model->interactions)
    complete(&progress, interaction, 0);
  FOR_EACH (const UmlInteraction *interaction, resolver->model->interactions)
    place_guards(resolver, interaction);
}
