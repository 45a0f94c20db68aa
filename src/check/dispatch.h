/* Gives a query to an engine in a form that it can search: a timed one as it is to the zones of the
 * built-in search, and in ticks to any other. */
#ifndef HUGOC_CHECK_DISPATCH_H
#define HUGOC_CHECK_DISPATCH_H

#include "src/engines/choice.h"

/* The built-in search, and the same along one run. */
EngineFunction search_built_in;
void search_along(Arena *arena, const Query *query, const Witness *guide,
                  const EngineOptions *options, Answer *answers);

/* As the function of `engine`. */
bool search_with(Engine engine, Arena *arena, const Query *query, const EngineOptions *options,
                 Answer *answers, GError **error);

/* HUGOC_TICKS=1 is set: the built-in search makes its checks in ticks too, so that tests can
 * compare them with zones. */
bool prefers_ticks(void);

/* The query itself, unless it is timed. Actions keep their numbers. */
Query query_in_ticks(const Query *query);
/* It has a strict bound, so ticks may miss a run. */
bool query_needs_dense_time(const Query *query);

#endif
