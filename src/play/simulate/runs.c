#include "src/play/simulate/runs.h"

#include "src/check/witness.h"
#include "src/play/core/dice.h"

enum {
  STEPS_OF_A_RUN = 1000,
  STEPS_PER_OBJECT = 50,
  TICKS_PER_STEP = 32,
  MESSAGES_OF_A_FLOOD = 256
};
enum { REMEMBERED_STATES = 1 << 14, FALSE_CYCLES_PER_RUN = 4, STEPS_BETWEEN_LOOKS = 256 };

/* A state of the design and the observer, and where the run last had it. */
typedef struct {
  guint64 hash;
  guint run, length;
} Sighting;

typedef struct {
  const Problem *problem;
  Watch *watch;
  Player *player;
  Dice *dice;
  Answer *answers;
  guint open_goals, unreached;
  const Expr *deadlock;
  Sighting *sightings;       /* NULL unless an infinite run may be accepted */
  guint false_cycles, ticks; /* of this run */
  Tally tally;
  Pacer pacer;
} Simulation;

static const Goal *open_goal(const Simulation *simulation, guint number) {
  return simulation->answers[number].finding == FINDING_FOUND
             ? NULL
             : &simulation->problem->whole.goals.items[number];
}

/* The first `length` steps of the run. */
static Witness witness_of(const Simulation *simulation, Arena *arena, guint length, guint loop) {
  Witness witness = {.loop = loop};
  set_gather(arena, &witness.actions, (IndexList){simulation->player->run.items, length, length});
  return witness;
}

static Witness *settle(Simulation *simulation, guint goal, guint loop) {
  Answer *answer = &simulation->answers[goal];
  answer->finding = FINDING_FOUND;
  answer->witness =
      witness_of(simulation, simulation->problem->arena, simulation->player->run.len, loop);
  simulation->open_goals--;
  return &answer->witness;
}

/* A deadlock is costly to evaluate, so it is asked apart, where no object is known to have a step.
 */
static void judge_state(Simulation *simulation, bool of_deadlock) {
  for (guint i = 0; i < simulation->problem->whole.goals.len; i++) {
    const Goal *goal = open_goal(simulation, i);
    if (goal && (goal->condition == simulation->deadlock) == of_deadlock &&
        watch_meets(simulation->watch, goal))
      settle(simulation, i, NO_LOOP);
  }
}

static void judge_attempt(Simulation *simulation, guint action, const Attempt *attempt) {
  bool is_notable = attempt->outcome != OUTCOME_TAKEN;
  FOR_EACH (guint mark, attempt->marks) {
    is_notable |= mark == MARK_DISCARD || !simulation->tally.reached[mark];
    simulation->unreached -= mark != MARK_DISCARD && !simulation->tally.reached[mark];
    simulation->tally.reached[mark] = true;
  }
  for (guint i = 0; is_notable && i < simulation->problem->whole.goals.len; i++) {
    const Goal *goal = open_goal(simulation, i);
    if (!goal ||
        !(goal->kind == GOAL_COVERAGE ? simulation->unreached == 0 : attempt_meets(attempt, goal)))
      continue;
    Witness *witness = settle(simulation, i, NO_LOOP);
    if (attempt->outcome != OUTCOME_TAKEN)
      LIST_PUSH(simulation->problem->arena, witness->actions, action);
  }
}

/* The course that closes the cycle need not descend from the one that began it, so a replay
 * decides. */
static void try_cycle(Simulation *simulation, guint loop) {
  g_autoptr(Arena) scratch = arena_new();
  Problem problem = *simulation->problem;
  problem.arena = scratch;
  Witness lasso = witness_of(simulation, scratch, simulation->player->run.len, loop);
  if (witness_confirm_within(&problem, 0, simulation->pacer.budget, &lasso) == FINDING_FOUND)
    settle(simulation, 0, loop);
  else
    simulation->false_cycles++;
}

static void look_for_cycle(Simulation *simulation) {
  const Watch *watch = simulation->watch;
  const Player *player = simulation->player;
  const guint64 of_design = state_hash(player->state, player->width);
  for (guint i = 0; i < state_set_count(&watch->courses) && simulation->open_goals > 0; i++) {
    const Words course = state_set_get(&watch->courses, i);
    const guint64 hash = of_design ^ state_hash(course.items, course.len);
    Sighting *last = &simulation->sightings[hash % REMEMBERED_STATES];
    if (last->hash == hash && last->run == simulation->tally.runs &&
        last->length < watch->recurred.items[i] && simulation->false_cycles < FALSE_CYCLES_PER_RUN)
      try_cycle(simulation, last->length);
    *last = (Sighting){hash, simulation->tally.runs, player->run.len};
  }
}

static bool is_an_objects_own(const Simulation *simulation, guint action) {
  const Action *own =
      action != NO_ACTION ? &simulation->player->system->actions.items[action] : NULL;
  return own && own->process != NO_PROCESS && own->origin->kind != STEP_SEND;
}

/* False if the run has ended. */
static bool take_step(Simulation *simulation) {
  for (;;) {
    const guint action = dice_draw(simulation->dice);
    if (!is_an_objects_own(simulation, action))
      judge_state(simulation, true);
    if (action == NO_ACTION)
      return false;
    const Attempt attempt = watch_try(simulation->watch, action);
    judge_attempt(simulation, action, &attempt);
    if (attempt.outcome == OUTCOME_TAKEN && watch_follow(simulation->watch)) {
      dice_note_step(simulation->dice, action);
      simulation->ticks += player_is_tick(simulation->player, action);
      return true;
    }
  }
}

/* Every tenth run is ten times as long, and every hundredth a hundred times. */
static guint length_of_run(const Simulation *simulation) {
  const EngineOptions *options = &simulation->problem->options->engine_options;
  const guint number = simulation->tally.runs;
  if (options->has_bound)
    return options->bound;
  return (STEPS_OF_A_RUN + STEPS_PER_OBJECT * (simulation->player->system->processes.len - 1)) *
         (number % 100 == 0  ? 100
          : number % 10 == 0 ? 10
                             : 1);
}

static guint progress_of(const Simulation *simulation) {
  return simulation->player->run.len - simulation->ticks + simulation->ticks / TICKS_PER_STEP;
}

/* A queue that only grows would slow all later steps. */
static bool is_flooded(const Player *player) {
  return player->design->options.queues_grow &&
         player_longest_queue(player) > MESSAGES_OF_A_FLOOD + 4 * player->system->processes.len;
}

static void make_run(Simulation *simulation) {
  const Player *player = simulation->player;
  simulation->tally.runs++;
  simulation->false_cycles = simulation->ticks = 0;
  watch_restart(simulation->watch);
  dice_reset(simulation->dice, simulation->tally.runs % 3 == 2);
  const guint length = length_of_run(simulation);
  do {
    judge_state(simulation, false);
    if (simulation->sightings)
      look_for_cycle(simulation);
    if (player->run.len % STEPS_BETWEEN_LOOKS == 0 && is_flooded(player))
      break;
  } while (simulation->open_goals > 0 && progress_of(simulation) < length &&
           !pacer_must_stop(&simulation->pacer) && take_step(simulation));
  judge_state(simulation, true);
  simulation->tally.steps += player->run.len - simulation->ticks;
}

Tally make_random_runs(const Problem *problem, Watch *watch, const SimulateOptions *options,
                       const Budget *budget, Answer *answers) {
  g_autoptr(Arena) scratch = arena_new();
  const guint marks = MARK_FIRST_COVERAGE + problem->design->coverables.len;
  Simulation simulation = {.problem = problem,
                           .watch = watch,
                           .player = watch->player,
                           .dice = dice_new(scratch, watch->player, options->seed),
                           .answers = answers,
                           .open_goals = problem->whole.goals.len,
                           .unreached = problem->design->coverables.len,
                           .deadlock = design_deadlock(problem->design),
                           .tally.reached = ARENA_ARRAY(problem->arena, bool, marks),
                           .pacer.budget = budget};
  if (watch->query->observer && observer_recurs(watch->query->observer))
    simulation.sightings = ARENA_ARRAY(scratch, Sighting, REMEMBERED_STATES);
  while (simulation.open_goals > 0 && simulation.tally.runs < options->runs &&
         !pacer_must_stop(&simulation.pacer))
    make_run(&simulation);
  simulation.tally.stopped = simulation.pacer.stopped;
  return simulation.tally;
}
