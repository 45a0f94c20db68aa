/* `race`: two messages that a lifeline receives one after the other, though nothing keeps the
 * second from coming first (Alur, Holzmann and Peled, An Analyzer for Message Sequence Charts).
 * Messages between two lifelines keep their order. */
#include "src/review/checks.h"

#include "src/read/plantuml/as_drawn.h"
#include "src/review/flow.h"

/* How far above an answer its call is looked for, in messages. */
enum { FARTHEST_CALL = 500 };

typedef struct {
  Arena *arena;
  Flow flow;
  bool *is_in_call; /* by node: it is a call that is answered, or an answer */
  bool *is_request; /* an answered call from a lifeline that nothing has prompted, such as a user */
  bool *is_answer;
} Races;

/* NULL unless it goes from one lifeline to another. */
static const UmlMessage *message_at(const Races *races, guint node) {
  const UmlFragment *event = races->flow.items[node].event;
  const UmlMessage *message = event && event->kind == UML_RECEIVE ? event->message : NULL;
  return message && message->sender && message->sender != message->receiver ? message : NULL;
}

static bool lies_round(const FlowNode *outer, const FlowNode *inner) {
  const Nest *nest = inner->nest;
  while (nest && nest != outer->nest)
    nest = nest->outer;
  return nest == outer->nest;
}

/* A dashed arrow answers the latest message the other way. A solid one does so only if the caller
 * has done nothing since, and the call cannot be skipped. */
static void find_call(Races *races, guint node) {
  const UmlMessage *answer = message_at(races, node);
  for (guint i = node; answer && i-- > 0 && node - i < FARTHEST_CALL;) {
    const UmlMessage *call = message_at(races, i);
    if (!call || lie_apart(&races->flow.items[i], &races->flow.items[node], UML_ALT))
      continue;
    if (call->sender == answer->receiver && call->receiver == answer->sender) {
      if (answer->is_dashed || answer->is_reply ||
          lies_round(&races->flow.items[i], &races->flow.items[node]))
        races->is_in_call[i] = races->is_in_call[node] = races->is_answer[node] = true;
      return;
    }
    if (!answer->is_dashed && !answer->is_reply &&
        (call->sender == answer->receiver || call->receiver == answer->receiver))
      return;
  }
}

static void find_requests(Races *races) {
  g_autoptr(GHashTable) prompted = g_hash_table_new(NULL, NULL);
  for (guint node = 0; node < races->flow.len; node++) {
    const UmlMessage *message = message_at(races, node);
    if (!message || races->is_answer[node])
      continue;
    races->is_request[node] =
        races->is_in_call[node] && !g_hash_table_contains(prompted, message->sender);
    g_hash_table_add(prompted, message->receiver);
  }
}

/* The lifelines that know of the first receive on every way to a node. */
typedef LIST(const UmlLifeline *) Knowers;

static bool knows(Knowers knowers, const UmlLifeline *lifeline) {
  FOR_EACH (const UmlLifeline *knower, knowers) {
    if (knower == lifeline)
      return true;
  }
  return false;
}

static Knowers common_knowers(Arena *arena, Knowers a, Knowers b) {
  Knowers both = {0};
  FOR_EACH (const UmlLifeline *knower, a) {
    if (knows(b, knower))
      LIST_PUSH(arena, both, knower);
  }
  return both;
}

static bool is_ordered(const UmlInteraction *interaction, const UmlMessage *first,
                       const UmlMessage *second) {
  FOR_EACH (UmlOrdering ordering, interaction->orderings) {
    if (ordering.before->message == first && ordering.after->message == second)
      return true;
  }
  return false;
}

static const UmlFragment *loop_round(const FlowNode *node) {
  for (const Nest *nest = node->nest; nest; nest = nest->outer) {
    if (nest->fragment->kind == UML_LOOP)
      return nest->fragment;
  }
  return NULL;
}

/* Two loops, one below the other, draw two things that recur, and hardly their order. */
static bool are_in_other_loops(const FlowNode *a, const FlowNode *b) {
  return loop_round(a) && loop_round(b) && loop_round(a) != loop_round(b) &&
         a->nest->depth == b->nest->depth;
}

static void report_race(Arena *arena, const UmlMessage *first, const UmlMessage *second,
                        Result *result) {
  ReviewFinding finding = {
      .place = second->place,
      .message = arena_printf(arena, "%s can reach '%s' before %s (line %u), which is drawn first",
                              quote_message(arena, second), second->receiver->name,
                              quote_message(arena, first), first->place.line),
      .hint = arena_printf(arena,
                           "nothing tells '%s' that %s has arrived; draw an answer to that, or "
                           "put the two in a 'par'",
                           second->sender->name, quote_message(arena, first))};
  LIST_PUSH(arena, finding.steps, step_of_message(arena, second));
  LIST_PUSH(arena, finding.steps, step_of_message(arena, first));
  add_finding(arena, result, finding);
}

/* Follows every way from a receive to the next one on its lifeline. */
static void follow_receive(const Races *races, const UmlInteraction *interaction, guint start,
                           Result *result) {
  g_autoptr(Arena) arena = arena_new();
  GHashTable *arriving = arena_table(arena); /* Knowers, by node */
  const UmlMessage *first = message_at(races, start);
  Knowers *at_start = ARENA_NEW(arena, Knowers);
  LIST_PUSH(arena, *at_start, first->receiver);
  g_hash_table_insert(arriving, GUINT_TO_POINTER(start), at_start);
  for (guint node = start; g_hash_table_size(arriving) > 0; node++) {
    Knowers *knowers = g_hash_table_lookup(arriving, GUINT_TO_POINTER(node));
    if (!g_hash_table_remove(arriving, GUINT_TO_POINTER(node)))
      continue;
    const FlowNode *here = &races->flow.items[node];
    const UmlMessage *message = node > start ? message_at(races, node) : NULL;
    if (message && message->receiver == first->receiver &&
        !lie_apart(&races->flow.items[start], here, UML_PAR)) {
      if (message->sender != first->sender && !knows(*knowers, message->sender) &&
          !races->is_answer[node] && !races->is_request[node] &&
          !are_in_other_loops(&races->flow.items[start], here) &&
          !is_ordered(interaction, first, message))
        report_race(races->arena, first, message, result);
      continue;
    }
    if (message && knows(*knowers, message->sender) && !knows(*knowers, message->receiver))
      LIST_PUSH(arena, *knowers, message->receiver);
    FOR_EACH (guint next, here->next) {
      const Knowers *other = g_hash_table_lookup(arriving, GUINT_TO_POINTER(next));
      Knowers *passed = knowers;
      if (other || here->next.len > 1) {
        passed = ARENA_NEW(arena, Knowers);
        *passed = common_knowers(arena, *knowers, other ? *other : *knowers);
      }
      g_hash_table_insert(arriving, GUINT_TO_POINTER(next), passed);
    }
  }
}

void check_races(Arena *arena, const UmlInteraction *interaction, Result *result) {
  g_autoptr(Arena) scratch = arena_new();
  Races races = {.arena = arena, .flow = flow_of(scratch, interaction)};
  races.is_in_call = ARENA_ARRAY(scratch, bool, races.flow.len);
  races.is_request = ARENA_ARRAY(scratch, bool, races.flow.len);
  races.is_answer = ARENA_ARRAY(scratch, bool, races.flow.len);
  for (guint node = 0; node < races.flow.len; node++)
    find_call(&races, node);
  find_requests(&races);
  for (guint node = 0; node < races.flow.len; node++) {
    if (message_at(&races, node) && !races.is_in_call[node] &&
        g_strcmp0(message_at(&races, node)->signature.name, NO_LABEL) != 0)
      follow_receive(&races, interaction, node, result);
  }
}
