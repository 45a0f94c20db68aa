#include "src/explain/doubts/time.h"

#include <string.h>

enum { LONGEST_RUN = 2000 };

static Place place_of_step(const RunStep *step) {
  const Origin *origin = step->origin;
  if (origin->transitions.len > 0)
    return origin->transitions.items[0]->place;
  return origin->vertex ? origin->vertex->place : origin->object->place;
}

void doubt_timelock(Allowance *allowance) {
  const Run *run = NULL;
  if (seek_run(allowance, (SideCheck){.kind = CHECK_TIMELOCK}, &run) != FINDING_FOUND ||
      run->steps.len == 0)
    return;
  const RunStep *last = &LIST_LAST(run->steps);
  raise_doubt(allowance->inquiry, DOUBT_TIMELOCK, place_of_step(last), run,
              "time can stop at %s, where steps follow each other without end, so what would "
              "happen later is not checked; let one of those steps wait for a timeout, and add "
              "--check timelock",
              run_spell_time(allowance->inquiry->arena, run, last->time));
}

/* ---- Runs that the durations rule out ---- */

static const UmlTrigger *timer_in(const RunObject *object) {
  FOR_EACH (const UmlVertex *state, object->active) {
    FOR_EACH (const UmlTransition *transition, state->outgoing) {
      FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
        if (trigger->has_interval)
          return trigger;
      }
    }
  }
  return NULL;
}

/* Its last timeout, or else one that its loop keeps waiting. Any other run can happen at the
 * start. */
static const UmlTrigger *timer_at_stake(const Run *run) {
  for (guint i = run->steps.len; i-- > 0;) {
    const UmlTrigger *trigger = run->steps.items[i].origin->trigger;
    if (trigger && trigger->has_interval)
      return trigger;
  }
  const RunConfiguration last = run_final_configuration(run);
  const UmlTrigger *waiting = NULL;
  for (guint i = 0; run->loop != NO_LOOP && !waiting && i < last.len; i++)
    waiting = timer_in(last.items[i]);
  return waiting;
}

static bool is_same_step(const Origin *a, const Origin *b) {
  const guint count = a->transitions.len;
  return a->kind == b->kind && a->object == b->object && a->vertex == b->vertex &&
         a->trigger == b->trigger && count == b->transitions.len &&
         (count == 0 ||
          memcmp(a->transitions.items, b->transitions.items, count * sizeof(gpointer)) == 0);
}

/* Lets a timed system take only the steps of `run`, in their order, and lose timeouts between them.
 * Returns that it has come to the last. */
static const Expr *confine_to(System *system, const Run *run) {
  ExprPool *pool = system->pool;
  gint32 count = 0;
  while ((guint)count < run->steps.len && run->steps.items[count].origin->kind != STEP_STAY)
    count++;
  const guint position = system_add_variable(
      system, (Variable){.name = "position", .process = NO_PROCESS, .range = {0, count}});
  const Stmt *advance =
      stmt_assign(pool, position,
                  expr_binary(pool, OP_ADD, expr_variable(pool, position), expr_constant(pool, 1)));
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    const StepKind kind = action->origin->kind;
    if (kind == STEP_LOSE || kind == STEP_OVERDUE || kind == STEP_WAIT)
      continue;
    ExprList turns = {0};
    for (gint32 turn = 0; turn < count; turn++) {
      if (is_same_step(action->origin, run->steps.items[turn].origin))
        LIST_PUSH(system->arena, turns, expr_holds(pool, position, turn));
    }
    action->guard = expr_and(pool, expr_any(pool, turns), action->guard);
    /* The last step may fail. */
    action->body = stmt_then(
        pool, stmt_if(pool, expr_holds(pool, position, count - 1), NULL, action->body), advance);
  }
  return expr_holds(pool, position, count);
}

/* Unless `is_strict`, an object may take its time over any step, so that a run is not ruled out
 * merely by the order of steps that have nothing to do with each other. */
static bool is_ruled_out(Allowance *allowance, const Run *run, bool is_strict) {
  g_autoptr(Arena) arena = arena_new();
  const Design *design =
      run->steps.len <= LONGEST_RUN ? probe_design(arena, &allowance->inquiry->probe) : NULL;
  if (!design)
    return false;
  System *system = design->system;
  if (!is_strict)
    system->actions.items[system->wait].guard = expr_constant(system->pool, 1);
  const Goal goal = {.kind = GOAL_STATE, .condition = confine_to(system, run)};
  const Query query = query_for(arena, &(Query){.system = system}, goal);
  return seek_goal(allowance, arena, &query, G_MAXUINT64).finding == FINDING_ABSENT;
}

static Verdict opposite_of(Verdict verdict) {
  return verdict == VERDICT_SATISFIABLE ? VERDICT_UNSATISFIABLE
         : verdict == VERDICT_HOLDS     ? VERDICT_VIOLATED
                                        : VERDICT_HOLDS;
}

void doubt_ruled_out(Allowance *allowance) {
  Inquiry timed = *allowance->inquiry;
  const Result *result = timed.check.result;
  const UmlTrigger *timer = timer_at_stake(result->run);
  if (!timer || timed.probe.model->timing == UML_UNTIMED)
    return;
  timed.probe.is_timed = true;
  const SideCheck check = {.kind = result->kind,
                           .property = timed.check.property,
                           .scenario = result->scenario,
                           .matching = timed.check.matching,
                           .is_fair = timed.options->is_fair};
  const Finding finding = seek_run(&(Allowance){&timed, allowance->states}, check, NULL);
  /* A pass that some timed run bears out is sound, whichever run is shown. */
  if (finding == FINDING_FOUND && result->passed)
    return;
  if (finding != FINDING_ABSENT &&
      !is_ruled_out(&(Allowance){&timed, allowance->states}, result->run,
                    finding == FINDING_UNKNOWN && !result->passed))
    return;
  const char *verdict =
      finding == FINDING_UNKNOWN
          ? "a brief search with --timed finds no verdict"
          : arena_printf(timed.arena, "with --timed the verdict is %s`%s`",
                         finding == FINDING_FOUND ? "still " : "",
                         verdict_name(finding == FINDING_FOUND ? result->verdict
                                                               : opposite_of(result->verdict)));
  raise_doubt(&timed, DOUBT_RULED_OUT, timer->place, NULL,
              "the drawn durations rule this run out, and %s; write {timed} in a note if they "
              "count, or {untimed} if they only mean \"some time\"",
              verdict);
}
