#include "src/engines/saturate/relation.h"

typedef enum {
  CHANGE_EDIT,  /* sets the variables in `writes`, and appends `message` */
  CHANGE_OWN,   /* takes a step of `group`, and appends `message` */
  CHANGE_PLACE, /* puts `message` in the lowest free place of a spread queue */
  CHANGE_SHIFT, /* puts `message` in a cell, and hands down what was there */
} ChangeKind;

/* A row. After the changes to cells comes one to their object. */
typedef struct {
  guint kind, level;
  guint writes, message; /* rows of `data`: slots with their values, and fields */
  guint group;
  guint next; /* on a lower level; 0 for none */
} Change;

/* A rule is a row of these. A bundle is any one of its members, and has no condition or change. */
enum { RULE_CONDITION, RULE_CHANGE, RULE_LEVEL, RULE_MEMBERS };

/* The rules that begin at a level and belong to lower ones. As one bundle they go down together
 * for as long as they do the same, as when many objects send one signal to the same queue. */
typedef struct {
  IndexList rules;
  Rule bundle; /* RULE_DONE if it is out of date */
} Visitors;

/* An item of a linked list. */
typedef struct {
  guint value, action, next;
} Link;

struct Relation {
  Room *room;
  const Levels *levels;
  Formulas *formulas;
  Rows *data, *changes, *rules, *group_keys;
  LIST(StepGroup) groups;
  LIST(Link) links;
  Memo *steps;          /* by group and local state: a list of the next ones */
  Memo *own_rules;      /* by level and local state: a list of its rules that begin there */
  Visitors *visitors;   /* by level */
  Memo *outlets;        /* by rule and local state: a row of `data` */
  IndexList row, found; /* scratch */
};

static guint change_number(Relation *relation, Change change) {
  return rows_number(relation->changes, (Row){&change.kind, sizeof change / sizeof(guint)});
}

static Change change_of(const Relation *relation, guint number) {
  return *(const Change *)rows_get(relation->changes, number).items;
}

static Rule rule_of(Relation *relation, Formula condition, guint change) {
  const guint level =
      MAX(formula_level(relation->formulas, condition), change_of(relation, change).level);
  return rows_number(relation->rules, ROW(condition, change, level));
}

Relation *relation_new(Room *room, const Levels *levels, Formulas *formulas) {
  Relation *relation = ARENA_NEW(room->arena, Relation);
  *relation = (Relation){.room = room,
                         .levels = levels,
                         .formulas = formulas,
                         .data = rows_new(room),
                         .changes = rows_new(room),
                         .rules = rows_new(room),
                         .group_keys = rows_new(room),
                         .steps = memo_new(room),
                         .own_rules = memo_new(room),
                         .visitors = ARENA_ARRAY(room->arena, Visitors, levels->top + 1),
                         .outlets = memo_new(room)};
  rows_number(relation->data, (Row){0});
  rule_of(relation, FORMULA_TRUE, change_number(relation, (Change){0}));
  rows_number(relation->rules, ROW(FORMULA_FALSE, 0, 0));
  return relation;
}

static void push_row(Relation *relation, IndexList *list, Row row) {
  FOR_EACH (guint item, row) {
    LIST_PUSH(relation->room->arena, *list, item);
  }
}

/* ---- Groups ---- */

/* The number of the fields that the step appends to `level`, or else of its writes there. */
static guint gather_edits(Relation *relation, const LevelStep *step, guint level, bool appended) {
  relation->row.len = 0;
  FOR_EACH (Edit edit, step->edits) {
    if (edit.level == level && (edit.slot == APPENDED) == appended)
      push_row(relation, &relation->row, appended ? ROW(edit.value) : ROW(edit.slot, edit.value));
  }
  return rows_number(relation->data, ROW_OF(relation->row));
}

static guint add_own_change(Relation *relation, const LevelStep *step, guint next) {
  const guint cells = relation->levels->at[step->level].cells;
  next =
      change_number(relation, (Change){CHANGE_OWN, step->level, 0, 0, relation->groups.len, next});
  if (cells == 0 || !step->has_taken)
    return next;
  return change_number(relation, (Change){CHANGE_SHIFT, step->level + cells, 0, 0, 0, next});
}

static guint add_other_change(Relation *relation, const LevelStep *step, guint number, guint next,
                              StepGroup *group) {
  Formulas *formulas = relation->formulas;
  const Level *level = &relation->levels->at[number];
  const guint writes = gather_edits(relation, step, number, false);
  const guint message = gather_edits(relation, step, number, true);
  const guint count = rows_get(relation->data, message).len / level->width;
  if (count > 0 && number != relation->levels->of_observer) {
    const Formula is_full =
        formula_apply(formulas, OP_GT, formula_read(formulas, number + level->cells, READ_LENGTH),
                      formula_constant(formulas, (gint32)level->capacity - (gint32)count));
    group->overflow = formula_apply(formulas, OP_OR, is_full, group->overflow);
  }
  if (count == 0 || level->cells == 0)
    return change_number(relation, (Change){CHANGE_EDIT, number, writes, message, 0, next});
  next = change_number(relation, (Change){CHANGE_EDIT, number, writes, 0, 0, next});
  return change_number(relation,
                       (Change){CHANGE_PLACE, number + level->cells, 0, message, 0, next});
}

static void add_group(Relation *relation, const LevelStep *step) {
  StepGroup group = {.level = step->level,
                     .condition = step->condition,
                     .overflow = step->fills_own_queue,
                     .failure = step->failure};
  FOR_EACH (guint mark, step->marks) {
    ROOM_PUSH(relation->room, group.marks, mark);
  }
  if (!step->failure && !step->fills_own_queue) {
    guint change = 0;
    guint done = 0;
    FOR_EACH (Edit edit, step->edits) {
      if (done < step->level && step->level < edit.level)
        change = add_own_change(relation, step, change);
      if (edit.level != done)
        change = add_other_change(relation, step, edit.level, change, &group);
      done = edit.level;
    }
    if (done < step->level)
      change = add_own_change(relation, step, change);
    group.rule = rule_of(relation, step->condition, change);
    const guint top = relation_level(relation, group.rule);
    if (top != step->level) {
      ROOM_PUSH(relation->room, relation->visitors[top].rules, group.rule);
      relation->visitors[top].bundle = RULE_DONE;
    }
  }
  ROOM_PUSH(relation->room, relation->groups, group);
}

static gint by_level(gconstpointer a, gconstpointer b, gpointer unused) {
  (void)unused;
  return (gint)((const Edit *)a)->level - (gint)((const Edit *)b)->level;
}

static void prepend(Relation *relation, Memo *lists, guint a, guint b, Link link) {
  link.next = memo_get(lists, a, b);
  memo_set(lists, a, b, relation->links.len);
  ROOM_PUSH(relation->room, relation->links, link);
}

void relation_add(Relation *relation, LevelStep *step) {
  if (step->failure || step->fills_own_queue)
    step->edits.len = step->marks.len = 0;
  if (step->edits.len > 1)
    g_qsort_with_data(step->edits.items, (gint)step->edits.len, sizeof(Edit), by_level, NULL);
  const bool shifts = step->has_taken && relation->levels->at[step->level].cells > 0;
  IndexList *key = &relation->row;
  key->len = 0;
  push_row(relation, key,
           ROW(step->level, step->condition, step->failure ? step->failure->failure + 1 : 0,
               step->fills_own_queue, shifts, step->values.len, step->marks.len));
  push_row(relation, key, ROW_OF(step->values));
  push_row(relation, key, ROW_OF(step->marks));
  FOR_EACH (Edit edit, step->edits) {
    push_row(relation, key, ROW(edit.level, edit.slot, edit.value));
  }
  const guint group = rows_number(relation->group_keys, ROW_OF(*key));
  if (group == relation->groups.len)
    add_group(relation, step);
  const Rule rule = relation->groups.items[group].rule;
  if (relation_level(relation, rule) == step->level &&
      !relation_has_step(relation, group, step->from))
    prepend(relation, relation->own_rules, step->level, step->from, (Link){.value = rule});
  prepend(relation, relation->steps, group, step->from, (Link){step->to, step->action, 0});
}

guint relation_group_count(const Relation *relation) { return relation->groups.len; }

StepGroup relation_group(const Relation *relation, guint group) {
  return relation->groups.items[group];
}

bool relation_has_step(const Relation *relation, guint group, guint local) {
  return memo_get(relation->steps, group, local) != NO_INDEX;
}

guint relation_action(const Relation *relation, guint group, guint local) {
  return relation->links.items[memo_get(relation->steps, group, local)].action;
}

/* ---- Rules ---- */

guint relation_level(const Relation *relation, Rule rule) {
  return rows_get(relation->rules, rule).items[RULE_LEVEL];
}

static Rule bundle_of(Relation *relation, IndexSet members) {
  if (members.len == 1)
    return members.items[0];
  guint level = 0;
  FOR_EACH (Rule member, members) {
    level = MAX(level, relation_level(relation, member));
  }
  relation->row.len = 0;
  push_row(relation, &relation->row, ROW(0, 0, level));
  push_row(relation, &relation->row, ROW_OF(members));
  return rows_number(relation->rules, ROW_OF(relation->row));
}

Rule relation_next_rule(Relation *relation, guint level, guint local, guint *cursor) {
  if (*cursor == NO_INDEX)
    return RULE_DONE;
  const guint link = *cursor == 0 ? memo_get(relation->own_rules, level, local)
                                  : relation->links.items[*cursor - 1].next;
  *cursor = link == NO_INDEX ? NO_INDEX : link + 1;
  if (link != NO_INDEX)
    return relation->links.items[link].value;
  Visitors *visitors = &relation->visitors[level];
  if (visitors->bundle == RULE_DONE && visitors->rules.len > 0)
    visitors->bundle = bundle_of(relation, set_from(visitors->rules));
  return visitors->bundle;
}

/* NO_INDEX if the queue has no room. */
static guint edited(Relation *relation, Change change, guint local) {
  if (change.writes == 0 && change.message == 0)
    return local;
  const Level *level = &relation->levels->at[change.level];
  const Row writes = rows_get(relation->data, change.writes);
  IndexList *row = &relation->row;
  row->len = 0;
  push_row(relation, row, rows_get(level->locals, local));
  push_row(relation, row, rows_get(relation->data, change.message));
  for (guint i = 0; i < writes.len; i += 2)
    row->items[writes.items[i]] = writes.items[i + 1];
  return (guint)level_read(level, ROW_OF(*row), READ_LENGTH) <= level->capacity
             ? rows_number(level->locals, ROW_OF(*row))
             : NO_INDEX;
}

static void add_outlet(Relation *relation, guint local, Formula condition, guint change,
                       guint action) {
  if (local != NO_INDEX)
    push_row(relation, &relation->found, ROW(local, rule_of(relation, condition, change), action));
}

/* The change of a cell, for the level below it and with another message. */
static guint handed_down(Relation *relation, Change change, guint message) {
  const Change object = change_of(relation, change.next);
  if (--change.level == object.level)
    change = object;
  change.message = message;
  return change_number(relation, change);
}

static void change_cell(Relation *relation, Change change, guint local, Formula condition) {
  Formulas *formulas = relation->formulas;
  const Row cell = rows_get(relation->levels->at[change.level].locals, local);
  const guint held = rows_number(relation->data, (Row){cell.items + 1, cell.len - 1});
  const guint filled = edited(relation, change, 0);
  if (change.kind == CHANGE_SHIFT) {
    add_outlet(relation, filled, condition, handed_down(relation, change, held), NO_INDEX);
  } else if (held == 0) {
    const Formula is_next = formula_read(formulas, change.level - 1, READ_LENGTH);
    add_outlet(relation, filled, formula_apply(formulas, OP_AND, is_next, condition), change.next,
               NO_INDEX);
    add_outlet(relation, local, condition, handed_down(relation, change, change.message), NO_INDEX);
  }
}

static void find_outlets(Relation *relation, Row rule, guint local) {
  const guint level = rule.items[RULE_LEVEL];
  const Change change = change_of(relation, rule.items[RULE_CHANGE]);
  const Formula rest = formula_below(relation->formulas, rule.items[RULE_CONDITION], level, local);
  if (rest == FORMULA_FALSE)
    return;
  if (change.level < level) {
    add_outlet(relation, local, rest, rule.items[RULE_CHANGE], NO_INDEX);
  } else if (change.kind == CHANGE_EDIT) {
    add_outlet(relation, edited(relation, change, local), rest, change.next, NO_INDEX);
  } else if (change.kind == CHANGE_OWN) {
    for (guint at = memo_get(relation->steps, change.group, local); at != NO_INDEX;) {
      const Link step = relation->links.items[at];
      add_outlet(relation, edited(relation, change, step.value), rest, change.next, step.action);
      at = step.next;
    }
  } else {
    change_cell(relation, change, local, rest);
  }
}

static gint by_target(gconstpointer a, gconstpointer b) {
  const Outlet *x = a;
  const Outlet *y = b;
  if (x->local != y->local)
    return x->local < y->local ? -1 : 1;
  if (x->action != y->action)
    return x->action < y->action ? -1 : 1;
  return (x->rest != RULE_DONE) - (y->rest != RULE_DONE);
}

static void find_bundle_outlets(Relation *relation, Row bundle, guint local) {
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Outlet));
  for (guint i = RULE_MEMBERS; i < bundle.len; i++) {
    const Outlet passing = {local, bundle.items[i], NO_INDEX};
    const Outlets own = relation_level(relation, passing.rest) < bundle.items[RULE_LEVEL]
                            ? (Outlets){&passing, 1}
                            : relation_outlets(relation, passing.rest, local);
    g_array_append_vals(all, own.items, own.len);
  }
  g_array_sort(all, by_target);
  g_autofree guint *rests = g_new(guint, all->len);
  IndexList members = {rests, 0, all->len};
  relation->found.len = 0;
  for (guint i = 0; i < all->len; i++) {
    const Outlet *outlet = &g_array_index(all, Outlet, i);
    members.items[members.len++] = outlet->rest;
    if (i + 1 < all->len && by_target(outlet, outlet + 1) == 0)
      continue;
    push_row(relation, &relation->found,
             ROW(outlet->local, bundle_of(relation, set_from(members)), outlet->action));
    members.len = 0;
  }
}

Outlets relation_outlets(Relation *relation, Rule rule, guint local) {
  guint number = memo_get(relation->outlets, rule, local);
  if (number == NO_INDEX) {
    const Row row = rows_get(relation->rules, rule);
    relation->found.len = 0;
    (row.len > RULE_MEMBERS ? find_bundle_outlets : find_outlets)(relation, row, local);
    number = memo_set(relation->outlets, rule, local,
                      rows_number(relation->data, ROW_OF(relation->found)));
  }
  const Row row = rows_get(relation->data, number);
  return (Outlets){(const Outlet *)row.items, row.len / (guint)(sizeof(Outlet) / sizeof(guint))};
}
