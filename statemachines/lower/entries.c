#include "statemachines/lower/entries.h"

#include "statemachines/lower/behaviors.h"
#include "statemachines/lower/timers.h"

const Stmt *activate_vertex(Builder *builder, const UmlVertex *vertex, const Stmt *rest) {
  const Design *design = builder->design;
  const VertexFacts *facts = vertex_facts(builder->chart, vertex);
  const RegionLayout *region = &builder->layout->regions[vertex->region->index];
  const Stmt *activate = layout_set(design, region->active, facts->value);
  if (!is_state(vertex))
    return stmt_then(builder->pool, activate, rest);
  if (vertex->activity.stmt)
    rest =
        STATEMENTS(builder, layout_set(design, region->doing, 1), builder_note_work(builder), rest);
  /* UML 2.5.1, 14.2.3.4.5: a region that has reached its final state has no history. */
  const gint32 remembered = vertex->kind == UML_FINAL ? 0 : facts->value;
  const Stmt *remember = stmt_then(builder->pool, layout_set(design, region->history, remembered),
                                   layout_set(design, region->latest, remembered));
  return STATEMENTS(builder, activate, remember, start_timers(builder, vertex),
                    builder_mark(builder, facts->mark),
                    lower_behavior(builder, &vertex->entry, "entry", vertex->label, rest));
}

const Stmt *enter_vertex(Builder *builder, const UmlVertex *vertex, guint thread,
                         const Stmt *rest) {
  const Stmt *code = activate_vertex(builder, vertex, rest);
  if (!vertex->entry.stmt)
    return code;
  return take_turns(builder, thread != NO_VARIABLE ? thread : turn_thread(builder, vertex->region),
                    code);
}

static const Stmt *forget_latest(const Builder *builder, const UmlRegion *region) {
  return layout_set(builder->design, builder->layout->regions[region->index].latest, 0);
}

const Stmt *forget_inside(const Builder *builder, const UmlVertex *state) {
  const UmlRegionList regions = regions_of(builder->chart->machine, state);
  StmtList all = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    LIST_PUSH(builder->arena, all, forget_latest(builder, region));
  }
  return stmt_sequence(builder->pool, all);
}

static const Stmt *open_region(Builder *builder, const UmlRegion *region) {
  return stmt_then(builder->pool, forget_latest(builder, region),
                   region->initial ? activate_vertex(builder, region->initial, NULL) : NULL);
}

const Stmt *restart_region(Builder *builder, const UmlRegion *region) {
  return stmt_then(builder->pool, open_region(builder, region), builder_note_work(builder));
}

static bool is_broken_into(const UmlRegion *region, RouteList routes) {
  FOR_EACH (const Route *route, routes) {
    if (region_holds(region, route->segment->target))
      return true;
  }
  return false;
}

const Stmt *enter_by_default(Builder *builder, const UmlVertex *state, RouteList routes) {
  const UmlRegionList regions = regions_of(builder->chart->machine, state);
  StmtList all = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    if (is_broken_into(region, routes))
      LIST_PUSH(builder->arena, all,
                stmt_set(builder->pool, builder->layout->regions[region->index].active, 0));
  }
  if (all.len == regions.len)
    return forget_inside(builder, state);
  const Stmt *open = builder_recall(builder, MEMO_DEFAULT_ENTRY, state);
  if (!open) {
    StmtList each = {0};
    FOR_EACH (const UmlRegion *region, regions) {
      LIST_PUSH(builder->arena, each, open_region(builder, region));
    }
    open = builder_remember(builder, MEMO_DEFAULT_ENTRY, state,
                            builder_block(builder, "enter regions of",
                                          state ? state->label : "machine",
                                          stmt_sequence(builder->pool, each)));
  }
  return STATEMENTS(builder, open, stmt_sequence(builder->pool, all), builder_note_work(builder));
}

/* ---- History ---- */

static const Stmt *restore_region(Builder *builder, const UmlRegion *region, guint memory,
                                  bool is_deep, const Stmt *fallback);

/* Regions with entry behaviours take turns, if there are several; else that one comes last. */
static const Stmt *restore_regions(Builder *builder, const UmlVertex *state) {
  guint with_entries = 0;
  FOR_EACH (const UmlRegion *region, state->regions) {
    with_entries += region_facts(builder->chart, region)->has_entry;
  }
  StmtList all = {0};
  const Stmt *last = NULL;
  FOR_EACH (const UmlRegion *region, state->regions) {
    const bool has_entry = region_facts(builder->chart, region)->has_entry;
    const bool is_apart = has_entry && with_entries > 1;
    const Stmt *restore =
        restore_region(builder, region, builder->layout->regions[region->index].latest, true,
                       open_region(builder, region));
    if (is_apart)
      restore =
          builder_pause(builder, builder->layout->regions[region->index].thread, NULL, restore);
    if (has_entry && !is_apart)
      last = restore;
    else
      LIST_PUSH(builder->arena, all, restore);
  }
  return STATEMENTS(builder, stmt_sequence(builder->pool, all),
                    state->regions.len > 1 ? builder_note_work(builder) : NULL, last);
}

static const Stmt *restore_region(Builder *builder, const UmlRegion *region, guint memory,
                                  bool is_deep, const Stmt *fallback) {
  StmtCaseList cases = {0};
  LIST_PUSH(builder->arena, cases, ((StmtCase){0, fallback}));
  FOR_EACH (const UmlVertex *state, region->vertices) {
    if (state->kind != UML_STATE)
      continue;
    const Stmt *inside = is_deep ? restore_regions(builder, state)
                                 : enter_by_default(builder, state, (RouteList){0});
    const StmtCase restore = {vertex_facts(builder->chart, state)->value,
                              enter_vertex(builder, state, NO_VARIABLE, inside)};
    LIST_PUSH(builder->arena, cases, restore);
  }
  return stmt_switch(builder->pool, expr_variable(builder->pool, memory), cases);
}

const Stmt *enter_history(Builder *builder, const UmlVertex *history) {
  const bool is_shared = !builder->chart->may_suspend && builder->layout->resume == NO_VARIABLE;
  const Stmt *known = is_shared ? builder_recall(builder, MEMO_DEFAULT_ENTRY, history) : NULL;
  if (known)
    return known;
  const Stmt *fallback = history->outgoing.len > 0 ? activate_vertex(builder, history, NULL)
                                                   : open_region(builder, history->region);
  const Stmt *restore =
      builder_block(builder, "restore", history->label,
                    restore_region(builder, history->region,
                                   builder->layout->regions[history->region->index].history,
                                   history->kind == UML_DEEP_HISTORY, fallback));
  return is_shared ? builder_remember(builder, MEMO_DEFAULT_ENTRY, history, restore) : restore;
}
