#include "src/engines/saturate/finder.h"

struct Finder {
  Room *room;
  const Diagram *diagram;
  const IndexList *layers;
  guint top;
  Formulas *formulas;
  const Relation *relation;
  Rows *sought;
  Memo *misses; /* by what is sought, and node */
  guint *vector;
};

Finder *finder_new(Room *room, const Diagram *diagram, const IndexList *layers, guint top,
                   Formulas *formulas, const Relation *relation) {
  Finder *finder = ARENA_NEW(room->arena, Finder);
  *finder = (Finder){.room = room,
                     .diagram = diagram,
                     .layers = layers,
                     .top = top,
                     .formulas = formulas,
                     .relation = relation,
                     .sought = rows_new(room),
                     .misses = memo_new(room),
                     .vector = ARENA_ARRAY(room->arena, guint, top + 1)};
  return finder;
}

static guint level_of_group(const Finder *finder, Sought sought) {
  return sought.group == NO_INDEX ? 0 : relation_group(finder->relation, sought.group).level;
}

static bool descend(Finder *finder, Sought sought, Node node, guint level) {
  if (sought.condition == FORMULA_FALSE || level == 0)
    return sought.condition != FORMULA_FALSE;
  const guint number = rows_number(finder->sought, ROW(sought.condition, sought.group));
  if (memo_get(finder->misses, number, node) != NO_INDEX)
    return false;
  const bool takes_step = level_of_group(finder, sought) == level;
  const Edges edges = diagram_edges(finder->diagram, node);
  FOR_EACH (Edge edge, edges) {
    if (pacer_must_stop(&finder->room->pacer))
      return false;
    if (takes_step && !relation_has_step(finder->relation, sought.group, edge.local))
      continue;
    const Sought rest = {formula_below(finder->formulas, sought.condition, level, edge.local),
                         takes_step ? NO_INDEX : sought.group};
    finder->vector[level] = edge.local;
    if (descend(finder, rest, edge.child, level - 1))
      return true;
  }
  memo_set(finder->misses, number, node, 0);
  return false;
}

bool finder_has(Finder *finder, Sought sought) {
  const guint level =
      MAX(formula_level(finder->formulas, sought.condition), level_of_group(finder, sought));
  const IndexList nodes = finder->layers[level];
  for (guint i = 0; i < nodes.len && sought.condition != FORMULA_FALSE; i++) {
    if (descend(finder, sought, nodes.items[i], level))
      return true;
  }
  return false;
}

guint *finder_pick(Finder *finder, Sought sought) {
  descend(finder, sought, finder->layers[finder->top].items[0], finder->top);
  return finder->vector;
}
