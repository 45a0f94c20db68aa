#include "src/report/page/truth.h"

#include "src/explain/search/formulas.h"
#include "uml/spell.h"

#include <string.h>

/* Quantifiers and `<->` make a formula far larger than its text. */
enum { MOST_WORK = 50000000, MOST_FACTS = 64 };

struct Judge {
  Arena *arena;
  const Run *run;
  guint loop;           /* as the run's, but an ended run repeats itself */
  guint last_firing;    /* no moment before this is a deadlock */
  GHashTable *temporal; /* formula -> 1 + whether it is */
  GHashTable *truths;   /* temporal formula -> its Truth after each step, as bytes */
  guint64 work;
};

Judge *judge_new(Arena *arena, const Run *run) {
  Judge *judge = ARENA_NEW(arena, Judge);
  *judge = (Judge){arena, run, run->loop, 0, arena_table(arena), arena_table(arena), 0};
  for (guint i = 0; i < run->steps.len; i++) {
    const StepKind kind = run->steps.items[i].origin->kind;
    judge->last_firing = kind == STEP_FIRE ? i + 1 : judge->last_firing;
    if (kind == STEP_STAY && i + 1 == run->steps.len && run->loop == NO_LOOP)
      judge->loop = i;
  }
  if (judge->loop < judge->last_firing)
    judge->last_firing = G_MAXUINT;
  return judge;
}

guint judge_step(const Judge *judge, guint moment) {
  const guint last = judge->run->steps.len;
  if (moment <= last || judge->loop == NO_LOOP)
    return MIN(moment, last);
  return judge->loop + 1 + (moment - last - 1) % (last - judge->loop);
}

guint judge_horizon(const Judge *judge, guint moment) {
  const guint last = judge->run->steps.len;
  return judge->loop == NO_LOOP ? last : MAX(last, moment + last - judge->loop - 1);
}

/* ---- Conditions ---- */

/* Of one condition. Its value means nothing once it fails or is open. */
typedef struct {
  Judge *judge;
  guint step;
  bool fails, is_open;
} Reading;

static gint32 value_of(Reading *reading, const ActionExpr *expr);

static RunConfiguration configuration_of(const Reading *reading) {
  const Run *run = reading->judge->run;
  return reading->step > 0 ? run->steps.items[reading->step - 1].after : run->start;
}

static const RunObject *owner_of(Reading *reading, const ActionExpr *member) {
  const RunConfiguration objects = configuration_of(reading);
  const guint index = (guint)value_of(reading, member->operands[0]) - 1;
  reading->fails |= index >= objects.len;
  return index < objects.len ? objects.items[index] : NULL;
}

static const RunValue *value_in(const RunObject *object, const UmlAttribute *attribute) {
  for (guint i = 0; object && i < object->attributes.len; i++) {
    if (object->attributes.items[i].attribute == attribute)
      return &object->attributes.items[i];
  }
  return NULL;
}

static const RunValue *find_value(Reading *reading, const ActionExpr *expr) {
  if (!expr->attribute->is_static)
    return value_in(owner_of(reading, expr), expr->attribute);
  const RunConfiguration objects = configuration_of(reading);
  const RunValue *value = NULL;
  for (guint i = 0; !value && i < objects.len; i++)
    value = value_in(objects.items[i], expr->attribute);
  return value;
}

static gint32 read_attribute(Reading *reading, const ActionExpr *expr) {
  const RunValue *value = find_value(reading, expr);
  const guint index = expr->operands[1] ? (guint)value_of(reading, expr->operands[1]) : 0;
  reading->fails |= index >= MAX(expr->attribute->length, 1);
  reading->is_open |= !value && !reading->fails;
  return value && !reading->fails ? value->values[index] : 0;
}

/* A subclass has its own copy of an inherited machine. */
static bool is_in(const RunObject *object, const UmlVertex *state) {
  for (guint i = 0; object && state->region && i < object->active.len; i++) {
    const UmlVertex *active = object->active.items[i];
    if (active->index == state->index && strcmp(active->label, state->label) == 0)
      return true;
  }
  return false;
}

static bool is_alive(Reading *reading, const ActionExpr *reference) {
  const RunConfiguration objects = configuration_of(reading);
  const guint index = (guint)value_of(reading, reference) - 1;
  const RunObject *object = index < objects.len ? objects.items[index] : NULL;
  return object && !object->is_unborn &&
         !(object->object->type.referent->is_created && object->is_terminated);
}

static gint32 apply_operator(Reading *reading, const ActionExpr *expr) {
  const gint32 first = value_of(reading, expr->operands[0]);
  if (expr->op == OP_CONDITIONAL)
    return value_of(reading, expr->operands[first ? 1 : 2]);
  if (expr->op == (first ? OP_OR : OP_AND))
    return first != 0;
  const gint32 second = expr->operands[1] ? value_of(reading, expr->operands[1]) : 0;
  reading->fails |= second == 0 && (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER);
  return operator_apply(expr->op, first, second);
}

static gint32 value_of(Reading *reading, const ActionExpr *expr) {
  reading->is_open |= ++reading->judge->work > MOST_WORK;
  if (reading->is_open || reading->fails)
    return 0;
  switch (expr->kind) {
  case ACTION_LITERAL: return expr->value;
  case ACTION_ATTRIBUTE: return read_attribute(reading, expr);
  case ACTION_IN_STATE: return is_in(owner_of(reading, expr), expr->state);
  case ACTION_IS_ALIVE: return is_alive(reading, expr->operands[0]);
  case ACTION_OPERATOR: return apply_operator(reading, expr);
  case ACTION_DEADLOCK: reading->is_open = reading->step >= reading->judge->last_firing; return 0;
  default: reading->is_open = true; return 0; /* in no condition of a property */
  }
}

static Truth judge_condition(Judge *judge, const ActionExpr *condition, guint step) {
  Reading reading = {.judge = judge, .step = step};
  const gint32 value = value_of(&reading, condition);
  return reading.is_open ? TRUTH_OPEN : value && !reading.fails ? TRUTH_TRUE : TRUTH_FALSE;
}

bool judge_fails(Judge *judge, const ActionExpr *condition, guint moment) {
  Reading reading = {.judge = judge, .step = judge_step(judge, moment)};
  value_of(&reading, condition);
  return reading.fails && !reading.is_open;
}

/* ---- Facts ---- */

static const char *spell_fact(Reading *reading, const ActionExpr *member) {
  Arena *arena = reading->judge->arena;
  const gint32 value = value_of(reading, member);
  const RunObject *owner = member->operands[0] ? owner_of(reading, member) : NULL;
  const char *name = owner ? owner->object->name : "";
  if (member->kind == ACTION_IN_STATE)
    return arena_printf(arena, "%s is %sin %s", name, value ? "" : "not ", member->state->label);
  const UmlAttribute *attribute = member->attribute;
  name = arena_printf(arena, "%s%s%s", name, owner ? "." : "", attribute->name);
  const RunValue *whole = find_value(reading, member);
  if (whole && attribute->set_of)
    return arena_printf(arena, "%s = %s", name, whole->text);
  if (member->operands[1])
    name = arena_printf(arena, "%s[%d]", name, value_of(reading, member->operands[1]));
  return arena_printf(arena, "%s = %s", name,
                      uml_spell_value(arena, reading->judge->run->model, attribute->type, value));
}

/* The one operand of `&&` or `||` that settles it, or NULL. */
static const ActionExpr *decisive_operand(Reading *reading, const ActionExpr *expr) {
  for (guint i = 0; i < 2 && (expr->op == OP_AND || expr->op == OP_OR); i++) {
    if ((value_of(reading, expr->operands[i]) != 0) == (expr->op == OP_OR))
      return expr->operands[i];
  }
  return NULL;
}

static void list_facts(Reading *reading, const ActionExpr *expr, StringList *facts) {
  if (!expr || reading->is_open || reading->fails || facts->len >= MOST_FACTS)
    return;
  if (expr->kind == ACTION_ATTRIBUTE || expr->kind == ACTION_IN_STATE) {
    const char *fact = spell_fact(reading, expr);
    if (!reading->is_open && !reading->fails)
      string_list_add_once(reading->judge->arena, facts, fact);
  } else if (formula_is(expr, OP_CONDITIONAL)) {
    const ActionExpr *taken = expr->operands[value_of(reading, expr->operands[0]) ? 1 : 2];
    /* count() is a sum of these, and what it does not count is not worth telling. */
    const bool is_uncounted = taken == expr->operands[2] && taken->kind == ACTION_LITERAL &&
                              taken->type.kind != UML_TYPE_BOOLEAN && taken->value == 0;
    list_facts(reading, is_uncounted ? NULL : expr->operands[0], facts);
    list_facts(reading, taken, facts);
  } else if (expr->kind == ACTION_OPERATOR) {
    const ActionExpr *decisive = decisive_operand(reading, expr);
    list_facts(reading, decisive ? decisive : expr->operands[0], facts);
    list_facts(reading, decisive ? NULL : expr->operands[1], facts);
  }
}

void judge_list_facts(Judge *judge, const ActionExpr *condition, guint moment, StringList *facts) {
  list_facts(&(Reading){.judge = judge, .step = judge_step(judge, moment)}, condition, facts);
}

/* ---- Temporal formulas ---- */

bool judge_is_temporal(Judge *judge, const ActionExpr *formula) {
  if (formula->kind != ACTION_OPERATOR)
    return formula->kind == ACTION_ALWAYS || formula->kind == ACTION_EVENTUALLY ||
           formula->kind == ACTION_UNTIL;
  int known = GPOINTER_TO_INT(g_hash_table_lookup(judge->temporal, formula));
  if (known == 0) {
    known = 1 + (judge_is_temporal(judge, formula->operands[0]) ||
                 (formula->operands[1] && judge_is_temporal(judge, formula->operands[1])));
    g_hash_table_insert(judge->temporal, (gpointer)formula, GINT_TO_POINTER(known));
  }
  return known == 2;
}

/* From the truth of the operands after this step, and of the formula itself after the next. */
static Truth unfold(Judge *judge, const ActionExpr *formula, guint step, Truth next) {
  const Truth first = judge_formula(judge, formula->operands[0], step);
  if (formula->kind == ACTION_ALWAYS)
    return MIN(first, next);
  if (formula->kind == ACTION_EVENTUALLY)
    return MAX(first, next);
  if (formula_is(formula, OP_NOT))
    return (Truth)(TRUTH_TRUE - first);
  const Truth second = judge_formula(judge, formula->operands[1], step);
  if (formula->kind == ACTION_UNTIL) {
    const Truth goes_on = MIN(first, next);
    return MAX(second, goes_on);
  }
  return formula->op == OP_AND ? MIN(first, second) : MAX(first, second);
}

/* Backwards, and twice round a cycle: the first round settles the cycle's first step. */
static const guint8 *tabulate(Judge *judge, const ActionExpr *formula) {
  const guint last = judge->run->steps.len;
  guint8 *truths = ARENA_ARRAY(judge->arena, guint8, last + 1);
  Truth next = TRUTH_OPEN;
  if (judge->loop != NO_LOOP) {
    next = formula->kind == ACTION_ALWAYS ? TRUTH_TRUE : TRUTH_FALSE;
    for (guint step = last; step > judge->loop; step--)
      next = unfold(judge, formula, step, next);
  }
  for (guint step = last + 1; step-- > 0;) {
    next = unfold(judge, formula, step, next);
    truths[step] = (guint8)next;
  }
  return truths;
}

Truth judge_formula(Judge *judge, const ActionExpr *formula, guint moment) {
  const guint step = judge_step(judge, moment);
  if (++judge->work > MOST_WORK)
    return TRUTH_OPEN;
  if (!judge_is_temporal(judge, formula))
    return judge_condition(judge, formula, step);
  const guint8 *truths = g_hash_table_lookup(judge->truths, formula);
  if (!truths) {
    truths = tabulate(judge, formula);
    g_hash_table_insert(judge->truths, (gpointer)formula, (gpointer)truths);
  }
  return (Truth)truths[step];
}
