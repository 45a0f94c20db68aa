/* Each body is a task that drafts its statements until it comes to a shared one,
 * and waits there. Once all callers have come, the shared statement runs as one
 * task, on the occasion that any of them does, and then they go on. This is how
 * the Exit and Enter blocks of the step system become formulas (16) to (19) of
 * Dubrovin and Junttila.
 *
 * Tasks run in waves. All of a wave read the same sheet, and are committed to it
 * afterwards, each under its own occasion. The order of the waves decides only
 * the size: of two tasks that can both happen, one waits for the other. */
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
  Occasion path;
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
} Meeting;

typedef struct {
  Sheet *sheet;
  Arena *arena;
  GHashTable *meetings;    /* by statement */
  LIST(Meeting *) stalled; /* all at which tasks wait, and some at which they did */
  TaskList ready;
  TaskList ended; /* whole bodies, which nothing waits for */
} Scheduler;

/* ---- What is shared ---- */

static void count_site(Scheduler *scheduler, const Stmt *stmt) {
  if (!stmt || stmt->size < WORTH_SHARING)
    return;
  Meeting *meeting = g_hash_table_lookup(scheduler->meetings, stmt);
  if (!meeting) {
    meeting = ARENA_NEW(scheduler->arena, Meeting);
    meeting->stmt = stmt;
    g_hash_table_insert(scheduler->meetings, (gpointer)stmt, meeting);
    FOR_EACH (const Stmt *part, stmt->body) {
      count_site(scheduler, part);
    }
  }
  meeting->sites++;
}

static Meeting *meeting_at(const Scheduler *scheduler, const Stmt *stmt) {
  return stmt->size < WORTH_SHARING ? NULL : g_hash_table_lookup(scheduler->meetings, stmt);
}

static bool has_shared_part(const Scheduler *scheduler, Meeting *meeting) {
  if (meeting->sharing == SHARING_UNKNOWN) {
    meeting->sharing = SHARING_NONE;
    FOR_EACH (const Stmt *part, meeting->stmt->body) {
      Meeting *inner = meeting_at(scheduler, part);
      if (inner && (inner->sites > 1 || has_shared_part(scheduler, inner)))
        meeting->sharing = SHARING_WITHIN;
    }
  }
  return meeting->sharing == SHARING_WITHIN;
}

/* ---- Tasks ---- */

static Task *start_task(Scheduler *scheduler, Occasion path, TaskList callers) {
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

/* Plans the parts of `stmt`, or drafts it if it has none. */
static void unfold(Scheduler *scheduler, Task *task, const Stmt *stmt, const Term *guard) {
  Sheet *sheet = scheduler->sheet;
  Terms *terms = sheet->terms;
  if (stmt->kind != STMT_IF) {
    for (guint i = stmt->body.len; i-- > 0;)
      plan(scheduler, task, stmt->body.items[i], guard);
    sheet_draft(sheet, stmt, task->path, guard);
    return;
  }
  const Occasion when = {term_and(terms, task->path.exactly, guard), task->path.possibly};
  const Term *test = sheet_read(sheet, stmt->value, when);
  const Term *guards[] = {term_and(terms, guard, test),
                          term_and(terms, guard, term_not(terms, test))};
  Meeting *meeting = meeting_at(scheduler, stmt);
  if (!meeting || !has_shared_part(scheduler, meeting)) {
    plan(scheduler, task, stmt->body.items[1], guards[1]);
    plan(scheduler, task, stmt->body.items[0], guards[0]);
    return;
  }
  /* The branches are tasks of their own, so that both can wait at the same statement. */
  TaskList callers = {0};
  LIST_PUSH(scheduler->arena, callers, task);
  for (task->awaited = 0; task->awaited < 2; task->awaited++) {
    const Occasion path = {term_and(terms, task->path.exactly, guards[task->awaited]),
                           task->path.possibly};
    plan(scheduler, start_task(scheduler, path, callers), stmt->body.items[task->awaited],
         terms->yes);
  }
}

static void run_shared(Scheduler *scheduler, Meeting *meeting) {
  Terms *terms = scheduler->sheet->terms;
  Occasion path = {terms->no, terms->no};
  FOR_EACH (const Task *caller, meeting->waiting) {
    path.exactly = term_or(terms, path.exactly, caller->path.exactly);
    path.possibly = term_or(terms, path.possibly, caller->path.possibly);
  }
  if (meeting->stmt->kind == STMT_BLOCK)
    term_named(terms, path.exactly, meeting->stmt->text);
  Task *task = start_task(scheduler, path, meeting->waiting);
  /* No guard: that marks it as the one call that does not wait. */
  plan(scheduler, task, meeting->stmt, NULL);
  meeting->waiting = (TaskList){0};
}

static void wait_at(Scheduler *scheduler, Task *task, Meeting *meeting) {
  task->awaited = 1;
  if (meeting->waiting.len == 0)
    LIST_PUSH(scheduler->arena, scheduler->stalled, meeting);
  LIST_PUSH(scheduler->arena, meeting->waiting, task);
  if (++meeting->arrived % meeting->sites == 0)
    run_shared(scheduler, meeting);
}

static void advance(Scheduler *scheduler, Task *task) {
  while (task->awaited == 0 && task->pending.len > 0) {
    const Pending next = task->pending.items[--task->pending.len];
    Meeting *meeting = meeting_at(scheduler, next.stmt);
    if (next.guard && meeting && meeting->sites > 1)
      wait_at(scheduler, task, meeting);
    else
      unfold(scheduler, task, next.stmt, next.guard ? next.guard : scheduler->sheet->terms->yes);
  }
  task->updates = sheet_lift_draft(scheduler->sheet);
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
      sheet_commit(scheduler->sheet, task->updates, task->path.exactly);
    for (guint i = 0; has_ended && i < task->callers.len; i++) {
      if (--task->callers.items[i]->awaited == 0)
        LIST_PUSH(scheduler->arena, scheduler->ready, task->callers.items[i]);
    }
  }
}

/* Tasks wait for one another where a body calls a statement twice, or two call
 * the same ones in different orders. Then one statement runs for those that have
 * come, and again later: the newest, since it may contain the others. */
static void break_stalemate(Scheduler *scheduler) {
  Meeting *newest = NULL;
  guint kept = 0;
  FOR_EACH (Meeting *meeting, scheduler->stalled) {
    if (meeting->waiting.len == 0)
      continue;
    scheduler->stalled.items[kept++] = meeting;
    if (!newest || meeting->stmt->id > newest->stmt->id)
      newest = meeting;
  }
  scheduler->stalled.len = kept;
  if (newest)
    run_shared(scheduler, newest);
}

void execute_alternatives(Sheet *sheet, AlternativeList alternatives) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GHashTable) meetings = g_hash_table_new(NULL, NULL);
  Scheduler scheduler = {.sheet = sheet, .arena = arena, .meetings = meetings};
  FOR_EACH (Alternative alternative, alternatives) {
    if (alternative.runs == sheet->terms->no)
      continue;
    count_site(&scheduler, alternative.body);
    const Occasion path = {alternative.runs, alternative.runs};
    plan(&scheduler, start_task(&scheduler, path, (TaskList){0}), alternative.body,
         sheet->terms->yes);
  }
  while (scheduler.ready.len > 0) {
    run_wave(&scheduler);
    if (scheduler.ready.len == 0)
      break_stalemate(&scheduler);
  }
  FOR_EACH (const Task *task, scheduler.ended) {
    sheet_commit(sheet, task->updates, task->path.exactly);
  }
}
