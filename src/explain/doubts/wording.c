#include "src/explain/doubts/wording.h"

#include "base/names.h"

#include <string.h>

enum { MAX_TRIED = 8 };

static bool is_same_place(Place a, Place b) {
  return a.line == b.line && a.column == b.column && g_strcmp0(a.file, b.file) == 0;
}

/* Two references to one scenario repeat its messages, but not what the user wrote. */
static void doubt_wildcards(const Inquiry *inquiry) {
  Result *result = inquiry->check.result;
  g_autoptr(GHashTable) firsts = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (UmlMessage *message, result->scenario->messages) {
    FOR_EACH (const UmlPattern pattern, message->patterns) {
      if (!pattern.is_any || !pattern.name)
        continue;
      const UmlMessage *first = g_hash_table_lookup(firsts, pattern.name);
      if (!first)
        g_hash_table_insert(firsts, (void *)pattern.name, message);
      else if (!is_same_place(first->place, message->place) &&
               g_hash_table_add(told, (void *)pattern.name))
        result_add_doubt(
            inquiry->arena, result,
            (Doubt){
                DOUBT_REPEATED_WILDCARD, message->place,
                arena_printf(
                    inquiry->arena,
                    "'%s' matches any value in '%s' and again in '%s', and the two "
                    "need not be equal; write '?%s' in both if they must be, or '_' if any will do",
                    pattern.name, first->signature.signal->name, message->signature.signal->name,
                    pattern.name),
                NULL});
    }
  }
}

/* A copy of a scenario in which its conditions that are not understood can be made false. */
typedef struct {
  Arena *arena;
  GHashTable *twins; /* of fragments */
  LIST(UmlExpression *) conditions;
  const UmlMessage
      *loose; /* the first that helps it to pass, with an argument that is not understood */
  const char *unread;
} Copier;

static void note_condition(Copier *copier, UmlExpression *condition) {
  if (condition->expr && condition->expr->kind == ACTION_UNKNOWN)
    LIST_PUSH(copier->arena, copier->conditions, condition);
}

static void note_unread(Copier *copier, const UmlMessage *message) {
  FOR_EACH (const UmlPattern pattern, message->patterns) {
    if (pattern.unread && !copier->loose) {
      copier->loose = message;
      copier->unread = pattern.unread;
    }
  }
}

/* Prose such as `alt in stock` only labels an operand. */
static bool looks_like_code(const char *guard) { return guard && strpbrk(guard, "<>=&|"); }

/* `counts` says whether a condition here can help the scenario to pass. */
static void copy_operand(Copier *copier, UmlOperand *operand, bool counts) {
  const UmlOperand original = *operand;
  operand->fragments.len = operand->fragments.capacity = 0;
  operand->fragments.items = NULL;
  if (counts && looks_like_code(operand->guard.text))
    note_condition(copier, &operand->guard);
  FOR_EACH (UmlFragment *fragment, original.fragments) {
    UmlFragment *twin = ARENA_NEW(copier->arena, UmlFragment);
    *twin = *fragment;
    LIST_PUSH(copier->arena, operand->fragments, twin);
    g_hash_table_insert(copier->twins, fragment, twin);
    if (counts)
      note_condition(copier, &twin->condition);
    if (counts && twin->message)
      note_unread(copier, twin->message);
    twin->operands.items = ARENA_ARRAY(copier->arena, UmlOperand *, twin->operands.len);
    for (guint i = 0; i < twin->operands.len; i++) {
      UmlOperand *inner = twin->operands.items[i] = ARENA_NEW(copier->arena, UmlOperand);
      *inner = *fragment->operands.items[i];
      copy_operand(copier, inner,
                   twin->kind == UML_ASSERT ||
                       (counts && twin->kind != UML_NOT && twin->kind != UML_NEG));
    }
  }
}

static const UmlInteraction *copy_scenario(Copier *copier, const Result *result) {
  UmlInteraction *copy = ARENA_NEW(copier->arena, UmlInteraction);
  *copy = *result->scenario;
  copy_operand(copier, &copy->body, result->verdict == VERDICT_SATISFIABLE);
  copy->orderings.items = ARENA_ARRAY(copier->arena, UmlOrdering, copy->orderings.len);
  for (guint i = 0; i < copy->orderings.len; i++) {
    const UmlOrdering ordering = result->scenario->orderings.items[i];
    copy->orderings.items[i] =
        (UmlOrdering){ordering.place, g_hash_table_lookup(copier->twins, ordering.before),
                      g_hash_table_lookup(copier->twins, ordering.after)};
  }
  copy->durations.items = ARENA_ARRAY(copier->arena, UmlDuration, copy->durations.len);
  for (guint i = 0; i < copy->durations.len; i++) {
    UmlDuration *duration = &copy->durations.items[i];
    *duration = result->scenario->durations.items[i];
    duration->from = g_hash_table_lookup(copier->twins, duration->from);
    duration->to = g_hash_table_lookup(copier->twins, duration->to);
  }
  return copy;
}

/* Makes one condition after another false, until the pass is gone. */
static void doubt_conditions(const Inquiry *inquiry, Copier copier, const UmlInteraction *copy) {
  Result *result = inquiry->check.result;
  Arena *arena = copier.arena;
  Probe probe = inquiry->probe;
  probe.scenario = copy;
  const Finding failure = result->verdict == VERDICT_SATISFIABLE ? FINDING_ABSENT : FINDING_FOUND;
  const ActionExpr never = {.kind = ACTION_LITERAL, .type.kind = UML_TYPE_BOOLEAN};
  for (guint i = 0; i < MIN(copier.conditions.len, (guint)MAX_TRIED); i++) {
    UmlExpression *condition = copier.conditions.items[i];
    condition->expr = &never;
    const Finding finding = probe_scenario(&probe, &inquiry->check.matching);
    if (finding == failure)
      result_add_doubt(
          inquiry->arena, result,
          (Doubt){DOUBT_NOT_UNDERSTOOD, condition->place,
                  arena_printf(inquiry->arena,
                               "it passes only if '%s' is true, which is not understood and so is "
                               "not checked; write it with the attributes and states of objects",
                               tidy_name(arena, condition->text)),
                  NULL});
    if (finding == failure || finding == FINDING_UNKNOWN)
      return;
  }
}

void doubt_wording(const Inquiry *inquiry) {
  Result *result = inquiry->check.result;
  g_autoptr(Arena) arena = arena_new();
  Copier copier = {.arena = arena, .twins = arena_table(arena)};
  const UmlInteraction *copy = copy_scenario(&copier, result);
  const guint before = result->doubts.len;
  doubt_wildcards(inquiry);
  if (copier.loose && result->doubts.len == before)
    result_add_doubt(inquiry->arena, result,
                     (Doubt){DOUBT_NOT_UNDERSTOOD, copier.loose->place,
                             arena_printf(inquiry->arena,
                                          "it passes with any value for '%s' in '%s', which is not "
                                          "understood; write a value, or '_' if any will do",
                                          copier.unread, copier.loose->signature.signal->name),
                             NULL});
  doubt_conditions(inquiry, copier, copy);
}
