/* It goes down the formula, from each part with an unwanted truth to the operands and the moments
 * that give it that truth. */
#include "src/report/page/blame.h"

#include "src/explain/search/formulas.h"
#include "src/report/page/truth.h"

enum { FACTS_SHOWN = 8, MOST_VISITS = 100000 };
#define NEVER G_MAXUINT

typedef struct {
  Arena *arena;
  const Run *run;
  Judge *judge;
  guint visits;
  LandmarkList landmarks;
  /* Of all that it takes to break the formula, what comes last */
  bool is_broken, recurs;
  guint moment;
  StringList facts;
} Inquest;

static void blame(Inquest *inquest, const ActionExpr *formula, guint moment, bool truth);

static bool is(const Inquest *inquest, const ActionExpr *formula, guint moment, bool truth) {
  return judge_formula(inquest->judge, formula, moment) == (truth ? TRUTH_TRUE : TRUTH_FALSE);
}

static guint first_moment(const Inquest *inquest, const ActionExpr *formula, guint from,
                          bool truth) {
  for (guint moment = from; moment <= judge_horizon(inquest->judge, from); moment++) {
    if (is(inquest, formula, moment, truth))
      return moment;
  }
  return NEVER;
}

static const char *spell_facts(Arena *arena, StringList facts) {
  const bool is_cut = facts.len > FACTS_SHOWN;
  facts.len = MIN(facts.len, FACTS_SHOWN);
  return arena_printf(arena, "%s%s", string_list_join(arena, facts, ", "), is_cut ? ", …" : "");
}

/* Whether facts about this moment are to be told. */
static bool break_at(Inquest *inquest, guint moment) {
  if (!inquest->is_broken || moment > inquest->moment) {
    inquest->moment = moment;
    inquest->facts = (StringList){0};
  }
  inquest->is_broken = true;
  return moment == inquest->moment;
}

static void blame_condition(Inquest *inquest, const ActionExpr *condition, guint moment) {
  if (break_at(inquest, moment))
    judge_list_facts(inquest->judge, condition, moment, &inquest->facts);
}

static void blame_waiting(Inquest *inquest, const ActionExpr *awaited, guint moment, bool truth) {
  Arena *arena = inquest->arena;
  const guint step = judge_step(inquest->judge, moment);
  break_at(inquest, NEVER);
  string_list_add_once(arena, &inquest->facts,
                       arena_printf(arena, "%s is never %s from %s on",
                                    formula_spell(arena, inquest->run->model, awaited),
                                    truth ? "true" : "false",
                                    step ? arena_printf(arena, "step %u", step) : "the start"));
}

/* A premise whose conclusion is due at once is marked where it became true. */
static void note_premise(Inquest *inquest, const ActionExpr *premise, const ActionExpr *conclusion,
                         guint moment) {
  guint step = judge_step(inquest->judge, moment);
  while (!judge_is_temporal(inquest->judge, conclusion) && step > 0 &&
         is(inquest, premise, step - 1, true))
    step--;
  StringList facts = {0};
  if (judge_is_temporal(inquest->judge, premise))
    LIST_PUSH(inquest->arena, facts, formula_spell(inquest->arena, inquest->run->model, premise));
  else
    judge_list_facts(inquest->judge, premise, step, &facts);
  LIST_PUSH(inquest->arena, inquest->landmarks,
            ((Landmark){"premise", step, "the premise holds", spell_facts(inquest->arena, facts)}));
}

static void blame_connective(Inquest *inquest, const ActionExpr *formula, guint moment,
                             bool truth) {
  const ActionExpr *first = formula->operands[0];
  const ActionExpr *second = formula->operands[1];
  if (truth == (formula->op == OP_OR)) {
    blame(inquest, is(inquest, first, moment, truth) ? first : second, moment, truth);
    return;
  }
  /* `p implies q` has become `!p || q`, and `!(p && G q)` says as much as `p implies F !q`. */
  const bool seeks_premise = inquest->landmarks.len == 0;
  if (seeks_premise && !truth && formula_is(first, OP_NOT))
    note_premise(inquest, first->operands[0], second, moment);
  else if (seeks_premise && truth && !judge_is_temporal(inquest->judge, first) &&
           judge_is_temporal(inquest->judge, second))
    note_premise(inquest, first, second, moment);
  else
    blame(inquest, first, moment, truth);
  blame(inquest, second, moment, truth);
}

/* Of `G f` and `F f`. One moment makes the first false and the second true; else it takes all. */
static void blame_unary(Inquest *inquest, const ActionExpr *formula, guint moment, bool truth) {
  const ActionExpr *operand = formula->operands[0];
  if (truth == (formula->kind == ACTION_EVENTUALLY)) {
    blame(inquest, operand, first_moment(inquest, operand, moment, truth), truth);
  } else if (operand->kind == (truth ? ACTION_EVENTUALLY : ACTION_ALWAYS) &&
             inquest->run->loop != NO_LOOP) {
    inquest->recurs = true;
    blame(inquest, operand, MAX(moment, inquest->run->loop + 1), truth);
  } else {
    blame_waiting(inquest, operand, moment, !truth);
  }
}

static void blame_until(Inquest *inquest, const ActionExpr *formula, guint moment, bool truth) {
  const ActionExpr *kept = formula->operands[0];
  const ActionExpr *awaited = formula->operands[1];
  const guint end = first_moment(inquest, truth ? awaited : kept, moment, truth);
  if (end == NEVER && !truth) {
    blame_waiting(inquest, awaited, moment, true);
    return;
  }
  if (!truth)
    blame(inquest, kept, end, false);
  blame(inquest, awaited, end, truth);
}

static void blame(Inquest *inquest, const ActionExpr *formula, guint moment, bool truth) {
  if (moment == NEVER || ++inquest->visits > MOST_VISITS || !is(inquest, formula, moment, truth))
    return;
  if (!judge_is_temporal(inquest->judge, formula) && judge_fails(inquest->judge, formula, moment)) {
    if (break_at(inquest, moment))
      string_list_add_once(inquest->arena, &inquest->facts, "evaluating the condition fails");
  } else if (formula_is(formula, OP_NOT)) {
    blame(inquest, formula->operands[0], moment, !truth);
  } else if (formula_is(formula, OP_AND) || formula_is(formula, OP_OR)) {
    blame_connective(inquest, formula, moment, truth);
  } else if (formula->kind == ACTION_UNTIL) {
    blame_until(inquest, formula, moment, truth);
  } else if (formula->kind == ACTION_ALWAYS || formula->kind == ACTION_EVENTUALLY) {
    blame_unary(inquest, formula, moment, truth);
  } else {
    blame_condition(inquest, formula, moment);
  }
}

static const char *label_of_breach(const Inquest *inquest) {
  if (inquest->moment == NEVER)
    return "broken by this cycle";
  if (inquest->moment > inquest->run->steps.len)
    return "broken in a later round";
  const bool is_in_cycle = inquest->moment > inquest->run->loop;
  return inquest->recurs && is_in_cycle ? "broken in each round" : "broken";
}

LandmarkList blame_run(Arena *arena, const UmlProperty *property, const Run *run) {
  Inquest inquest = {.arena = arena, .run = run, .judge = judge_new(arena, run)};
  const guint last = run->steps.len;
  const bool is_invariant = property->kind == UML_PROPERTY_INVARIANT;
  blame(&inquest, property->formula.expr, is_invariant ? last : 0, false);
  /* The run of an invariant ends where that is false, even if only the design can tell why. */
  if (is_invariant)
    break_at(&inquest, last);
  if (!inquest.is_broken || inquest.visits > MOST_VISITS)
    return (LandmarkList){0};
  const guint step = inquest.moment == NEVER ? last : judge_step(inquest.judge, inquest.moment);
  LIST_PUSH(
      arena, inquest.landmarks,
      ((Landmark){"broken", step, label_of_breach(&inquest), spell_facts(arena, inquest.facts)}));
  return inquest.landmarks;
}
