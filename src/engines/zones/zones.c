#include "src/engines/zones/zones.h"

#include "src/engines/zones/cycles.h"
#include "src/engines/zones/timelock.h"

enum { FIRST_CYCLE_SEARCH = 64 };

/* Where a goal was met: in that stride of that node, or else by these legs. */
typedef struct {
  guint source, ordinal;
  LegList legs;
  guint loop;
} Sighting;

typedef struct {
  const Query *query;
  Answer *answers;
  guint open_goals;
  ZoneGraph *graph;
  Cycles *cycles;      /* NULL unless an infinite run may be accepted */
  Sighting *sightings; /* by goal */
  bool *reached;
  guint unreached;
} Search;

static bool is_open(const Search *search, guint goal) {
  return search->answers[goal].finding != FINDING_FOUND &&
         !search->query->goals.items[goal].stops_time;
}

static bool meets(const Search *search, const Goal *goal, const TimedStride *stride, bool is_new) {
  const Observer *observer = search->query->observer;
  switch (goal->kind) {
  case GOAL_STATE:
    return is_new && interpreter_evaluate(strider_timekeeper(search->graph->strider)->interpreter,
                                          goal->condition, stride->state);
  case GOAL_FAILURE:
    return stride->outcome == OUTCOME_FAILED && stride->failure->failure == goal->failure;
  case GOAL_HELD_BACK: return stride->outcome == OUTCOME_HELD_BACK;
  case GOAL_DISCARD: return search->reached[MARK_DISCARD];
  case GOAL_COVERAGE: return search->unreached == 0;
  case GOAL_ACCEPT:
    return is_new && observer->states.items[stride->state[observer->state_variable]].is_accepting;
  }
  g_assert_not_reached();
}

static void settle(Search *search, guint goal, Sighting sighting) {
  search->answers[goal].finding = FINDING_FOUND;
  search->answers[goal].states = search->graph->stored;
  search->sightings[goal] = sighting;
  search->open_goals--;
}

static bool is_abandoned(const Search *search) {
  return search->graph->has_held_back && search->graph->options->ends_when_held_back;
}

static bool goes_on(const Search *search) {
  return !is_abandoned(search) && (search->open_goals > 0 || search->graph->options->is_exhaustive);
}

static bool hear_stride(const TimedStride *stride, void *data) {
  Search *search = data;
  ZoneGraph *graph = search->graph;
  bool is_new = false;
  const guint target = zone_graph_add(graph, stride, &is_new);
  if (search->cycles && target != NO_INDEX && graph->current != NO_INDEX)
    cycles_add_edge(search->cycles, stride, target);
  FOR_EACH (const guint mark, stride->marks) {
    search->unreached -= mark != MARK_DISCARD && !search->reached[mark];
    search->reached[mark] = true;
  }
  for (guint i = 0; i < search->query->goals.len; i++) {
    if (is_open(search, i) && meets(search, &search->query->goals.items[i], stride, is_new))
      settle(search, i,
             (Sighting){.source = graph->current, .ordinal = graph->ordinal - 1, .loop = NO_LOOP});
  }
  return goes_on(search) && !pacer_must_stop(&graph->pacer);
}

static void look_for_cycle(Search *search) {
  for (guint i = 0; search->cycles && i < search->query->goals.len; i++) {
    Sighting lasso = {0};
    if (search->query->goals.items[i].kind == GOAL_ACCEPT && is_open(search, i) &&
        cycles_find(search->cycles, &lasso.legs, &lasso.loop))
      settle(search, i, lasso);
  }
}

static void give_witness(Arena *arena, ZoneGraph *graph, Sighting sighting, Answer *answer) {
  if (sighting.loop == NO_LOOP) {
    zone_graph_retrace_path(graph, sighting.source, &sighting.legs);
    zone_graph_retrace(graph, sighting.source, sighting.ordinal, &sighting.legs);
  }
  if (!schedule_legs(arena, graph->scratch.size, sighting.legs, sighting.loop, &answer->witness)) {
    answer->finding = FINDING_UNKNOWN;
    answer->reason = NO_TIMES_FOUND;
  }
}

/* What the search has met is worth a moment more than its budget. */
static void give_answers(Arena *arena, Search *search) {
  ZoneGraph *graph = search->graph;
  const char *stopped = is_abandoned(search) ? "a step was held back" : graph->pacer.stopped;
  const Budget overtime = budget_with_overtime(&graph->options->budget);
  graph->pacer = (Pacer){.budget = &overtime};
  look_for_cycle(search);
  stopped = stopped ? stopped : graph->pacer.stopped;
  graph->pacer.budget = NULL;
  for (guint i = 0; i < search->query->goals.len; i++) {
    const Goal *goal = &search->query->goals.items[i];
    Answer *answer = &search->answers[i];
    answer->held_back = graph->has_held_back ? FINDING_FOUND : FINDING_ABSENT;
    if (answer->finding != FINDING_FOUND || goal->kind == GOAL_COVERAGE)
      answer->states = graph->stored;
    if (answer->finding != FINDING_FOUND) {
      answer->finding = stopped || goal->stops_time ? FINDING_UNKNOWN : FINDING_ABSENT;
      answer->reason = stopped;
    } else if (goal->kind != GOAL_COVERAGE) {
      give_witness(arena, graph, search->sightings[i], answer);
    }
  }
}

static void run_search(Arena *arena, const Query *query, const Witness *guide,
                       const EngineOptions *options, Answer *answers) {
  g_autoptr(Arena) scratch = arena_new();
  const guint marks = MAX(query->system->mark_names.len, (guint)MARK_FIRST_COVERAGE);
  Search search = {.query = query,
                   .answers = answers,
                   .sightings = ARENA_ARRAY(scratch, Sighting, query->goals.len),
                   .reached = ARENA_ARRAY(arena, bool, marks),
                   .unreached = marks - MARK_FIRST_COVERAGE};
  bool seeks_cycles = false;
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i] = (Answer){.engine = "explore", .witness.loop = NO_LOOP, .reached = search.reached};
    search.open_goals += is_open(&search, i);
    seeks_cycles |= query->goals.items[i].kind == GOAL_ACCEPT && observer_recurs(query->observer);
  }
  Strider *strider =
      strider_new(scratch, query, (StriderOptions){.guide = guide, .seeks_cycles = seeks_cycles});
  search.graph = zone_graph_new(scratch, strider, options, !seeks_cycles);
  search.cycles = seeks_cycles ? cycles_new(search.graph) : NULL;
  /* Searching for a cycle whenever the graph has doubled costs no more than twice in all. */
  guint next_cycle_search = FIRST_CYCLE_SEARCH;
  while (goes_on(&search) && zone_graph_expand_next(search.graph, hear_stride, &search)) {
    if (search.graph->next > next_cycle_search) {
      look_for_cycle(&search);
      next_cycle_search *= 2;
    }
  }
  give_answers(arena, &search);
}

bool zones_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                 GError **error) {
  (void)error;
  run_search(arena, query, NULL, options, answers);
  for (guint i = 0; i < query->goals.len; i++) {
    if (query->goals.items[i].stops_time && !answers[i].reason)
      answers[i] = zones_find_timelock(arena, query->system, options);
  }
  return true;
}

void zones_along(Arena *arena, const Query *query, const Witness *guide,
                 const EngineOptions *options, Answer *answers) {
  Witness steps = {.loop = NO_LOOP};
  for (guint i = 0; i < guide->actions.len; i++) {
    if (i == guide->loop)
      steps.loop = steps.actions.len;
    if (guide->actions.items[i] != query->system->wait)
      LIST_PUSH(arena, steps.actions, guide->actions.items[i]);
  }
  run_search(arena, query, &steps, options, answers);
}

static bool hear_only_stride(const TimedStride *stride, void *data) {
  bool is_new = false;
  zone_graph_add(data, stride, &is_new);
  return true;
}

bool zones_schedule(Arena *arena, const System *system, Witness *witness) {
  g_autoptr(Arena) scratch = arena_new();
  const Witness guide = *witness;
  const EngineOptions options = {0};
  Strider *strider =
      strider_new(scratch, &(Query){.system = system}, (StriderOptions){.guide = &guide});
  ZoneGraph *graph = zone_graph_new(scratch, strider, &options, true);
  while (zone_graph_expand_next(graph, hear_only_stride, graph))
    continue;
  if (graph->nodes.len != guide.actions.len + 1)
    return false;
  LegList legs = {0};
  zone_graph_retrace_path(graph, guide.actions.len, &legs);
  return schedule_legs(arena, graph->scratch.size, legs, NO_LOOP, witness);
}
