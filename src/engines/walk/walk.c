#include "src/engines/walk/walk.h"

#include "base/index_set.h"
#include "src/engines/explore/stepper.h"
#include "src/engines/tables/courses.h"
#include "src/engines/tables/tuples.h"
#include "statemachines/system/rewrite.h"

#include <string.h>

/* Walk n is SHORTEST times the largest power of two that divides n long, so that each length gets
 * the same time. */
enum { SHORTEST = 32, LONGEST = 1 << 14 };
/* Steps for which it goes on after a find, for the other goals. */
enum { AFTER_A_FIND = 1000 };
enum { UNANIMOUS = 30 }; /* for a Taste */
/* Of brief walks, in steps. Each step takes time for every process. */
enum { LEAST_STEPS = 2000, STEPS_PER_PROCESS = 400, MOST_WORK = 4000000 };

typedef struct {
  guint action;
  double weight;
} Candidate;

/* A fault often needs some steps to be rare, such as a time-out or a crash. So each walk has its
 * own odds (after Groce and others, Swarm Testing). The last three are in powers of two. */
typedef struct {
  guint32 seed;
  guint for_messages;    /* by how much it prefers a step that takes a message */
  guint for_transitions; /* how far the odds of transitions may differ */
  guint for_objects;     /* and those of one transition in different objects */
} Taste;

typedef struct {
  bool is_known, takes_message;
  guint name; /* a hash, which is the same for a transition in each object */
} Trait;

typedef struct {
  Arena *arena; /* of the answers */
  Arena *scratch;
  const Query *query;
  Answer *answers;
  Bulletin *bulletin;
  Witness filling;
  guint open_goals;
  guint64 steps, last_step; /* the latter is 0 until there is a find */
  guint64 most_steps;
  Pacer pacer;
  GRand *random;
  Interpreter *interpreter;
  Stepper *stepper;
  Courses courses;
  gsize bytes; /* of a state */
  gint32 *state, *next, *chosen;
  guint course_count;
  Trait *traits; /* by action */
  GHashTable *takes;

  /* The present walk */
  IndexList actions;
  LIST(Candidate) candidates;
  Taste taste;
} Walker;

static bool meets_in_state(Walker *walker, const Goal *goal, const gint32 *state) {
  const Observer *observer = walker->query->observer;
  if (goal->kind == GOAL_ACCEPT)
    return observer->states.items[state[observer->state_variable]].is_accepting;
  return goal->kind == GOAL_STATE &&
         interpreter_evaluate(walker->interpreter, goal->condition, state);
}

static bool meets_in_step(const Goal *goal, const Stride *stride) {
  if (stride->outcome == OUTCOME_FAILED)
    return goal->kind == GOAL_FAILURE && stride->failure->failure == goal->failure;
  if (stride->outcome == OUTCOME_HELD_BACK)
    return goal->kind == GOAL_HELD_BACK;
  FOR_EACH (guint mark, stride->marks) {
    if (mark == MARK_DISCARD && goal->kind == GOAL_DISCARD)
      return true;
  }
  return false;
}

static Witness run_up_to(const Walker *walker, const Stride *stride) {
  Witness witness = {.loop = NO_LOOP};
  set_gather(walker->arena, &witness.actions, walker->actions);
  set_gather(walker->arena, &witness.actions, stride->actions);
  return witness;
}

/* `state` is NULL unless the stride is taken. */
static void look_for_goals(Walker *walker, const Stride *stride, const gint32 *state) {
  if (stride->outcome == OUTCOME_HELD_BACK && walker->bulletin &&
      walker->filling.actions.len == 0) {
    walker->filling = run_up_to(walker, stride);
    g_atomic_int_set(&walker->bulletin->meets_full_queue, true);
  }
  for (guint i = 0; i < walker->query->goals.len; i++) {
    const Goal *goal = &walker->query->goals.items[i];
    Answer *answer = &walker->answers[i];
    if (answer->finding == FINDING_FOUND ||
        !(meets_in_step(goal, stride) || (state && meets_in_state(walker, goal, state))))
      continue;
    answer->finding = FINDING_FOUND;
    answer->witness = run_up_to(walker, stride);
    walker->open_goals--;
    walker->last_step = walker->steps + AFTER_A_FIND;
  }
}

static bool consider_course(G_GNUC_UNUSED bool is_recurrent, void *data) {
  Walker *walker = data;
  const Observer *observer = walker->query->observer;
  const bool accepts = observer->states.items[walker->next[observer->state_variable]].is_accepting;
  if (g_rand_int_range(walker->random, 0, (gint32)++walker->course_count) == 0 || accepts)
    memcpy(walker->chosen, walker->next, walker->bytes);
  return !accepts;
}

/* Goes to `next`, unless the stride that led there is not taken, or changes nothing, or the
 * observer cannot follow it. */
static bool advance(Walker *walker, const Stride *stride) {
  const gint32 *next = stride->outcome == OUTCOME_TAKEN ? walker->next : NULL;
  if (next && walker->query->observer) {
    walker->course_count = 0;
    courses_follow(&walker->courses, stride->letters, walker->next, &walker->pacer, consider_course,
                   walker);
    if (walker->course_count == 0)
      return false;
    next = walker->chosen;
  }
  look_for_goals(walker, stride, next);
  if (!next || (walker->actions.len > 0 && memcmp(walker->state, next, walker->bytes) == 0))
    return false;
  memcpy(walker->state, next, walker->bytes);
  set_gather(walker->scratch, &walker->actions, stride->actions);
  return true;
}

/* A power of two that depends on `key` and the walk, from 1 to 2 to the `most`. */
static double liking(const Walker *walker, guint64 key, guint most) {
  return (double)(1U << (hash_mix(hash_mix(walker->taste.seed, key), 0) >> 32U) % (most + 1));
}

static guint weigh_take(const Stmt *stmt, G_GNUC_UNUSED void *data) {
  return stmt->kind == STMT_TAKE;
}

static double weight_of(Walker *walker, guint number) {
  const Action *action = &walker->query->system->actions.items[number];
  Trait *trait = &walker->traits[number];
  if (!trait->is_known)
    *trait = (Trait){true,
                     action->body && stmt_heaviest_path(action->body, weigh_take, NULL, false,
                                                        walker->takes) > 0,
                     action->name ? g_str_hash(action->name) : 0};
  const Taste *taste = &walker->taste;
  return (trait->takes_message ? 1U << taste->for_messages : 1) *
         liking(walker, trait->name, taste->for_transitions) *
         liking(walker, trait->name + ((guint64)(action->process + 1) << 32U), taste->for_objects);
}

/* The outcomes of a choice share one weight. */
static void weigh_enabled(Walker *walker) {
  const Action *actions = walker->query->system->actions.items;
  const IndexList enabled = interpreter_enabled(walker->interpreter, walker->state);
  walker->candidates.len = 0;
  for (guint first = 0, end = 0; first < enabled.len; first = end) {
    const Action *action = &actions[enabled.items[first]];
    while (end < enabled.len && actions[enabled.items[end]].guard == action->guard &&
           g_strcmp0(actions[enabled.items[end]].name, action->name) == 0)
      end++;
    const double weight = weight_of(walker, enabled.items[first]);
    for (guint i = first; i < end; i++)
      LIST_PUSH(walker->scratch, walker->candidates,
                ((Candidate){enabled.items[i], weight / (end - first)}));
  }
}

static guint draw_candidate(Walker *walker) {
  double total = 0;
  FOR_EACH (Candidate candidate, walker->candidates) {
    total += candidate.weight;
  }
  double left = g_rand_double(walker->random) * total;
  Candidate *drawn = walker->candidates.items;
  for (; drawn < &LIST_LAST(walker->candidates) && left >= drawn->weight; drawn++)
    left -= drawn->weight;
  const guint action = drawn->action;
  *drawn = walker->candidates.items[--walker->candidates.len];
  return action;
}

static bool goes_on(Walker *walker) {
  return !pacer_must_stop(&walker->pacer) && walker->open_goals > 0 &&
         walker->steps < walker->most_steps &&
         (++walker->steps <= walker->last_step || walker->last_step == 0);
}

static bool step(Walker *walker) {
  weigh_enabled(walker);
  while (walker->candidates.len > 0 && goes_on(walker)) {
    memcpy(walker->next, walker->state, walker->bytes);
    if (advance(walker, stepper_take(walker->stepper, draw_candidate(walker), walker->next)))
      return true;
  }
  return false;
}

static void walk(Walker *walker, guint number) {
  const guint length = SHORTEST * MIN(number & -number, (guint)LONGEST / SHORTEST);
  walker->actions.len = 0;
  const guint32 dice = g_rand_int(walker->random);
  walker->taste = (Taste){dice, dice % 8, dice / 8 % 3 * 3, dice / 24 % 3 * 4};
  /* For a run in which all of many objects make the same choice. */
  if (dice / 72 % 3 == 0)
    walker->taste = (Taste){dice, 2 * (dice % 8), .for_transitions = UNANIMOUS};
  bool moves = advance(walker, stepper_start(walker->stepper, walker->next));
  for (guint i = 0; moves && i < length && walker->actions.len < LONGEST; i++)
    moves = step(walker);
}

bool walk_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                G_GNUC_UNUSED GError **error) {
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(Interpreter) interpreter = interpreter_new(query->system);
  const gsize bytes = interpreter_width(interpreter) * sizeof(gint32);
  Walker walker = {.arena = arena,
                   .scratch = scratch,
                   .query = query,
                   .answers = answers,
                   .bulletin = options->bulletin,
                   .most_steps = options->max_states != 0 ? options->max_states : G_MAXUINT64,
                   .pacer.budget = &options->budget,
                   .random = random,
                   .interpreter = interpreter,
                   .stepper = stepper_new(scratch, query->system, interpreter, true),
                   .courses.arena = scratch,
                   .traits = ARENA_ARRAY(scratch, Trait, query->system->actions.len),
                   .takes = arena_table(scratch),
                   .bytes = bytes,
                   .state = arena_alloc(scratch, bytes),
                   .next = arena_alloc(scratch, bytes),
                   .chosen = arena_alloc(scratch, bytes)};
  if (query->observer)
    walker.courses.follower = follower_new(scratch, query->observer, interpreter);
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i] = (Answer){.engine = "walk", .witness.loop = NO_LOOP};
    walker.open_goals += query->goals.items[i].kind != GOAL_COVERAGE;
  }
  for (guint number = 1; goes_on(&walker); number++)
    walk(&walker, number);
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i].filling = walker.filling;
    if (answers[i].finding == FINDING_UNKNOWN)
      answers[i].reason = walker.pacer.stopped ? walker.pacer.stopped : "no random walk met it";
  }
  return true;
}

Answer walk_briefly(Arena *arena, const Query *query, const Budget *budget) {
  const guint count = MAX(query->system->processes.len, 1);
  const EngineOptions options = {
      .budget = *budget,
      .jobs = 1,
      .max_states = MIN(LEAST_STEPS + STEPS_PER_PROCESS * count, MOST_WORK / count + 1)};
  Answer answer = {0};
  walk_solve(arena, query, &options, &answer, NULL);
  return answer;
}
