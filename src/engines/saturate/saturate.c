#include "src/engines/saturate/saturate.h"

#include "src/engines/saturate/finder.h"
#include "src/engines/saturate/saturation.h"

/* A counter without a bound would keep a saturation from ending, and so hide a fault that is near.
 * An attempt therefore follows only so many local states of a level, and the next one more. */
enum { FIRST_MOST_LOCALS = 1 << 10, MOST_LOCALS_GROWTH = 8 };
/* The recursion goes as deep as there are levels, and a thread's stack must hold it. */
enum { MOST_LEVELS = 10000 };

typedef struct {
  Arena *arena; /* of the answers */
  const Query *query;
  Room room;
  Levels *levels;
  Formulas *formulas;
  Relation *relation;
  Steps *steps;
  Saturation *saturation;
  Finder *finder;
} Attempt;

static Formula both(const Attempt *attempt, Formula a, Formula b) {
  return formula_apply(attempt->formulas, OP_AND, a, b);
}

/* Where the steps of a group have an outcome that meets the goal. */
static Sought sought_step(const Attempt *attempt, const Goal *goal, guint number) {
  const StepGroup group = relation_group(attempt->relation, number);
  Formula outcome = FORMULA_FALSE;
  if (group.failure)
    outcome = goal->kind == GOAL_FAILURE && group.failure->failure == goal->failure;
  else if (goal->kind == GOAL_HELD_BACK)
    outcome = group.overflow;
  FOR_EACH (guint mark, group.marks) {
    if (goal->kind == GOAL_COVERAGE || (goal->kind == GOAL_DISCARD && mark == MARK_DISCARD))
      outcome = formula_apply(attempt->formulas, OP_NOT, group.overflow, 0);
  }
  return (Sought){
      both(attempt, both(attempt, outcome, group.condition), steps_between(attempt->steps)),
      number};
}

static Formula observer_is_in(const Attempt *attempt, bool recurrent) {
  Formulas *formulas = attempt->formulas;
  const Observer *observer = attempt->query->observer;
  const Formula state = formula_of_variable(formulas, observer->state_variable);
  Formula any = FORMULA_FALSE;
  for (guint i = 0; i < observer->states.len; i++) {
    const ObserverState *candidate = &observer->states.items[i];
    if (recurrent ? candidate->is_recurrent : candidate->is_accepting)
      any = formula_apply(
          formulas, OP_OR,
          formula_apply(formulas, OP_EQ, state, formula_constant(formulas, (gint32)i)), any);
  }
  return any;
}

static bool find_goal(const Attempt *attempt, const Goal *goal, Sought *sought) {
  if (goal->kind == GOAL_STATE || goal->kind == GOAL_ACCEPT) {
    const Formula condition = goal->kind == GOAL_STATE
                                  ? formula_of_condition(attempt->formulas, goal->condition)
                                  : observer_is_in(attempt, false);
    *sought = (Sought){both(attempt, condition, steps_between(attempt->steps)), NO_INDEX};
    return finder_has(attempt->finder, *sought);
  }
  for (guint i = 0; i < relation_group_count(attempt->relation) && !attempt->room.pacer.stopped;
       i++) {
    *sought = sought_step(attempt, goal, i);
    if (finder_has(attempt->finder, *sought))
      return true;
  }
  return false;
}

static Witness witness_of(const Attempt *attempt, Sought sought) {
  guint *vector = finder_pick(attempt->finder, sought);
  Witness witness = {.loop = NO_LOOP};
  if (attempt->room.pacer.stopped)
    return witness;
  const guint last =
      sought.group == NO_INDEX
          ? NO_INDEX
          : relation_action(attempt->relation, sought.group,
                            vector[relation_group(attempt->relation, sought.group).level]);
  witness.actions = saturation_run_to(attempt->saturation, attempt->arena, vector);
  if (last != NO_INDEX)
    LIST_PUSH(attempt->arena, witness.actions, last);
  return witness;
}

static bool covers_all(const Attempt *attempt, const Goal *goal, Answer *answer) {
  const guint marks = MAX(attempt->query->system->mark_names.len, (guint)MARK_FIRST_COVERAGE);
  answer->reached = answer->reached ? answer->reached : ARENA_ARRAY(attempt->arena, bool, marks);
  for (guint i = 0; i < relation_group_count(attempt->relation) && !attempt->room.pacer.stopped;
       i++) {
    const StepGroup group = relation_group(attempt->relation, i);
    bool has_news = false;
    FOR_EACH (guint mark, group.marks) {
      has_news |= !answer->reached[mark];
    }
    if (!has_news || !finder_has(attempt->finder, sought_step(attempt, goal, i)))
      continue;
    FOR_EACH (guint mark, group.marks) {
      answer->reached[mark] = true;
    }
  }
  for (guint mark = MARK_FIRST_COVERAGE; mark < marks; mark++) {
    if (!answer->reached[mark])
      return false;
  }
  return true;
}

static void answer_goal(const Attempt *attempt, const Goal *goal, Answer *answer) {
  Sought sought;
  const bool is_found = goal->kind == GOAL_COVERAGE ? covers_all(attempt, goal, answer)
                                                    : find_goal(attempt, goal, &sought);
  if (is_found && goal->kind != GOAL_COVERAGE)
    answer->witness = witness_of(attempt, sought);
  const bool may_recur =
      !is_found && goal->kind == GOAL_ACCEPT &&
      finder_has(attempt->finder, (Sought){observer_is_in(attempt, true), NO_INDEX});
  if (attempt->room.pacer.stopped)
    return;
  if (is_found)
    answer->finding = FINDING_FOUND;
  else if (may_recur && !steps_are_partial(attempt->steps))
    answer->reason = "no finite run was found, and --saturate does not look for endless ones";
  else if (!steps_are_partial(attempt->steps))
    answer->finding = FINDING_ABSENT;
}

/* The local states of the lowest level in which the observer has letters to read. */
static IndexSet within_steps(const Attempt *attempt) {
  IndexList locals = {0};
  FOR_EACH (guint local, attempt->levels->at[1].reached) {
    if (formula_below(attempt->formulas, steps_between(attempt->steps), 1, local) == FORMULA_FALSE)
      LIST_PUSH(attempt->room.arena, locals, local);
  }
  return set_from(locals);
}

/* What can be said only of all the configurations. */
static void describe_whole(const Attempt *attempt, Diagram *diagram, const IndexList *layers,
                           Answer *answers) {
  Sought sought;
  const bool holds_back = find_goal(attempt, &(Goal){.kind = GOAL_HELD_BACK}, &sought);
  if (attempt->room.pacer.stopped)
    return;
  const char *count = diagram_count(diagram, layers, attempt->levels->top, within_steps(attempt));
  for (Answer *answer = answers; answer < answers + attempt->query->goals.len; answer++) {
    answer->held_back = holds_back ? FINDING_FOUND : FINDING_ABSENT;
    answer->configurations = arena_strdup(attempt->arena, count);
    /* It tells the effort. Without a count beside it, it would be taken for one. */
    answer->states = count ? diagram_size(diagram) : 0;
  }
}

/* Whether it has followed every local state. */
static bool run_attempt(Attempt *attempt, guint most_locals, Answer *answers) {
  Room *room = &attempt->room;
  const Query *query = attempt->query;
  Levels *levels = attempt->levels = levels_new(room, query);
  if (levels->top > MOST_LEVELS)
    room->pacer.stopped = "the design has too many objects for --saturate";
  if (room->pacer.stopped)
    return false;
  Diagram *diagram = diagram_new(room);
  attempt->formulas = formulas_new(room, levels);
  attempt->relation = relation_new(room, levels, attempt->formulas);
  attempt->steps =
      steps_new(room, levels, attempt->formulas, attempt->relation, query->observer, most_locals);
  attempt->saturation = saturation_new(room, levels, diagram, attempt->relation, attempt->steps);
  const Node reached = saturation_reach(attempt->saturation);
  if (room->pacer.stopped)
    return false;
  const IndexList *layers = diagram_layers(diagram, reached, levels->top);
  attempt->finder =
      finder_new(room, diagram, layers, levels->top, attempt->formulas, attempt->relation);
  for (guint i = 0; i < query->goals.len && !room->pacer.stopped; i++) {
    if (answers[i].finding == FINDING_UNKNOWN)
      answer_goal(attempt, &query->goals.items[i], &answers[i]);
  }
  if (steps_are_partial(attempt->steps))
    return false;
  describe_whole(attempt, diagram, layers, answers);
  return true;
}

bool saturate_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                    GError **error) {
  (void)error;
  for (guint i = 0; i < query->goals.len; i++)
    answers[i] = (Answer){.engine = "saturate", .witness.loop = NO_LOOP};
  bool goes_on = true;
  for (guint64 most = FIRST_MOST_LOCALS; goes_on; most *= MOST_LOCALS_GROWTH) {
    g_autoptr(Arena) scratch = arena_new();
    Attempt attempt = {.arena = arena,
                       .query = query,
                       .room = {.arena = scratch,
                                .pacer.budget = &options->budget,
                                .limit = options->budget.memory_mb << 20U}};
    const bool is_whole = run_attempt(&attempt, (guint)MIN(most, G_MAXUINT), answers);
    bool is_wanted = options->is_exhaustive;
    for (Answer *answer = answers; answer < answers + query->goals.len; answer++) {
      is_wanted |= answer->finding == FINDING_UNKNOWN;
      if (answer->finding == FINDING_UNKNOWN && !answer->reason)
        answer->reason = attempt.room.pacer.stopped;
    }
    goes_on = is_wanted && !is_whole && !attempt.room.pacer.stopped;
  }
  return true;
}
