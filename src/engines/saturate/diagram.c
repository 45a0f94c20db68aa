#include "src/engines/saturate/diagram.h"

struct Diagram {
  Room *room;
  Rows *nodes;
  Memo *unions;
  LIST(Edge) stack; /* the edges of the unions under way */
};

Diagram *diagram_new(Room *room) {
  Diagram *diagram = ARENA_NEW(room->arena, Diagram);
  *diagram = (Diagram){.room = room, .nodes = rows_new(room), .unions = memo_new(room)};
  rows_number(diagram->nodes, (Row){0});
  rows_number(diagram->nodes, ROW(0));
  return diagram;
}

/* A node's children tell its level. */
Node diagram_node(Diagram *diagram, Edges edges) {
  return rows_number(diagram->nodes, (Row){(const guint *)edges.items, 2 * edges.len});
}

Edges diagram_edges(const Diagram *diagram, Node node) {
  const Row row = rows_get(diagram->nodes, node);
  return (Edges){(const Edge *)row.items, row.len / 2};
}

guint diagram_size(const Diagram *diagram) { return rows_count(diagram->nodes); }

Node diagram_union(Diagram *diagram, Node a, Node b) {
  if (a > b)
    return diagram_union(diagram, b, a);
  if (a == NODE_EMPTY || a == b)
    return b;
  const Node known = memo_get(diagram->unions, a, b);
  if (known != NO_INDEX)
    return known;
  const Edges left = diagram_edges(diagram, a);
  const Edges right = diagram_edges(diagram, b);
  const guint start = diagram->stack.len;
  bool is_stopped = pacer_must_stop(&diagram->room->pacer);
  for (guint i = 0, j = 0; (i < left.len || j < right.len) && !is_stopped;) {
    const guint x = i < left.len ? left.items[i].local : NO_INDEX;
    const guint y = j < right.len ? right.items[j].local : NO_INDEX;
    Edge edge = x <= y ? left.items[i++] : right.items[j++];
    if (x == y)
      edge.child = diagram_union(diagram, edge.child, right.items[j++].child);
    LIST_PUSH(diagram->room->arena, diagram->stack, edge);
    is_stopped = diagram->room->pacer.stopped;
  }
  const guint count = diagram->stack.len - start;
  diagram->stack.len = start;
  if (is_stopped)
    return b;
  return memo_set(diagram->unions, a, b,
                  diagram_node(diagram, (Edges){diagram->stack.items + start, count}));
}

static Node child_at(Edges edges, guint local) {
  guint low = 0;
  for (guint high = edges.len; low < high;) {
    const guint middle = (low + high) / 2;
    if (edges.items[middle].local < local)
      low = middle + 1;
    else
      high = middle;
  }
  return low < edges.len && edges.items[low].local == local ? edges.items[low].child : NODE_EMPTY;
}

bool diagram_contains(const Diagram *diagram, Node node, guint level, const guint *vector) {
  for (; level > 0 && node != NODE_EMPTY; level--)
    node = child_at(diagram_edges(diagram, node), vector[level]);
  return node != NODE_EMPTY;
}

IndexList *diagram_layers(Diagram *diagram, Node root, guint top) {
  Room *room = diagram->room;
  IndexList *layers = ARENA_ARRAY(room->arena, IndexList, top + 1);
  g_autofree bool *is_met = g_new0(bool, diagram_size(diagram));
  ROOM_PUSH(room, layers[top], root);
  for (guint level = top; level > 0; level--) {
    for (guint i = 0; i < layers[level].len && !pacer_must_stop(&room->pacer); i++) {
      const Edges edges = diagram_edges(diagram, layers[level].items[i]);
      FOR_EACH (Edge edge, edges) {
        if (!is_met[edge.child])
          ROOM_PUSH(room, layers[level - 1], edge.child);
        is_met[edge.child] = true;
      }
    }
  }
  return layers;
}

/* ---- Counting, in digits of this base, the lowest first ---- */

enum { BASE = 1000000000 };

static void add_digits(Arena *arena, IndexList *sum, IndexList term) {
  guint carry = 0;
  for (guint i = 0; i < term.len || carry > 0; i++) {
    if (i == sum->len)
      LIST_PUSH(arena, *sum, 0);
    const guint digit = sum->items[i] + (i < term.len ? term.items[i] : 0) + carry;
    carry = digit >= BASE;
    sum->items[i] = digit - carry * BASE;
  }
}

const char *diagram_count(Diagram *diagram, const IndexList *layers, guint top, IndexSet ignored) {
  Room *room = diagram->room;
  g_autofree guint *places = g_new0(guint, diagram_size(diagram)); /* within their layers */
  g_autoptr(Arena) arena = arena_new();
  IndexList *counts = ARENA_NEW(arena, IndexList);
  LIST_PUSH(arena, *counts, 1);
  for (guint level = 1; level <= top; level++) {
    G_GNUC_UNUSED g_autoptr(Arena) earlier = g_steal_pointer(&arena);
    const IndexList *below = counts;
    arena = arena_new();
    counts = ARENA_ARRAY(arena, IndexList, layers[level].len);
    for (guint i = 0; i < layers[level].len && !pacer_must_stop(&room->pacer); i++) {
      const Edges edges = diagram_edges(diagram, layers[level].items[i]);
      places[layers[level].items[i]] = i;
      FOR_EACH (Edge edge, edges) {
        if (level > 1 || !set_has(ignored, edge.local))
          add_digits(arena, &counts[i], below[places[edge.child]]);
      }
    }
  }
  if (room->pacer.stopped)
    return NULL;
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = counts->len; i-- > 0;)
    g_string_append_printf(text, "%0*u", text->len > 0 ? 9 : 1, counts->items[i]);
  return arena_strdup(room->arena, text->str);
}
