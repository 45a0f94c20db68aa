#include "statemachines/run.h"

#include "statemachines/lower/layout.h"
#include "statemachines/system/interpreter.h"
#include "uml/duration.h"
#include "uml/spell.h"

#include <string.h>

/* What the state leaves out of a queue: who sent each message, and whether it was received. */
typedef struct {
  RunMessage message;
  bool is_received;
} Envelope;

typedef struct {
  GPtrArray *queue; /* of Envelope, in step with the interpreter's */
  const RunMessage *call, *reply;
  LIST(Envelope *) on_links; /* what is on its way here, in the order of sending */
  bool has_changed, is_born;
} Mailbox;

typedef struct {
  Arena *arena;
  const Design *design;
  Interpreter *interpreter;
  Mailbox *mailboxes;
  RunStep *step;
  guint messages;
  gint64 now;
  gint64 *restarts; /* by clock: when it last showed 0 */
} Replay;

static const UmlObject *object_at(const Replay *replay, guint index) {
  return replay->design->model->objects.items[index];
}

/* ---- Events ---- */

static Envelope *new_envelope(Replay *replay, const Event *event, const gint32 *state) {
  const UmlModel *model = replay->design->model;
  Envelope *envelope = ARENA_NEW(replay->arena, Envelope);
  RunMessage *message = &envelope->message;
  *message = (RunMessage){.number = ++replay->messages,
                          .sender = object_at(replay, event->sender),
                          .receiver = object_at(replay, event->receiver),
                          .signal = model->signals.items[event->signal],
                          .is_reply = event->is_reply};
  g_autoptr(GString) text = g_string_new(message->signal->name);
  FOR_EACH (const Expr *argument, event->arguments) {
    const guint position = message->arguments.len;
    const UmlType type = run_argument_type(message, position);
    const gint32 value = interpreter_evaluate(replay->interpreter, argument, state);
    LIST_PUSH(replay->arena, message->arguments, value);
    g_string_append(text, position == 0 ? "(" : ", ");
    g_string_append(text, type.kind == UML_TYPE_OPAQUE
                              ? "_"
                              : uml_spell_value(replay->arena, model, type, value));
  }
  if (event->arguments.len > 0)
    g_string_append_c(text, ')');
  message->text = arena_strdup(replay->arena, text->str);
  return envelope;
}

static void add_event(Replay *replay, EventKind kind, guint object, const RunMessage *message) {
  LIST_PUSH(replay->arena, replay->step->events,
            ((RunEvent){kind, object_at(replay, object), message}));
}

/* Of equal messages on a link, the oldest arrives first. One that gets into no queue is lost. */
static void on_arrival(Replay *replay, const Stmt *stmt, const gint32 *state) {
  const Event *event = stmt->event;
  Mailbox *receiver = &replay->mailboxes[event->receiver];
  const RunMessage *like = &new_envelope(replay, event, state)->message;
  replay->messages--;
  for (guint i = 0; i < receiver->on_links.len; i++) {
    Envelope *envelope = receiver->on_links.items[i];
    if (!envelope || envelope->message.sender != like->sender ||
        envelope->message.signal != like->signal || strcmp(envelope->message.text, like->text) != 0)
      continue;
    receiver->on_links.items[i] = NULL;
    replay->step->delivered = &envelope->message;
    envelope->message.is_lost = stmt->kind != STMT_SEND;
    if (!envelope->message.is_lost)
      g_ptr_array_add(receiver->queue, envelope);
    return;
  }
  g_assert_not_reached();
}

static void on_send(Replay *replay, const Stmt *stmt, const gint32 *state) {
  const Event *event = stmt->event;
  Mailbox *receiver = &replay->mailboxes[event->receiver];
  Envelope *envelope = new_envelope(replay, event, state);
  RunMessage *message = &envelope->message;
  message->is_lost = event->leg == LEG_LOST;
  message->is_duplicate = event->leg == LEG_COPY;
  if (message->is_duplicate)
    LIST_PUSH(replay->arena, replay->step->duplicates, message);
  else
    add_event(replay, EVENT_SEND, event->sender, message);
  if (event->is_reply)
    receiver->reply = message;
  else if (message->signal->is_operation)
    replay->mailboxes[event->sender].call = message;
  if (event->leg == LEG_INSTANT) {
    add_event(replay, EVENT_RECEIVE, event->receiver, message);
    receiver->is_born = true;
  } else if (event->leg == LEG_DEPARTS) {
    LIST_PUSH(replay->arena, receiver->on_links, envelope);
  } else if (stmt->kind == STMT_SEND) {
    g_ptr_array_add(receiver->queue, envelope);
  }
}

static void on_event(Replay *replay, const Stmt *stmt, const gint32 *state) {
  const Event *event = stmt->event;
  Mailbox *receiver = &replay->mailboxes[event->receiver];
  if (event->kind != EVENT_SEND) {
    add_event(replay, event->kind, event->receiver,
              event->kind == EVENT_RECEIVE ? receiver->reply : NULL);
    return;
  }
  receiver->has_changed = true;
  if (event->leg == LEG_ARRIVES)
    on_arrival(replay, stmt, state);
  else if (event->leg != LEG_NO_ROOM)
    on_send(replay, stmt, state);
}

static void on_dispatch(Replay *replay, const Stmt *stmt, const gint32 *state) {
  GPtrArray *queue = replay->mailboxes[stmt->index].queue;
  const guint head = interpreter_queue(replay->interpreter, state, stmt->index).deferred;
  Envelope *envelope = queue->pdata[head];
  replay->step->consumed = &envelope->message;
  if (!envelope->is_received && !stmt->is_silent)
    add_event(replay, EVENT_RECEIVE, stmt->index, &envelope->message);
  envelope->is_received = true;
  if (stmt->kind == STMT_TAKE)
    g_ptr_array_remove_index(queue, head);
}

static void hear(const Stmt *stmt, const gint32 *state, void *data) {
  Replay *replay = data;
  if (stmt->event)
    on_event(replay, stmt, state);
  else if ((stmt->kind == STMT_TAKE || stmt->kind == STMT_DEFER) &&
           stmt->index < replay->design->objects.len)
    on_dispatch(replay, stmt, state);
  else if (stmt->kind == STMT_TRACE)
    LIST_PUSH(replay->arena, replay->step->traces, stmt->text);
}

/* ---- Configurations ---- */

static const char *spell_set(Arena *arena, const UmlAttribute *set, const gint32 *values) {
  StringList members = {0};
  for (guint i = 0; i < set->candidates.len; i++) {
    if (values[i])
      LIST_PUSH(arena, members, set->candidates.items[i]->name);
  }
  return arena_printf(arena, "{%s}", string_list_join(arena, members, ", "));
}

static RunValue value_of(const Replay *replay, const AttributeLayout *layout, const gint32 *state) {
  const UmlAttribute *attribute = layout->attribute;
  gint32 *values = ARENA_ARRAY(replay->arena, gint32, layout->elements.len);
  g_autoptr(GString) text = g_string_new(attribute->length > 0 ? "[" : "");
  for (guint i = 0; i < layout->elements.len; i++) {
    values[i] = interpreter_evaluate(replay->interpreter, layout->elements.items[i], state);
    g_string_append(text, i > 0 ? ", " : "");
    g_string_append(
        text, uml_spell_value(replay->arena, replay->design->model, attribute->type, values[i]));
  }
  g_string_append(text, attribute->length > 0 ? "]" : "");
  return (RunValue){attribute, values,
                    attribute->set_of ? spell_set(replay->arena, attribute, values)
                                      : arena_strdup(replay->arena, text->str)};
}

static void add_active(const Replay *replay, const ObjectLayout *layout, UmlRegionList regions,
                       const gint32 *state, RunObject *object) {
  FOR_EACH (const UmlRegion *region, regions) {
    const RegionLayout *variables = &layout->regions[region->index];
    for (guint i = 0; state[variables->active] != 0 && i < region->vertices.len; i++) {
      const UmlVertex *vertex = region->vertices.items[i];
      if (vertex_facts(layout->chart, vertex)->value != state[variables->active])
        continue;
      LIST_PUSH(replay->arena, object->active, vertex);
      if (variables->quiescent != NO_VARIABLE && state[variables->quiescent])
        LIST_PUSH(replay->arena, object->quiescent, vertex);
      add_active(replay, layout, vertex->regions, state, object);
    }
  }
}

static const RunObject *snapshot(const Replay *replay, const ObjectLayout *layout,
                                 const gint32 *state) {
  const guint index = layout->object->index;
  const Mailbox *mailbox = &replay->mailboxes[index];
  RunObject *object = ARENA_NEW(replay->arena, RunObject);
  object->object = layout->object;
  if (layout->chart)
    add_active(replay, layout, layout->chart->machine->regions, state, object);
  FOR_EACH (const AttributeLayout *attribute, layout->attributes) {
    LIST_PUSH(replay->arena, object->attributes, value_of(replay, attribute, state));
  }
  const guint deferred = interpreter_queue(replay->interpreter, state, index).deferred;
  for (guint i = 0; i < mailbox->queue->len; i++) {
    const Envelope *envelope = mailbox->queue->pdata[i];
    RunMessageList *list = i < deferred ? &object->deferred : &object->input;
    LIST_PUSH(replay->arena, *list, &envelope->message);
  }
  if (layout->awaiting != NO_VARIABLE && state[layout->awaiting])
    object->awaited_call = mailbox->call;
  object->is_terminated = interpreter_evaluate(replay->interpreter, layout->is_terminated, state);
  object->is_unborn = layout->object->is_created && !mailbox->is_born;
  return object;
}

static bool attributes_differ(const ObjectLayout *layout, const gint32 *before,
                              const gint32 *after) {
  FOR_EACH (const AttributeLayout *attribute, layout->attributes) {
    FOR_EACH (const Expr *element, attribute->elements) {
      if (element->kind == EXPR_VARIABLE && before[element->index] != after[element->index])
        return true;
    }
  }
  return false;
}

static RunConfiguration configuration_after(const Replay *replay, RunConfiguration previous,
                                            const gint32 *before, const gint32 *after) {
  const guint count = replay->design->objects.len;
  RunConfiguration next = {ARENA_ARRAY(replay->arena, const RunObject *, count), count, count};
  for (guint i = 0; i < count; i++) {
    const ObjectLayout *layout = replay->design->objects.items[i];
    const bool has_changed = previous.len == 0 || replay->mailboxes[i].has_changed ||
                             attributes_differ(layout, before, after);
    next.items[i] = has_changed ? snapshot(replay, layout, after) : previous.items[i];
    replay->mailboxes[i].has_changed = false;
  }
  return next;
}

/* ---- Time ---- */

/* Moves on to the time of step `position`. False if the clocks do not allow that step then. */
static bool wait_for_step(Replay *replay, const Witness *witness, guint position, gint32 *state) {
  const System *system = replay->design->system;
  for (guint i = 0; i < system->clocks.len; i++) {
    gint32 *is_restarted = &state[system->clocks.items[i].variable];
    replay->restarts[i] = *is_restarted ? replay->now : replay->restarts[i];
    *is_restarted = 0;
  }
  if (!witness->times || witness->times[position] < replay->now)
    return false;
  const bool waits = witness->times[position] > replay->now;
  const gint64 now = replay->now = witness->times[position];
  if (waits &&
      !interpreter_evaluate(replay->interpreter, system->actions.items[system->wait].guard, state))
    return false;
  for (guint i = 0; waits && i < system->timers.len; i++) {
    const Timer *timer = &system->timers.items[i];
    if (timer->limit != NO_LIMIT &&
        now - replay->restarts[timer->clock] >
            timer->limit * witness->parts - timer->is_limit_strict &&
        interpreter_evaluate(replay->interpreter, timer->runs, state))
      return false;
  }
  const Action *action = &system->actions.items[witness->actions.items[position]];
  return action->timer == 0 ||
         now - replay->restarts[system->timers.items[action->timer - 1].clock] >=
             action->delay * witness->parts + action->is_delay_strict;
}

void witness_count_ticks(Arena *arena, const System *timed, gint32 length, Witness *witness) {
  gint64 *times = ARENA_ARRAY(arena, gint64, witness->actions.len);
  gint64 now = 0;
  for (guint i = 0; i < witness->actions.len; i++) {
    now += witness->actions.items[i] == timed->wait ? length : 0;
    times[i] = now;
  }
  witness->times = times;
  witness->parts = 1;
}

const char *run_spell_time(Arena *arena, const Run *run, gint64 time) {
  return run->parts > 0 ? uml_spell_ticks(arena, run->model, time, run->parts) : NULL;
}

/* ---- Steps ---- */

static bool replay_steps(Replay *replay, const Witness *witness, Run *run) {
  const System *system = replay->design->system;
  const guint objects = replay->design->objects.len;
  const guint width = interpreter_width(replay->interpreter);
  g_autofree gint32 *state = g_new(gint32, width);
  g_autofree gint32 *before = g_new(gint32, width);
  interpreter_start(replay->interpreter, state);
  RunConfiguration configuration = run->start =
      configuration_after(replay, (RunConfiguration){0}, state, state);
  FOR_EACH (guint index, witness->actions) {
    const Action *action = index < system->actions.len ? &system->actions.items[index] : NULL;
    if (!action || !interpreter_evaluate(replay->interpreter, action->guard, state))
      return false;
    if (system->is_timed && !wait_for_step(replay, witness, run->steps.len, state))
      return false;
    LIST_PUSH(replay->arena, run->steps,
              ((RunStep){.origin = action->origin, .time = replay->now, .after = configuration}));
    RunStep *step = replay->step = &LIST_LAST(run->steps);
    memcpy(before, state, width * sizeof *state);
    const Outcome outcome = interpreter_run(replay->interpreter, action->body, state);
    const Effects *effects = interpreter_effects(replay->interpreter);
    if (outcome == OUTCOME_FAILED) {
      step->failure = effects->failure->text;
      step->failure_place = effects->failure->place;
    } else if (outcome == OUTCOME_HELD_BACK && effects->full_queue >= objects) {
      const Annex *annex = &replay->design->annexes.items[effects->full_queue - objects];
      step->full_queue = annex->object;
      step->no_room = annex->no_room;
    } else if (outcome == OUTCOME_HELD_BACK) {
      step->full_queue = object_at(replay, effects->full_queue);
    }
    if (outcome != OUTCOME_TAKEN)
      return run->steps.len == witness->actions.len;
    if (action->process < objects)
      replay->mailboxes[action->process].has_changed = true;
    configuration = step->after = configuration_after(replay, configuration, before, state);
  }
  return true;
}

Run *run_replay(Arena *arena, const Design *design, const Witness *witness) {
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(Interpreter) interpreter = interpreter_new(design->system);
  Replay replay = {.arena = arena,
                   .design = design,
                   .interpreter = interpreter,
                   .mailboxes = ARENA_ARRAY(scratch, Mailbox, design->objects.len),
                   .restarts = ARENA_ARRAY(scratch, gint64, design->system->clocks.len)};
  for (guint i = 0; i < design->objects.len; i++)
    replay.mailboxes[i].queue =
        arena_adopt(scratch, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
  interpreter_listen(interpreter, hear, &replay);
  Run *run = ARENA_NEW(arena, Run);
  *run = (Run){.model = design->model,
               .loop = witness->loop,
               .parts = design->system->is_timed ? MAX(witness->parts, 1) : 0};
  return replay_steps(&replay, witness, run) ? run : NULL;
}

/* ---- Reading a run ---- */

RunConfiguration run_final_configuration(const Run *run) {
  return run->steps.len > 0 ? LIST_LAST(run->steps).after : run->start;
}

UmlType run_argument_type(const RunMessage *message, guint index) {
  const UmlSignal *signal = message->signal;
  return message->is_reply ? signal->result : signal->parameters.items[index]->type;
}

StringList run_innermost_states(Arena *arena, const RunObject *object) {
  StringList labels = {0};
  for (guint i = 0; i < object->active.len; i++) {
    const UmlVertex *vertex = object->active.items[i];
    if (i + 1 == object->active.len || uml_state_around(object->active.items[i + 1]) != vertex)
      LIST_PUSH(arena, labels, vertex->label);
  }
  return labels;
}
