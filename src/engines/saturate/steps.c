#include "src/engines/saturate/steps.h"

#include <string.h>

/* A run of an action, or of a move of the observer. */
typedef struct {
  guint level, local, number;
  guint script; /* a row of `scripts`: the answers to its first questions about other levels */
} Job;

/* A read of some level whose value steps need. */
typedef struct {
  Formula read;
  IndexList values;
  LIST(Job) jobs; /* whose next question it is */
} Watch;

typedef LIST(Watch *) WatchList;

typedef struct {
  Formula formula;
  guint value;
} Fact;

typedef struct {
  guint64 run;
  guint value;
} Assigned;

struct Steps {
  Room *room;
  Levels *levels;
  Formulas *formulas;
  Relation *relation;
  const Observer *observer;
  guint most;
  bool is_partial;
  Formula between;
  IndexList *moves;   /* by state of the observer */
  WatchList *watches; /* by level */
  Memo *met;          /* the reads that are watched, with their values */
  Rows *scripts;
  LIST(Job) jobs;

  /* The job that is being run */
  Job job;
  guint64 run;
  guint asked;
  bool is_dropped;
  IndexList own; /* its local state */
  LIST(Fact) facts;
  Assigned *assigned; /* by variable, but for those of its level */
  LevelStep step;
};

static void study_observer(Steps *steps) {
  const Observer *observer = steps->observer;
  Formulas *formulas = steps->formulas;
  steps->between = formula_apply(
      formulas, OP_NOT, formula_read(formulas, steps->levels->of_observer, READ_LENGTH), 0);
  steps->moves = ARENA_ARRAY(steps->room->arena, IndexList, observer->states.len);
  for (guint i = 0; i < observer->moves.len; i++)
    LIST_PUSH(steps->room->arena, steps->moves[observer->moves.items[i].from], i);
}

Steps *steps_new(Room *room, Levels *levels, Formulas *formulas, Relation *relation,
                 const Observer *observer, guint most) {
  Arena *arena = room->arena;
  Steps *steps = ARENA_NEW(arena, Steps);
  *steps = (Steps){.room = room,
                   .levels = levels,
                   .formulas = formulas,
                   .relation = relation,
                   .observer = observer,
                   .most = most,
                   .between = FORMULA_TRUE,
                   .watches = ARENA_ARRAY(arena, WatchList, levels->top + 1),
                   .met = memo_new(room),
                   .scripts = rows_new(room),
                   .assigned = ARENA_ARRAY(arena, Assigned, levels->system->variables.len)};
  rows_number(steps->scripts, (Row){0});
  if (observer)
    study_observer(steps);
  return steps;
}

bool steps_are_partial(const Steps *steps) { return steps->is_partial; }
Formula steps_between(const Steps *steps) { return steps->between; }

/* ---- Questions about other levels ---- */

static void schedule(Steps *steps, Job job, guint answer) {
  const Row script = rows_get(steps->scripts, job.script);
  g_autofree guint *longer = g_new(guint, script.len + 1);
  memcpy(longer, script.items, script.len * sizeof(guint));
  longer[script.len] = answer;
  job.script = rows_number(steps->scripts, (Row){longer, script.len + 1});
  LIST_PUSH(steps->room->arena, steps->jobs, job);
}

static void note_value(Steps *steps, Watch *watch, guint level, guint local) {
  const guint value = (guint)formula_value(
      steps->formulas, formula_below(steps->formulas, watch->read, level, local));
  if (memo_get(steps->met, watch->read, value) != NO_INDEX)
    return;
  memo_set(steps->met, watch->read, value, 0);
  ROOM_PUSH(steps->room, watch->values, value);
  FOR_EACH (Job job, watch->jobs) {
    schedule(steps, job, value);
  }
}

static Watch *watch_of(Steps *steps, Formula read) {
  const guint level = formula_level(steps->formulas, read);
  FOR_EACH (Watch *watch, steps->watches[level]) {
    if (watch->read == read)
      return watch;
  }
  Watch *watch = ARENA_NEW(steps->room->arena, Watch);
  watch->read = read;
  ROOM_PUSH(steps->room, steps->watches[level], watch);
  FOR_EACH (guint local, steps->levels->at[level].reached) {
    note_value(steps, watch, level, local);
  }
  return watch;
}

static void branch(Steps *steps, Formula question) {
  steps->is_dropped = true;
  if (formula_is_boolean(steps->formulas, question)) {
    schedule(steps, steps->job, false);
    schedule(steps, steps->job, true);
    return;
  }
  Watch *watch = watch_of(steps, question);
  ROOM_PUSH(steps->room, watch->jobs, steps->job);
  FOR_EACH (guint value, watch->values) {
    schedule(steps, steps->job, value);
  }
}

/* `question` is a boolean or a read. Beyond its script, the job makes way for one per answer. */
static void ask(Steps *steps, Formula question) {
  Formulas *formulas = steps->formulas;
  Arena *arena = steps->room->arena;
  const Row script = rows_get(steps->scripts, steps->job.script);
  if (steps->asked == script.len) {
    branch(steps, question);
    return;
  }
  const guint value = script.items[steps->asked++];
  LIST_PUSH(arena, steps->facts, ((Fact){question, value}));
  if (!formula_is_boolean(formulas, question)) {
    LIST_PUSH(arena, steps->step.values, question);
    LIST_PUSH(arena, steps->step.values, value);
  }
  const Formula holds =
      formula_apply(formulas, OP_EQ, question, formula_constant(formulas, (gint32)value));
  steps->step.condition = formula_apply(formulas, OP_AND, holds, steps->step.condition);
  formulas_forget(formulas);
}

static Formula as_far_as_known(Steps *steps, Formula formula) {
  FOR_EACH (Fact fact, steps->facts) {
    if (fact.formula == formula)
      return formula_constant(steps->formulas, (gint32)fact.value);
  }
  return formula;
}

/* ---- Expressions ---- */

static Formula read_level(Steps *steps, guint level, guint what) {
  if (level != steps->job.level)
    return as_far_as_known(steps, formula_read(steps->formulas, level, what));
  return formula_constant(steps->formulas,
                          level_read(&steps->levels->at[level], ROW_OF(steps->own), what));
}

/* A queue has what it had before the step, and then what the step has sent, as far as that fits. */
static Formula read_queue(Steps *steps, const Expr *leaf) {
  Formulas *formulas = steps->formulas;
  const guint number = steps->levels->of_process[leaf->index];
  const Level *level = &steps->levels->at[number];
  guint appended = 0;
  Formula first_sent = FORMULA_FALSE;
  FOR_EACH (Edit edit, steps->step.edits) {
    if (edit.level == number && edit.slot == APPENDED && appended++ == (guint)leaf->value)
      first_sent = formula_constant(formulas, (gint32)edit.value);
  }
  const Formula head = leaf->kind == EXPR_HEAD
                           ? read_level(steps, number, read_of_field((guint)leaf->value))
                           : FORMULA_FALSE;
  if (leaf->kind == EXPR_HEAD && appended == 0)
    return head;
  Formula length = read_level(steps, number, READ_LENGTH);
  for (guint cell = number + 1; cell <= number + level->cells; cell++)
    length = formula_apply(formulas, OP_ADD, read_level(steps, cell, READ_LENGTH), length);
  if (appended == 0)
    return length;
  const Formula size = formula_constant(formulas, (gint32)(level->capacity + level->cells));
  if (leaf->kind == EXPR_HEAD) {
    const Formula is_first = formula_apply(
        formulas, OP_AND, formula_apply(formulas, OP_LT, length, size),
        formula_apply(formulas, OP_EQ, read_level(steps, number, READ_INPUT), FORMULA_FALSE));
    return formula_if(formulas, is_first, first_sent, head);
  }
  length = formula_apply(formulas, OP_ADD, length,
                         formula_constant(formulas, (gint32)(appended / level->width)));
  return formula_if(formulas, formula_apply(formulas, OP_LT, length, size), length, size);
}

static Formula read_leaf(const Expr *leaf, void *data) {
  Steps *steps = data;
  if (leaf->kind != EXPR_VARIABLE)
    return read_queue(steps, leaf);
  const Site site = steps->levels->sites[leaf->index];
  if (steps->assigned[leaf->index].run == steps->run)
    return formula_constant(steps->formulas, (gint32)steps->assigned[leaf->index].value);
  return site.level != 0 ? read_level(steps, site.level, read_of_slot(site.slot))
                         : formula_of_variable(steps->formulas, leaf->index);
}

/* It means nothing if the job is dropped. */
static guint evaluate(Steps *steps, const Expr *expr, bool is_test) {
  Formulas *formulas = steps->formulas;
  while (!steps->is_dropped) {
    Formula formula = formula_translate(formulas, expr, read_leaf, steps);
    if (is_test && !formula_is_boolean(formulas, formula))
      formula = formula_apply(formulas, OP_NE, formula, FORMULA_FALSE);
    formula = as_far_as_known(steps, formula);
    if (formula_level(formulas, formula) == 0)
      return (guint)formula_value(formulas, formula);
    ask(steps,
        formula_is_boolean(formulas, formula) ? formula : formula_some_read(formulas, formula));
  }
  return 0;
}

/* ---- Statements, as statemachines/system/stmt.h defines them ---- */

static void edit(Steps *steps, guint level, guint slot, guint value) {
  LIST_PUSH(steps->room->arena, steps->step.edits, ((Edit){level, slot, value}));
}

static void assign(Steps *steps, guint variable, guint value) {
  const Site site = steps->levels->sites[variable];
  if (site.level == steps->job.level) {
    steps->own.items[site.slot] = value;
    return;
  }
  steps->assigned[variable] = (Assigned){steps->run, value};
  if (site.level != 0)
    edit(steps, site.level, site.slot, value);
}

static void send(Steps *steps, const Stmt *stmt) {
  const guint number = steps->levels->of_process[stmt->index];
  const Level *level = &steps->levels->at[number];
  g_autofree guint *fields = g_new0(guint, level->width);
  for (guint i = 0; i < level->width && i < stmt->fields.len; i++)
    fields[i] = evaluate(steps, stmt->fields.items[i], false);
  if (number == steps->job.level &&
      (guint)level_read(level, ROW_OF(steps->own), READ_LENGTH) == level->capacity) {
    steps->step.fills_own_queue = true;
    return;
  }
  for (guint i = 0; i < level->width; i++) {
    if (number == steps->job.level)
      LIST_PUSH(steps->room->arena, steps->own, fields[i]);
    else
      edit(steps, number, APPENDED, fields[i]);
  }
}

static void rearrange_queue(Steps *steps, const Stmt *stmt) {
  const Level *level = &steps->levels->at[steps->job.level];
  g_assert(steps->levels->of_process[stmt->index] == steps->job.level);
  IndexList *own = &steps->own;
  guint *deferred = &own->items[level->variables.len];
  const guint head = level->variables.len + 1 + *deferred * level->width;
  if (stmt->kind == STMT_FLUSH) {
    *deferred = 0;
  } else if (head == own->len) {
    /* No configuration meets the condition that led here. */
    steps->is_dropped = true;
  } else if (stmt->kind == STMT_DEFER) {
    own->items[head + FIELD_LETTER] = 0;
    ++*deferred;
  } else {
    own->len -= level->width;
    memmove(own->items + head, own->items + head + level->width, (own->len - head) * sizeof(guint));
    steps->step.has_taken = true;
  }
}

static void execute(Steps *steps, const Stmt *stmt) {
  if (!stmt || steps->is_dropped || steps->step.failure)
    return;
  switch (stmt->kind) {
  case STMT_SEQUENCE:
  case STMT_BLOCK: FOR_EACH (const Stmt *part, stmt->body) { execute(steps, part);
    }
    return;
  case STMT_IF: execute(steps, stmt->body.items[!evaluate(steps, stmt->value, true)]); return;
  case STMT_ASSIGN: assign(steps, stmt->index, evaluate(steps, stmt->value, false)); break;
  case STMT_SEND: send(steps, stmt); break;
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH: rearrange_queue(steps, stmt); break;
  case STMT_FAIL: steps->step.failure = stmt; return;
  case STMT_MARK: LIST_PUSH(steps->room->arena, steps->step.marks, stmt->index); return;
  case STMT_EMIT: {
    const guint letter = steps->observer ? evaluate(steps, stmt->value, false) : 0;
    if (letter != 0)
      edit(steps, steps->levels->of_observer, APPENDED, letter);
    return;
  }
  case STMT_EVENT:
  case STMT_TRACE: return;
  }
  formulas_forget(steps->formulas);
}

/* ---- Jobs ---- */

static void run_guarded(Steps *steps, const Expr *guard, const Stmt *body) {
  Formulas *formulas = steps->formulas;
  Formula condition = guard ? formula_translate(formulas, guard, read_leaf, steps) : FORMULA_TRUE;
  if (!formula_is_boolean(formulas, condition))
    condition = formula_apply(formulas, OP_NE, condition, FORMULA_FALSE);
  steps->step.condition = condition;
  steps->is_dropped = condition == FORMULA_FALSE;
  execute(steps, body);
}

/* A step that the observer cannot tell need not wait until it has read the one before. */
static void run_action(Steps *steps) {
  const Action *action = &steps->levels->system->actions.items[steps->job.number];
  LevelStep *step = &steps->step;
  step->action = steps->job.number;
  run_guarded(steps, action->guard, action->body);
  bool waits = steps->levels->at[step->level].is_observed;
  FOR_EACH (Edit edit, step->edits) {
    waits |= steps->levels->at[edit.level].is_observed;
  }
  if (waits)
    step->condition = formula_apply(steps->formulas, OP_AND, steps->between, step->condition);
}

/* The letters that the observer has read count as deferred, until it has read them all. */
static void run_move(Steps *steps) {
  const ObserverMove *move = &steps->observer->moves.items[steps->job.number];
  IndexList *own = &steps->own;
  const guint first = steps->levels->at[steps->job.level].variables.len + 1;
  const guint read = own->items[first - 1];
  const bool has_letters = own->len > first;
  const bool is_silent = move->letters.len == 0;
  steps->is_dropped = is_silent ? has_letters && read == 0
                                : !has_letters || !set_has(move->letters, own->items[first + read]);
  if (steps->is_dropped)
    return;
  run_guarded(steps, move->guard, move->body);
  assign(steps, steps->observer->state_variable, move->to);
  if (!is_silent && first + ++own->items[first - 1] == own->len) {
    own->items[first - 1] = 0;
    own->len = first;
  }
}

static void run_job(Steps *steps, Job job) {
  const Level *level = &steps->levels->at[job.level];
  const Row from = rows_get(level->locals, job.local);
  LevelStep *step = &steps->step;
  steps->job = job;
  steps->run++;
  steps->asked = steps->facts.len = steps->own.len = 0;
  FOR_EACH (guint item, from) {
    LIST_PUSH(steps->room->arena, steps->own, item);
  }
  *step = (LevelStep){.level = job.level,
                      .from = job.local,
                      .action = NO_INDEX,
                      .values = step->values,
                      .edits = step->edits,
                      .marks = step->marks};
  step->values.len = step->edits.len = step->marks.len = 0;
  formulas_forget(steps->formulas);
  if (job.level == steps->levels->of_observer)
    run_move(steps);
  else
    run_action(steps);
  if (steps->is_dropped || step->condition == FORMULA_FALSE)
    return;
  step->to = rows_number(level->locals, ROW_OF(steps->own));
  relation_add(steps->relation, step);
}

void steps_reach(Steps *steps, guint level, guint local) {
  Levels *levels = steps->levels;
  ROOM_PUSH(steps->room, levels->at[level].reached, local);
  if (levels->at[level].reached.len > steps->most) {
    steps->is_partial = true;
    return;
  }
  FOR_EACH (Watch *watch, steps->watches[level]) {
    note_value(steps, watch, level, local);
  }
  IndexList numbers = levels->at[level].actions;
  if (level == levels->of_observer) {
    const Formula state = formula_of_variable(steps->formulas, steps->observer->state_variable);
    numbers = steps->moves[formula_value(steps->formulas,
                                         formula_below(steps->formulas, state, level, local))];
  }
  FOR_EACH (guint number, numbers) {
    LIST_PUSH(steps->room->arena, steps->jobs, ((Job){level, local, number, 0}));
  }
  while (steps->jobs.len > 0 && !pacer_must_stop(&steps->room->pacer))
    run_job(steps, steps->jobs.items[--steps->jobs.len]);
}
