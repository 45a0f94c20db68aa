/* Each body is a task that executes its statements until it comes to a shared one, a join point,
 * and waits there. Once all callers have come, the shared statement runs as one task, under the
 * disjunction of their path conditions, and then they go on. This is how the Exit and Enter
 * blocks of the step system become formulas (16) to (19) of Dubrovin and Junttila.
 *
 * Tasks run in waves. All of a wave read the same symbolic state, and are committed to it
 * afterwards, each under its own path condition. The order of the waves decides only the size:
 * of two tasks that can both happen, one waits for the other. */
#include "src/engines/symbolic/encoding/execute.h"

/* A smaller statement is cheaper to repeat, since each copy then reads fewer choices. */
enum { WORTH_SHARING = 12 };

typedef struct {
  const Stmt *stmt;
  const Term *guard;
} Pending;

typedef struct Task Task;
typedef LIST(Task *) TaskList;

struct Task {
  PathCondition path;
  LIST(Pending) pending; /* the last is next */
  guint awaited;         /* tasks that must end before it goes on */
  TaskList callers;
  UpdateList updates;
};

typedef enum { SHARING_UNKNOWN, SHARING_NONE, SHARING_WITHIN } Sharing;

/* Of a statement that is large enough to share. */
typedef struct {
  const Stmt *stmt;
  guint sites;   /* places that call it */
  guint arrived; /* callers so far */
  Sharing sharing;
  TaskList waiting;
} JoinPoint;

typedef struct {
  SymbolicState *state;
  Arena *arena;
  GHashTable *joins;         /* by statement */
  LIST(JoinPoint *) stalled; /* all at which tasks wait, and some at which they did */
  TaskList ready;
  TaskList ended; /* whole bodies, which nothing waits for */
} Scheduler;

/* ---- What is shared ---- */

static void count_site(Scheduler *scheduler, const Stmt *stmt) {
  if (!stmt || stmt->size < WORTH_SHARING)
    return;
  JoinPoint *join = g_hash_table_lookup(scheduler->joins, stmt);
  if (!join) {
    join = ARENA_NEW(scheduler->arena, JoinPoint);
    join->stmt = stmt;
    g_hash_table_insert(scheduler->joins, (gpointer)stmt, join);
    FOR_EACH (const Stmt *part, stmt->body) {
      count_site(scheduler, part);
    }
  }
  join->sites++;
}

static JoinPoint *join_at(const Scheduler *scheduler, const Stmt *stmt) {
  return stmt->size < WORTH_SHARING ? NULL : g_hash_table_lookup(scheduler->joins, stmt);
}

static bool has_shared_part(const Scheduler *scheduler, JoinPoint *join) {
  if (join->sharing == SHARING_UNKNOWN) {
    join->sharing = SHARING_NONE;
    FOR_EACH (const Stmt *part, join->stmt->body) {
      JoinPoint *inner = join_at(scheduler, part);
      if (inner && (inner->sites > 1 || has_shared_part(scheduler, inner)))
        join->sharing = SHARING_WITHIN;
    }
  }
  return join->sharing == SHARING_WITHIN;
}

/* ---- Tasks ---- */

static Task *start_task(Scheduler *scheduler, PathCondition path, TaskList callers) {
  Task *task = ARENA_NEW(scheduler->arena, Task);
  task->path = path;
  task->callers = callers;
  LIST_PUSH(scheduler->arena, scheduler->ready, task);
  return task;
}

static void plan(Scheduler *scheduler, Task *task, const Stmt *stmt, const Term *guard) {
  if (stmt)
    LIST_PUSH(scheduler->arena, task->pending, ((Pending){stmt, guard}));
}

/* Plans the parts of `stmt`, or executes it if it has none. */
static void unfold(Scheduler *scheduler, Task *task, const Stmt *stmt, const Term *guard) {
  SymbolicState *state = scheduler->state;
  Terms *terms = state->terms;
  if (stmt->kind != STMT_IF) {
    for (guint i = stmt->body.len; i-- > 0;)
      plan(scheduler, task, stmt->body.items[i], guard);
    symbolic_execute(state, stmt, task->path, guard);
    return;
  }
  const PathCondition when = {term_and(terms, task->path.exactly, guard), task->path.possibly};
  const Term *test = symbolic_read(state, stmt->value, when);
  const Term *guards[] = {term_and(terms, guard, test),
                          term_and(terms, guard, term_not(terms, test))};
  JoinPoint *join = join_at(scheduler, stmt);
  if (!join || !has_shared_part(scheduler, join)) {
    plan(scheduler, task, stmt->body.items[1], guards[1]);
    plan(scheduler, task, stmt->body.items[0], guards[0]);
    return;
  }
  /* The branches are tasks of their own, so that both can wait at the same statement. */
  TaskList callers = {0};
  LIST_PUSH(scheduler->arena, callers, task);
  for (task->awaited = 0; task->awaited < 2; task->awaited++) {
    const PathCondition path = {term_and(terms, task->path.exactly, guards[task->awaited]),
                                task->path.possibly};
    plan(scheduler, start_task(scheduler, path, callers), stmt->body.items[task->awaited],
         terms->yes);
  }
}

static void run_shared(Scheduler *scheduler, JoinPoint *join) {
  Terms *terms = scheduler->state->terms;
  PathCondition path = {terms->no, terms->no};
  FOR_EACH (const Task *caller, join->waiting) {
    path.exactly = term_or(terms, path.exactly, caller->path.exactly);
    path.possibly = term_or(terms, path.possibly, caller->path.possibly);
  }
  if (join->stmt->kind == STMT_BLOCK)
    term_named(terms, path.exactly, join->stmt->text);
  Task *task = start_task(scheduler, path, join->waiting);
  /* No guard: that marks it as the one call that does not wait. */
  plan(scheduler, task, join->stmt, NULL);
  join->waiting = (TaskList){0};
}

static void wait_at(Scheduler *scheduler, Task *task, JoinPoint *join) {
  task->awaited = 1;
  if (join->waiting.len == 0)
    LIST_PUSH(scheduler->arena, scheduler->stalled, join);
  LIST_PUSH(scheduler->arena, join->waiting, task);
  if (++join->arrived % join->sites == 0)
    run_shared(scheduler, join);
}

static void advance(Scheduler *scheduler, Task *task) {
  while (task->awaited == 0 && task->pending.len > 0) {
    const Pending next = task->pending.items[--task->pending.len];
    JoinPoint *join = join_at(scheduler, next.stmt);
    if (next.guard && join && join->sites > 1)
      wait_at(scheduler, task, join);
    else
      unfold(scheduler, task, next.stmt, next.guard ? next.guard : scheduler->state->terms->yes);
  }
  task->updates = symbolic_take_updates(scheduler->state);
}

static void run_wave(Scheduler *scheduler) {
  const TaskList wave = scheduler->ready;
  scheduler->ready = (TaskList){0};
  FOR_EACH (Task *task, wave) {
    advance(scheduler, task);
  }
  FOR_EACH (Task *task, wave) {
    const bool has_ended = task->awaited == 0;
    if (has_ended && task->callers.len == 0)
      LIST_PUSH(scheduler->arena, scheduler->ended, task);
    else
      symbolic_commit(scheduler->state, task->updates, task->path.exactly);
    for (guint i = 0; has_ended && i < task->callers.len; i++) {
      if (--task->callers.items[i]->awaited == 0)
        LIST_PUSH(scheduler->arena, scheduler->ready, task->callers.items[i]);
    }
  }
}

/* Tasks wait for one another where a body calls a statement twice, or two call
 * the same ones in different orders. Then one statement runs for those that have
 * come, and again later: the newest, since it may contain the others. */
static void break_circular_wait(Scheduler *scheduler) {
  JoinPoint *newest = NULL;
  guint kept = 0;
  FOR_EACH (JoinPoint *join, scheduler->stalled) {
    if (join->waiting.len == 0)
      continue;
    scheduler->stalled.items[kept++] = join;
    if (!newest || join->stmt->id > newest->stmt->id)
      newest = join;
  }
  scheduler->stalled.len = kept;
  if (newest)
    run_shared(scheduler, newest);
}

void execute_alternatives(SymbolicState *state, AlternativeList alternatives) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GHashTable) joins = g_hash_table_new(NULL, NULL);
  Scheduler scheduler = {.state = state, .arena = arena, .joins = joins};
  FOR_EACH (Alternative alternative, alternatives) {
    if (alternative.runs == state->terms->no)
      continue;
    count_site(&scheduler, alternative.body);
    const PathCondition path = {alternative.runs, alternative.runs};
    plan(&scheduler, start_task(&scheduler, path, (TaskList){0}), alternative.body,
         state->terms->yes);
  }
  while (scheduler.ready.len > 0) {
    run_wave(&scheduler);
    if (scheduler.ready.len == 0)
      break_circular_wait(&scheduler);
  }
  FOR_EACH (const Task *task, scheduler.ended) {
    symbolic_commit(state, task->updates, task->path.exactly);
  }
}
