/* A search begins on the interpreter, which costs nothing to set up. One that is not small begins
 * again on local tables, and goes back if they do not pay. One that is large begins once more if
 * the system seems symmetric, and again whenever some objects turn out to differ. */
#include "src/engines/explore/explore.h"

#include "src/engines/explore/search.h"

enum { SMALL_WORK = 1 << 18, MOST_NARROWINGS = 8 };
/* A proof of symmetry should cost no more than the search that it serves. */
enum { MOST_VIEWS = 1 << 22, LEAST_VIEWS = 1 << 11, VIEWS_PER_STATE = 4 };

typedef struct {
  Inquiry inquiry;
  const Query *query;
  Arena *arena; /* of the rest; NULL until there are tables */
  Tables *tables;
  bool seeks_symmetry;
  Query open;
  Symmetry *symmetry;
} Exploration;

static Tables *tables_of(Exploration *exploration) {
  const Query *query = exploration->query;
  if (!exploration->arena) {
    exploration->arena = arena_new();
    exploration->tables = tables_new(exploration->arena, query->system, query->observer);
  }
  return exploration->tables;
}

static void drop_tables(Exploration *exploration) {
  arena_free(g_steal_pointer(&exploration->arena));
  exploration->tables = NULL;
  exploration->symmetry = NULL;
}

static bool find_symmetry(void *data) {
  Exploration *exploration = data;
  const EngineOptions *options = exploration->inquiry.options;
  const Locals *locals = tables_locals(tables_of(exploration));
  const guint64 most_views = options->max_states != 0 && options->max_states < MOST_VIEWS
                                 ? LEAST_VIEWS + VIEWS_PER_STATE * options->max_states
                                 : MOST_VIEWS;
  exploration->seeks_symmetry = false;
  exploration->open =
      inquiry_open_goals(exploration->arena, &exploration->inquiry, exploration->query);
  exploration->symmetry =
      symmetry_find(exploration->arena, &exploration->open, locals, most_views, &options->budget);
  return exploration->symmetry != NULL;
}

static void tell_race(const Exploration *exploration, bool lacks_tables) {
  Bulletin *bulletin = exploration->inquiry.options->bulletin;
  if (bulletin)
    g_atomic_int_set(&bulletin->lacks_tables, lacks_tables);
}

static SearchEnd search_symmetric(Exploration *exploration) {
  tell_race(exploration, false);
  const Space space = {exploration->query, .tables = exploration->tables,
                       .symmetry = exploration->symmetry};
  for (guint narrowings = 0;; narrowings++) {
    if (search_space(&exploration->inquiry, &space, (SearchPlan){0}) == SEARCH_OVER)
      return SEARCH_OVER;
    if (narrowings == MOST_NARROWINGS ||
        !symmetry_narrow(space.symmetry, &exploration->inquiry.options->budget))
      return SEARCH_NOT_SYMMETRIC;
  }
}

/* Searches without symmetry, and with it as soon as there seems to be some. */
static SearchEnd search_with(Exploration *exploration, Tables *tables, guint64 most_work) {
  const SearchPlan plan = {most_work, exploration->seeks_symmetry ? find_symmetry : NULL,
                           exploration};
  const SearchEnd end =
      search_space(&exploration->inquiry, &(Space){exploration->query, .tables = tables}, plan);
  return end != SEARCH_OVER && exploration->symmetry ? search_symmetric(exploration) : end;
}

void explore_along(Arena *arena, const Query *query, const Witness *guide,
                   const EngineOptions *options, Answer *answers) {
  Inquiry inquiry = inquiry_begin(arena, query, options, answers);
  search_space(&inquiry, &(Space){query, .guide = guide}, (SearchPlan){0});
}

bool explore_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                   GError **error) {
  (void)error;
  Exploration exploration = {.inquiry = inquiry_begin(arena, query, options, answers),
                             .query = query,
                             .seeks_symmetry =
                                 query->system->allows_symmetry && !options->is_exhaustive};
  bool tables_pay = true;
  for (SearchEnd end = search_with(&exploration, NULL, SMALL_WORK); end != SEARCH_OVER;) {
    tables_pay &= end != SEARCH_TABLES_DO_NOT_PAY;
    tell_race(&exploration, !tables_pay);
    if (end != SEARCH_NOT_SMALL)
      drop_tables(&exploration);
    end = search_with(&exploration, tables_pay ? tables_of(&exploration) : NULL, 0);
  }
  drop_tables(&exploration);
  return true;
}
