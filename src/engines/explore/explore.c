/* A search begins on the interpreter, which costs nothing to set up. One that is not small begins
 * again on local tables, and goes back if they do not pay. */
#include "src/engines/explore/explore.h"

#include "src/engines/explore/search.h"

enum { SMALL_WORK = 1 << 18 };

static Inquiry begin_inquiry(Arena *arena, const Query *query, const EngineOptions *options,
                             Answer *answers) {
  const guint marks = MAX(query->system->mark_names.len, (guint)MARK_FIRST_COVERAGE);
  const Inquiry inquiry = {.arena = arena,
                           .options = options,
                           .answers = answers,
                           .reached = ARENA_ARRAY(arena, bool, marks),
                           .unreached = marks - MARK_FIRST_COVERAGE};
  for (guint i = 0; i < query->goals.len; i++)
    answers[i] = (Answer){.engine = "explore", .witness.loop = NO_LOOP, .reached = inquiry.reached};
  return inquiry;
}

static SearchEnd search_tables(Inquiry *inquiry, const Query *query) {
  g_autoptr(Arena) arena = arena_new();
  const Space space = {query, .tables = tables_new(arena, query->system, query->observer)};
  return search_space(inquiry, &space, (SearchPlan){0});
}

void explore_along(Arena *arena, const Query *query, const Witness *guide,
                   const EngineOptions *options, Answer *answers) {
  Inquiry inquiry = begin_inquiry(arena, query, options, answers);
  search_space(&inquiry, &(Space){query, .guide = guide}, (SearchPlan){0});
}

bool explore_solve(Arena *arena, const Query *query, const EngineOptions *options, Answer *answers,
                   GError **error) {
  (void)error;
  Inquiry inquiry = begin_inquiry(arena, query, options, answers);
  const Space plain = {.query = query};
  if (search_space(&inquiry, &plain, (SearchPlan){.most_work = SMALL_WORK}) != SEARCH_OVER &&
      search_tables(&inquiry, query) != SEARCH_OVER)
    search_space(&inquiry, &plain, (SearchPlan){0});
  return true;
}
