#include "src/engines/explore/search.h"

#include "src/engines/explore/graph.h"
#include "src/engines/explore/scouts.h"
#include "src/engines/explore/symmetry/lift.h"

enum {
  FIRST_CYCLE_SEARCH = 64,
  LARGE_SEARCH = 10000,
  MOST_OVERSHOOT = 128,
  MEGABYTE = 1024 * 1024
};

typedef struct {
  Inquiry *inquiry;
  const Space *space;
  SearchPlan plan;
  Arena *arena;
  const Query *query;
  const EngineOptions *options;
  Answer *answers;
  guint open_goals;
  Product *product;
  Store *store;
  Graph *graph;     /* NULL unless an infinite run may be accepted */
  guint32 current;  /* the state being expanded; NO_STATE for the start */
  bool *is_settled; /* by goal: by this search */
  guint32 *sources; /* by goal: the state from which its witness's last steps were taken */
  Witness filling;  /* its last steps, if this search was the first to meet a full queue */
  guint32 filling_source;
  bool is_abandoned;
  Pacer pacer;
  SearchEnd end;
  gint64 next_weighing, next_report;
  guint plain_bytes; /* with tables: what a state would take without */
  guint64 depth, successors;
} Search;

/* ---- Goals ---- */

static bool reaches_discard(const Successor *successor) {
  FOR_EACH (guint mark, successor->marks) {
    if (mark == MARK_DISCARD)
      return true;
  }
  return false;
}

static bool state_meets(Product *product, const Goal *goal, const gint32 *state) {
  return (goal->kind == GOAL_STATE && product_holds(product, goal->condition, state)) ||
         (goal->kind == GOAL_ACCEPT && product_accepts(product, state));
}

static bool step_meets(const Inquiry *inquiry, const Goal *goal, const Successor *successor) {
  switch (goal->kind) {
  case GOAL_FAILURE:
    return successor->outcome == OUTCOME_FAILED && successor->failure->failure == goal->failure;
  case GOAL_HELD_BACK: return successor->outcome == OUTCOME_HELD_BACK;
  case GOAL_DISCARD: return reaches_discard(successor);
  case GOAL_COVERAGE: return inquiry->unreached == 0;
  case GOAL_STATE:
  case GOAL_ACCEPT: return false;
  }
  g_assert_not_reached();
}

/* Scouts call these two, so they read nothing that the search changes with every state. */
static bool minds_step(const Successor *successor, const void *data) {
  const Inquiry *inquiry = data;
  bool minds = successor->outcome == OUTCOME_HELD_BACK && !inquiry->has_held_back;
  FOR_EACH (guint mark, successor->marks) {
    minds |= !inquiry->reached[mark];
  }
  for (guint i = 0; i < inquiry->query->goals.len; i++)
    minds |= inquiry->answers[i].finding != FINDING_FOUND &&
             step_meets(inquiry, &inquiry->query->goals.items[i], successor);
  return minds;
}

static bool minds_state(Product *product, const gint32 *state, const void *data) {
  const Inquiry *inquiry = data;
  for (guint i = 0; i < inquiry->query->goals.len; i++) {
    if (inquiry->answers[i].finding != FINDING_FOUND &&
        state_meets(product, &inquiry->query->goals.items[i], state))
      return true;
  }
  return false;
}

static void settle(Search *search, guint goal, guint32 source) {
  search->answers[goal].finding = FINDING_FOUND;
  search->answers[goal].states = store_count(search->store);
  search->is_settled[goal] = true;
  search->sources[goal] = source;
  search->open_goals--;
}

/* ---- Storing successors ---- */

static bool goes_on(const Search *search) {
  return !search->pacer.stopped && search->end == SEARCH_OVER && !search->is_abandoned &&
         (search->open_goals > 0 || search->options->is_exhaustive);
}

/* Local states repeat more as a search goes on, so small tables are given credit. */
static bool tables_pay(const Search *search, guint64 bytes) {
  enum { CREDITED_BYTES = 16 * MEGABYTE, CREDIT = 5 };
  const guint64 plain = (guint64)search->plain_bytes * store_count(search->store);
  return bytes < MEGABYTE || bytes < plain * (bytes < CREDITED_BYTES ? CREDIT : 1);
}

static void check_memory(Search *search) {
  enum { WEIGHING_INTERVAL = 500 };
  const gint64 now = search->pacer.last_look;
  if (now < search->next_weighing)
    return;
  search->next_weighing = now + WEIGHING_INTERVAL;
  const Budget *budget = &search->options->budget;
  const Space *space = search->space;
  const guint64 tabled = (space->tables ? tables_bytes(space->tables) : 0) +
                         (space->symmetry ? symmetry_bytes(space->symmetry) : 0);
  const guint64 megabytes =
      (store_bytes(search->store) + tabled + (search->graph ? graph_bytes(search->graph) : 0)) /
      MEGABYTE;
  if ((budget->memory_mb != 0 && megabytes >= budget->memory_mb) ||
      (search->graph && graph_is_full(search->graph)))
    search->pacer.stopped = "the memory limit was reached";
  else if (!space->symmetry && !tables_pay(search, tabled))
    search->end = SEARCH_TABLES_DO_NOT_PAY;
  if (now < search->next_report)
    return;
  search->next_report = now + G_USEC_PER_SEC / 5;
  budget_report(budget,
                (Progress){"explore", store_count(search->store), search->depth, megabytes});
}

static void note_edge(Search *search, guint32 target, bool is_recurrent) {
  if (target == NO_STATE)
    search->pacer.stopped = "memory ran out";
  else if (search->graph && search->current != NO_STATE)
    graph_add_edge(search->graph, target, is_recurrent);
}

static Witness last_steps(const Search *search, const Successor *successor) {
  Witness witness = {.loop = NO_LOOP};
  set_gather(search->arena, &witness.actions, successor->actions);
  return witness;
}

static void note_full_queue(Search *search, const Successor *successor) {
  const EngineOptions *options = search->options;
  search->inquiry->has_held_back = true;
  if (options->bulletin)
    g_atomic_int_set(&options->bulletin->meets_full_queue, true);
  if (options->grace_end != 0 || options->bulletin) {
    search->filling = last_steps(search, successor);
    search->filling_source = search->current;
  }
}

static void heed_full_queue(Search *search) {
  const EngineOptions *options = search->options;
  search->is_abandoned = search->inquiry->has_held_back && options->ends_when_held_back &&
                         search->pacer.last_look >= options->grace_end;
}

static bool on_successor(const Successor *successor, void *data) {
  Search *search = data;
  Inquiry *inquiry = search->inquiry;
  bool is_new = false;
  search->successors++;
  if (successor->outcome == OUTCOME_HELD_BACK && !inquiry->has_held_back)
    note_full_queue(search, successor);
  FOR_EACH (guint mark, successor->marks) {
    inquiry->unreached -= mark != MARK_DISCARD && !inquiry->reached[mark];
    inquiry->reached[mark] = true;
  }
  if (successor->state)
    note_edge(search, store_add(search->store, successor->state, search->current, &is_new),
              successor->is_recurrent);
  for (guint i = 0; i < search->query->goals.len; i++) {
    Answer *answer = &search->answers[i];
    const Goal *goal = &search->query->goals.items[i];
    if (answer->finding == FINDING_FOUND ||
        !(step_meets(inquiry, goal, successor) ||
          (is_new && state_meets(search->product, goal, successor->state))))
      continue;
    settle(search, i, search->current);
    answer->witness = last_steps(search, successor);
  }
  heed_full_queue(search);
  check_memory(search);
  /* The limit is heeded before the next state is expanded, but one may have very many successors.
   */
  const guint64 max_states = search->options->max_states;
  return goes_on(search) &&
         !(is_new && max_states != 0 && store_count(search->store) > max_states + MOST_OVERSHOOT);
}

static void take_report(Search *search, const Report *report) {
  search->successors += report->count;
  for (guint i = 0; i < report->count; i++) {
    const Sighting *sighting = &report->sightings[i];
    const Packed packed = {report->words + (gsize)i * report->words_each, report->words_each,
                           sighting->hash};
    note_edge(search,
              sighting->number != NO_STATE
                  ? sighting->number
                  : store_add_packed(search->store, packed, search->current),
              sighting->is_recurrent);
  }
  heed_full_queue(search);
  check_memory(search);
}

/* ---- Witnesses: only states are stored, so the steps between them are found again ---- */

typedef struct {
  Search *search;
  guint32 target;
  bool must_recur;
  IndexList *actions;
} Retrace;

static bool on_retraced(const Successor *successor, void *data) {
  const Retrace *retrace = data;
  if (!successor->state || (retrace->must_recur && !successor->is_recurrent) ||
      store_find(retrace->search->store, successor->state) != retrace->target)
    return true;
  FOR_EACH (guint action, successor->actions) {
    LIST_PUSH(retrace->search->arena, *retrace->actions, action);
  }
  return false;
}

static void retrace_edge(Search *search, guint32 source, guint32 target, bool must_recur,
                         IndexList *actions) {
  g_autofree gint32 *state = g_new(gint32, product_width(search->product) + 1);
  if (source != NO_STATE)
    store_get(search->store, source, state);
  Retrace retrace = {search, target, must_recur, actions};
  product_expand(search->product, source != NO_STATE ? state : NULL, true, on_retraced, &retrace);
  if (search->space->symmetry)
    LIST_PUSH(search->arena, *actions, SORTED);
}

static void prepend_path(Search *search, guint32 last, Witness *witness) {
  g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint32 number = last; number != NO_STATE; number = store_parent(search->store, number))
    g_array_append_val(path, number);
  IndexList actions = {0};
  for (guint i = path->len; i-- > 0 && !search->pacer.stopped;) {
    const guint32 number = g_array_index(path, guint32, i);
    retrace_edge(search, store_parent(search->store, number), number, false, &actions);
  }
  if (witness->loop != NO_LOOP)
    witness->loop = actions.len;
  FOR_EACH (guint action, witness->actions) {
    LIST_PUSH(search->arena, actions, action);
  }
  witness->actions = actions;
  const Space *space = search->space;
  if (space->symmetry && !search->pacer.stopped)
    lift_witness(search->arena, space->tables, space->symmetry, witness, &search->pacer);
}

static void look_for_cycle(Search *search) {
  g_autoptr(GArray) cycle = search->graph ? graph_find_cycle(search->graph, &search->pacer) : NULL;
  for (guint i = 0; cycle && i < search->query->goals.len; i++) {
    Answer *answer = &search->answers[i];
    if (search->query->goals.items[i].kind != GOAL_ACCEPT || answer->finding == FINDING_FOUND)
      continue;
    Witness lasso = {.loop = 0};
    for (guint j = 0; j + 1 < cycle->len && !search->pacer.stopped; j++)
      retrace_edge(search, g_array_index(cycle, guint32, j), g_array_index(cycle, guint32, j + 1),
                   j == 0, &lasso.actions);
    if (search->pacer.stopped)
      return;
    settle(search, i, g_array_index(cycle, guint32, 0));
    answer->witness = lasso;
  }
}

/* ---- The search ---- */

static void expand(Search *search, const gint32 *state) {
  if (!product_expand(search->product, state, true, on_successor, search) && !search->pacer.stopped)
    search->end = SEARCH_NOT_SYMMETRIC;
}

static void check_size(Search *search, Scouts *scouts) {
  SearchPlan *plan = &search->plan;
  const guint64 max_states = search->options->max_states;
  const bool is_at_limit = max_states != 0 && store_count(search->store) > max_states;
  if (plan->on_large && (is_at_limit || store_count(search->store) > LARGE_SEARCH)) {
    scouts_halt(scouts);
    search->end = plan->on_large(plan->data) ? SEARCH_NOT_SMALL : SEARCH_OVER;
    plan->on_large = NULL;
  }
  if (is_at_limit && search->end == SEARCH_OVER)
    search->pacer.stopped = "the limit on states was reached";
  else if (plan->most_work != 0 &&
           search->successors * product_width(search->product) > plan->most_work)
    search->end = SEARCH_NOT_SMALL;
}

static void run_search(Search *search) {
  g_autofree gint32 *state = g_new(gint32, product_width(search->product) + 1);
  g_autoptr(Scouts) scouts =
      scouts_new(search->space, search->store, search->options,
                 (Briefing){search->inquiry->reached, minds_step, minds_state, search->inquiry,
                            search->graph != NULL});
  search->current = NO_STATE;
  expand(search, NULL);
  guint32 level_end = 0;
  /* Searching for a cycle whenever the graph has doubled costs no more than twice in all. */
  guint64 next_cycle_search = FIRST_CYCLE_SEARCH;
  for (guint32 number = 0; number < store_count(search->store) && goes_on(search); number++) {
    check_size(search, scouts);
    if (search->end != SEARCH_OVER || pacer_must_stop(&search->pacer))
      break;
    if (number == level_end) {
      search->depth++;
      level_end = store_count(search->store);
    }
    search->current = number;
    Report report;
    if (search->plan.most_work == 0 && scouts_report(scouts, number, &report)) {
      take_report(search, &report);
    } else {
      store_get(search->store, number, state);
      expand(search, state);
    }
    if (search->graph)
      graph_close_node(search->graph);
    if (number == next_cycle_search) {
      scouts_halt(scouts);
      look_for_cycle(search);
      next_cycle_search *= 2;
    }
  }
}

/* What the search has met is worth a moment more than its budget. */
static void give_answers(Search *search) {
  const bool has_held_back = search->inquiry->has_held_back;
  const char *stopped = search->is_abandoned ? ABANDONED_REASON : search->pacer.stopped;
  if (stopped || (search->open_goals == 0 && !search->options->is_exhaustive))
    search->end = SEARCH_OVER;
  const Budget overtime = budget_with_overtime(&search->options->budget);
  search->pacer = (Pacer){.budget = &overtime};
  if (search->open_goals > 0 && search->end == SEARCH_OVER && !search->is_abandoned)
    look_for_cycle(search);
  stopped = stopped ? stopped : search->pacer.stopped;
  stopped = search->end == SEARCH_OVER ? stopped : "the search was cut short";
  for (guint i = 0; i < search->query->goals.len; i++) {
    Answer *answer = &search->answers[i];
    const bool is_coverage = search->query->goals.items[i].kind == GOAL_COVERAGE;
    answer->held_back = has_held_back ? FINDING_FOUND : FINDING_ABSENT;
    if (answer->finding != FINDING_FOUND || is_coverage)
      answer->states = store_count(search->store);
    if (answer->finding != FINDING_FOUND) {
      answer->finding = stopped ? FINDING_UNKNOWN : FINDING_ABSENT;
      answer->reason = stopped;
      answer->is_abandoned = search->is_abandoned;
    } else if (search->is_settled[i]) {
      if (!is_coverage)
        prepend_path(search, search->sources[i], &answer->witness);
      answer->reason = is_coverage ? NULL : search->pacer.stopped;
      answer->finding = answer->reason ? FINDING_UNKNOWN : FINDING_FOUND;
    }
  }
  if (search->filling.actions.len > 0) {
    prepend_path(search, search->filling_source, &search->filling);
    search->inquiry->filling = search->pacer.stopped ? (Witness){0} : search->filling;
  }
  for (guint i = 0; i < search->query->goals.len; i++)
    search->answers[i].filling = search->inquiry->filling;
  search->pacer.budget = NULL;
}

static bool may_accept_for_ever(const Query *query) {
  bool asks = false;
  FOR_EACH (Goal goal, query->goals) {
    asks |= goal.kind == GOAL_ACCEPT;
  }
  return asks && observer_recurs(query->observer);
}

Inquiry inquiry_begin(Arena *arena, const Query *query, const EngineOptions *options,
                      Answer *answers) {
  const guint marks = MAX(query->system->mark_names.len, (guint)MARK_FIRST_COVERAGE);
  const Inquiry inquiry = {.arena = arena,
                           .query = query,
                           .options = options,
                           .answers = answers,
                           .reached = ARENA_ARRAY(arena, bool, marks),
                           .unreached = marks - MARK_FIRST_COVERAGE};
  for (guint i = 0; i < query->goals.len; i++)
    answers[i] = (Answer){.engine = "explore", .witness.loop = NO_LOOP, .reached = inquiry.reached};
  return inquiry;
}

Query inquiry_open_goals(Arena *arena, const Inquiry *inquiry, const Query *query) {
  Query open = {.system = query->system, .observer = query->observer};
  for (guint i = 0; i < query->goals.len; i++) {
    if (inquiry->answers[i].finding != FINDING_FOUND)
      LIST_PUSH(arena, open.goals, query->goals.items[i]);
  }
  return open;
}

SearchEnd search_space(Inquiry *inquiry, const Space *space, SearchPlan plan) {
  const Query *query = space->query;
  Search search;
  g_autoptr(Product) product = product_new(space, &search.pacer);
  g_autoptr(Store) store = product_new_store(product);
  g_autoptr(Graph) graph = may_accept_for_ever(query) ? graph_new() : NULL;
  search = (Search){.pacer.budget = &inquiry->options->budget,
                    .inquiry = inquiry,
                    .space = space,
                    .plan = plan,
                    .arena = inquiry->arena,
                    .query = query,
                    .options = inquiry->options,
                    .answers = inquiry->answers,
                    .product = product,
                    .store = store,
                    .graph = graph,
                    .is_settled = ARENA_ARRAY(inquiry->arena, bool, query->goals.len),
                    .sources = ARENA_ARRAY(inquiry->arena, guint32, query->goals.len),
                    .plain_bytes = space->tables ? product_plain_bytes(product) : 0};
  for (guint i = 0; i < query->goals.len; i++)
    search.open_goals += inquiry->answers[i].finding != FINDING_FOUND;
  run_search(&search);
  give_answers(&search);
  return search.end;
}
