#include "src/engines/saturate/saturation.h"

#include <stdlib.h>

typedef struct {
  Node child;
  bool is_waiting, is_reached;
} Slot;

/* The node that is being made. A level has one at a time, since all recursion goes down. */
typedef struct {
  LIST(Slot) slots;  /* by local state */
  LIST(Edge) edges;  /* the local states that have a child */
  IndexList waiting; /* those whose child has grown since the rules were last applied to it */
} Draft;

/* How a draft grew: by `outlet` from the local state `from`, whose child was `source`. */
typedef struct {
  guint from;
  Outlet outlet;
  Node source, result;
  bool is_entry; /* by the rule from above, and not one that begins at this level */
} Growth;

struct Saturation {
  Room *room;
  const Levels *levels;
  Diagram *diagram;
  Relation *relation;
  Steps *steps;
  Memo *images;
  Draft *drafts; /* by level */
  Node start;
  gint64 next_report;
};

Saturation *saturation_new(Room *room, const Levels *levels, Diagram *diagram, Relation *relation,
                           Steps *steps) {
  Saturation *saturation = ARENA_NEW(room->arena, Saturation);
  *saturation = (Saturation){.room = room,
                             .levels = levels,
                             .diagram = diagram,
                             .relation = relation,
                             .steps = steps,
                             .images = memo_new(room),
                             .drafts = ARENA_ARRAY(room->arena, Draft, levels->top + 1),
                             .start = NODE_END};
  for (guint level = 1; level <= levels->top; level++)
    saturation->start = diagram_node(diagram, (Edges){&(Edge){0, saturation->start}, 1});
  return saturation;
}

static Node image(Saturation *saturation, Rule rule, Node node, guint level);

/* `history` may be NULL. */
static void grow(Saturation *saturation, guint level, Growth growth, GArray *history) {
  growth.result = image(saturation, growth.outlet.rest, growth.source, level - 1);
  if (growth.result == NODE_EMPTY)
    return;
  Arena *arena = saturation->room->arena;
  Draft *draft = &saturation->drafts[level];
  const guint local = growth.outlet.local;
  while (draft->slots.len <= local)
    ROOM_PUSH(saturation->room, draft->slots, (Slot){0});
  Slot *slot = &draft->slots.items[local];
  const Node child = diagram_union(saturation->diagram, slot->child, growth.result);
  if (child == slot->child)
    return;
  if (!slot->is_reached)
    steps_reach(saturation->steps, level, local);
  if (slot->child == NODE_EMPTY)
    LIST_PUSH(arena, draft->edges, (Edge){.local = local});
  if (!slot->is_waiting)
    LIST_PUSH(arena, draft->waiting, local);
  *slot = (Slot){child, true, true};
  if (history)
    g_array_append_val(history, growth);
}

static void apply(Saturation *saturation, guint level, Rule rule, Growth growth, GArray *history) {
  const Outlets outlets = relation_outlets(saturation->relation, rule, growth.from);
  FOR_EACH (growth.outlet, outlets) {
    grow(saturation, level, growth, history);
  }
}

static void close_draft(Saturation *saturation, guint level, GArray *history) {
  Draft *draft = &saturation->drafts[level];
  Pacer *pacer = &saturation->room->pacer;
  for (guint i = 0; i < draft->waiting.len && !pacer_must_stop(pacer); i++) {
    const guint local = draft->waiting.items[i];
    draft->slots.items[local].is_waiting = false;
    /* All rules get the same set. Giving each what the one before has made would favour some of
     * several like objects, and such lopsided sets have large diagrams. */
    const Growth growth = {.from = local, .source = draft->slots.items[local].child};
    guint cursor = 0;
    for (Rule rule = RULE_DONE;
         (rule = relation_next_rule(saturation->relation, level, local, &cursor));)
      apply(saturation, level, rule, growth, history);
  }
  draft->waiting.len = 0;
}

static int by_local(const void *a, const void *b) {
  return (int)((const Edge *)a)->local - (int)((const Edge *)b)->local;
}

static Node make_image(Saturation *saturation, Rule rule, Node node, guint level, GArray *history) {
  const Edges edges = diagram_edges(saturation->diagram, node);
  const bool passes = relation_level(saturation->relation, rule) < level;
  for (guint i = 0; i < edges.len && !pacer_must_stop(&saturation->room->pacer); i++) {
    const Edge edge = edges.items[i];
    const Growth growth = {edge.local, {edge.local, rule, NO_INDEX}, edge.child, .is_entry = true};
    if (passes)
      grow(saturation, level, growth, history);
    else
      apply(saturation, level, rule, growth, history);
  }
  close_draft(saturation, level, history);
  Draft *draft = &saturation->drafts[level];
  const guint count = draft->edges.len;
  draft->edges.len = 0;
  if (count == 0 || saturation->room->pacer.stopped)
    return NODE_EMPTY;
  for (Edge *edge = draft->edges.items; edge < draft->edges.items + count; edge++) {
    edge->child = draft->slots.items[edge->local].child;
    draft->slots.items[edge->local].child = NODE_EMPTY;
  }
  qsort(draft->edges.items, count, sizeof(Edge), by_local);
  return diagram_node(saturation->diagram, (Edges){draft->edges.items, count});
}

static void report(Saturation *saturation) {
  const Room *room = saturation->room;
  if (room->pacer.last_look < saturation->next_report)
    return;
  saturation->next_report = room->pacer.last_look + G_USEC_PER_SEC / 5;
  budget_report(room->pacer.budget, (Progress){"saturate", 0, 0, room->bytes >> 20U});
}

/* What the rule makes of the node, and all that the rules up to its level make of that. */
static Node image(Saturation *saturation, Rule rule, Node node, guint level) {
  if (rule == RULE_DONE || level == 0)
    return node;
  const Node known = memo_get(saturation->images, rule, node);
  if (known != NO_INDEX || saturation->room->pacer.stopped)
    return known != NO_INDEX ? known : NODE_EMPTY;
  report(saturation);
  const Node result = make_image(saturation, rule, node, level, NULL);
  return saturation->room->pacer.stopped ? NODE_EMPTY
                                         : memo_set(saturation->images, rule, node, result);
}

Node saturation_reach(Saturation *saturation) {
  return image(saturation, RULE_START, saturation->start, saturation->levels->top);
}

/* ---- Runs: a node is made again, to see how the configuration first came into it ---- */

typedef struct {
  Saturation *saturation;
  Arena *arena;
  guint *vector;
  IndexList actions; /* the last one first */
} Retreat;

/* Takes the vector from the image back to `node`, and notes the steps that follow the rule's own.
 * Returns the action of that one, if it is taken at this level or below. */
static guint retreat_through(Retreat *retreat, Rule rule, Node node, guint level) {
  Saturation *saturation = retreat->saturation;
  if (rule == RULE_DONE || level == 0)
    return NO_INDEX;
  g_autoptr(GArray) history = g_array_new(FALSE, FALSE, sizeof(Growth));
  make_image(saturation, rule, node, level, history);
  for (guint i = 0; !pacer_must_stop(&saturation->room->pacer);) {
    g_assert(i < history->len);
    const Growth growth = g_array_index(history, Growth, i++);
    if (growth.outlet.local != retreat->vector[level] ||
        !diagram_contains(saturation->diagram, growth.result, level - 1, retreat->vector))
      continue;
    const guint below = retreat_through(retreat, growth.outlet.rest, growth.source, level - 1);
    const guint action = MIN(below, growth.outlet.action);
    retreat->vector[level] = growth.from;
    if (growth.is_entry)
      return action;
    if (action != NO_INDEX)
      LIST_PUSH(retreat->arena, retreat->actions, action);
    room_charge(saturation->room, 4 * sizeof action);
    i = 0;
  }
  return NO_INDEX;
}

IndexList saturation_run_to(Saturation *saturation, Arena *arena, guint *vector) {
  Retreat retreat = {.saturation = saturation, .arena = arena};
  retreat.vector = vector;
  retreat_through(&retreat, RULE_START, saturation->start, saturation->levels->top);
  IndexList actions = {0};
  for (guint i = retreat.actions.len; i-- > 0;)
    LIST_PUSH(arena, actions, retreat.actions.items[i]);
  return actions;
}
