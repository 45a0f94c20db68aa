#include "src/engines/explore/explore.h"

#include "src/engines/explore/graph.h"
#include "src/engines/explore/product.h"

enum { FIRST_CYCLE_SEARCH = 64, MEGABYTE = 1024 * 1024 };

typedef struct {
  Arena *arena;
  const Query *query;
  const EngineOptions *options;
  Answer *answers;
  guint open_goals;
  Product *product;
  Store *store;
  Graph *graph;     /* NULL unless an infinite run may be accepted */
  guint32 current;  /* the state being expanded; NO_STATE for the start */
  guint32 *sources; /* by goal: the state from which its witness's last steps were taken */
  bool *reached;
  guint unreached;
  bool has_held_back;
  Pacer pacer;
  gint64 last_weighed; /* the pacer's look at which the memory was last counted */
  guint64 depth;
  gint64 next_report;
} Search;

/* ---- Goals ---- */

static bool reaches_discard(const Successor *successor) {
  FOR_EACH (guint mark, successor->marks) {
    if (mark == MARK_DISCARD)
      return true;
  }
  return false;
}

static bool meets(Search *search, const Goal *goal, const Successor *successor, bool is_new) {
  const Observer *observer = search->query->observer;
  switch (goal->kind) {
  case GOAL_STATE:
    return is_new && product_holds(search->product, goal->condition, successor->state);
  case GOAL_FAILURE:
    return successor->outcome == OUTCOME_FAILED && successor->failure->failure == goal->failure;
  case GOAL_HELD_BACK: return successor->outcome == OUTCOME_HELD_BACK;
  case GOAL_DISCARD: return reaches_discard(successor);
  case GOAL_COVERAGE: return search->unreached == 0;
  case GOAL_ACCEPT:
    return is_new &&
           observer->states.items[successor->state[observer->state_variable]].is_accepting;
  }
  g_assert_not_reached();
}

static void settle(Search *search, guint goal, guint32 source) {
  search->answers[goal].finding = FINDING_FOUND;
  search->answers[goal].states = store_count(search->store);
  search->sources[goal] = source;
  search->open_goals--;
}

static bool goes_on(const Search *search) {
  return !search->pacer.stopped && (search->open_goals > 0 || search->options->is_exhaustive);
}

static void check_memory(Search *search) {
  const Budget *budget = &search->options->budget;
  const guint64 megabytes =
      (store_bytes(search->store) + (search->graph ? graph_bytes(search->graph) : 0)) / MEGABYTE;
  if ((budget->memory_mb != 0 && megabytes >= budget->memory_mb) ||
      (search->graph && graph_is_full(search->graph)))
    search->pacer.stopped = "the memory limit was reached";
  const gint64 now = search->last_weighed = search->pacer.last_look;
  if (now < search->next_report)
    return;
  search->next_report = now + G_USEC_PER_SEC / 5;
  budget_report(budget,
                (Progress){"explore", store_count(search->store), search->depth, megabytes});
}

static bool on_successor(const Successor *successor, void *data) {
  Search *search = data;
  bool is_new = false;
  search->has_held_back |= successor->outcome == OUTCOME_HELD_BACK;
  FOR_EACH (guint mark, successor->marks) {
    search->unreached -= mark != MARK_DISCARD && !search->reached[mark];
    search->reached[mark] = true;
  }
  if (successor->state) {
    const guint32 number = store_add(search->store, successor->state, search->current, &is_new);
    if (number == NO_STATE)
      search->pacer.stopped = "memory ran out";
    else if (search->graph && search->current != NO_STATE)
      graph_add_edge(search->graph, number, successor->is_recurrent);
  }
  for (guint i = 0; i < search->query->goals.len; i++) {
    Answer *answer = &search->answers[i];
    if (answer->finding == FINDING_FOUND ||
        !meets(search, &search->query->goals.items[i], successor, is_new))
      continue;
    settle(search, i, search->current);
    FOR_EACH (guint action, successor->actions) {
      LIST_PUSH(search->arena, answer->witness.actions, action);
    }
  }
  if (search->has_held_back && search->options->ends_when_held_back)
    search->open_goals = 0;
  if (search->last_weighed != search->pacer.last_look)
    check_memory(search);
  return goes_on(search);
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
  g_autofree gint32 *state = g_new(gint32, product_width(search->product));
  if (source != NO_STATE)
    store_get(search->store, source, state);
  Retrace retrace = {search, target, must_recur, actions};
  product_expand(search->product, source != NO_STATE ? state : NULL, on_retraced, &retrace);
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

static void run_search(Search *search) {
  g_autofree gint32 *state = g_new(gint32, product_width(search->product));
  const guint64 max_states = search->options->max_states;
  search->current = NO_STATE;
  product_expand(search->product, NULL, on_successor, search);
  guint32 level_end = 0;
  /* Searching for a cycle whenever the graph has doubled costs no more than twice in all. */
  guint64 next_cycle_search = FIRST_CYCLE_SEARCH;
  for (guint32 number = 0; number < store_count(search->store) && goes_on(search); number++) {
    if (max_states != 0 && store_count(search->store) > max_states)
      search->pacer.stopped = "the limit on states was reached";
    if (pacer_must_stop(&search->pacer))
      break;
    if (number == level_end) {
      search->depth++;
      level_end = store_count(search->store);
    }
    search->current = number;
    store_get(search->store, number, state);
    product_expand(search->product, state, on_successor, search);
    if (search->graph)
      graph_close_node(search->graph);
    if (number == next_cycle_search) {
      look_for_cycle(search);
      next_cycle_search *= 2;
    }
  }
}

/* What the search has met is worth a moment more than its budget. */
static void give_answers(Search *search) {
  const bool is_abandoned = search->has_held_back && search->options->ends_when_held_back;
  const char *stopped = is_abandoned ? "a step was held back" : search->pacer.stopped;
  const Budget overtime = budget_with_overtime(&search->options->budget);
  search->pacer = (Pacer){.budget = &overtime};
  if (search->open_goals > 0)
    look_for_cycle(search);
  stopped = stopped ? stopped : search->pacer.stopped;
  for (guint i = 0; i < search->query->goals.len; i++) {
    Answer *answer = &search->answers[i];
    const bool is_coverage = search->query->goals.items[i].kind == GOAL_COVERAGE;
    answer->held_back = search->has_held_back ? FINDING_FOUND : FINDING_ABSENT;
    if (answer->finding != FINDING_FOUND || is_coverage)
      answer->states = store_count(search->store);
    if (answer->finding != FINDING_FOUND) {
      answer->finding = stopped ? FINDING_UNKNOWN : FINDING_ABSENT;
      answer->reason = stopped;
    } else if (!is_coverage) {
      prepend_path(search, search->sources[i], &answer->witness);
      answer->finding = search->pacer.stopped ? FINDING_UNKNOWN : FINDING_FOUND;
      answer->reason = search->pacer.stopped;
    }
  }
  search->pacer.budget = NULL;
}

static bool may_accept_for_ever(const Query *query) {
  bool asks = false;
  FOR_EACH (Goal goal, query->goals) {
    asks |= goal.kind == GOAL_ACCEPT;
  }
  for (guint i = 0; asks && i < query->observer->states.len; i++) {
    if (query->observer->states.items[i].is_recurrent)
      return true;
  }
  return false;
}

void explore_along(Arena *arena, const Query *query, const Witness *guide,
                   const EngineOptions *options, Answer *answers) {
  Search search;
  g_autoptr(Product) product = product_new(query, guide, &search.pacer);
  g_autoptr(Store) store = product_new_store(product);
  g_autoptr(Graph) graph = may_accept_for_ever(query) ? graph_new() : NULL;
  const guint marks = MAX(query->system->mark_names.len, (guint)MARK_FIRST_COVERAGE);
  search = (Search){.pacer.budget = &options->budget,
                    .arena = arena,
                    .query = query,
                    .options = options,
                    .answers = answers,
                    .open_goals = query->goals.len,
                    .product = product,
                    .store = store,
                    .graph = graph,
                    .sources = ARENA_ARRAY(arena, guint32, query->goals.len),
                    .reached = ARENA_ARRAY(arena, bool, marks),
                    .unreached = marks - MARK_FIRST_COVERAGE};
  for (guint i = 0; i < query->goals.len; i++)
    answers[i] = (Answer){.engine = "explore", .witness.loop = NO_LOOP, .reached = search.reached};
  run_search(&search);
  give_answers(&search);
}

bool explore_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                   GError **error) {
  (void)error;
  explore_along(arena, query, NULL, options, answers);
  return true;
}
