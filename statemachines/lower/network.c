#include "statemachines/lower/network.h"

#include "statemachines/lower/life.h"
#include "statemachines/system/rewrite.h"
#include "uml/faults.h"

/* More would only cost clocks: a step that needs more is held back. */
enum { MOST_PLACES = 32 };

/* Room for one message on a link. */
typedef struct {
  guint signal; /* a variable: the signal's index plus 1, or 0 if it is free */
  IndexList arguments;
  guint timer; /* 1 + its index, or 0 */
} Spot;

/* One direction of a link. */
typedef struct {
  ObjectLayout *sender, *receiver;
  UmlFaults faults;
  bool decides_late, is_prompt;
  guint lost;    /* a variable: how many in a row */
  guint process; /* NO_PROCESS if messages arrive at once */
  LIST(Spot) places;
  guint first, next; /* variables: where the places are in order, they are a ring */
  LIST(const UmlSignal *) signals;
} Channel;
typedef LIST(Channel *) ChannelList;

struct Channels {
  ChannelList all;
  ChannelList *by_sender;
  const IndexList *wires; /* by sender */
  GHashTable *late;
  ExprList *waiting; /* by process; NULL if no link is prompt */
};

Channels *network_new(const Design *design, GHashTable *late) {
  Channels *network = ARENA_NEW(design->system->arena, Channels);
  network->late = late;
  network->wires = uml_wires_by_sender(design->system->arena, design->model);
  network->by_sender = ARENA_ARRAY(design->system->arena, ChannelList, design->objects.len);
  return network;
}

static bool needs_places(const UmlFaults *faults, bool is_timed) {
  return faults && (faults->is_unordered || (is_timed && faults->has_interval));
}

bool network_has_places(const UmlModel *model, bool is_timed) {
  bool has_places = needs_places(model->network, is_timed);
  FOR_EACH (const UmlWire wire, model->wires)
    has_places |= needs_places(wire.faults, is_timed);
  return has_places;
}

static bool is_in_transit(const UmlFaults *faults) {
  return faults->is_delayed || faults->is_unordered;
}

/* Losses in a row are counted in the order of sending, which an unordered link does not keep. */
static bool could_decide_late(const UmlFaults *faults) {
  return (faults->is_lossy || !is_in_transit(faults)) &&
         !(faults->is_unordered && faults->most_lost > 0);
}

bool network_can_decide_late(const Design *design, const UmlObject *sender) {
  FOR_EACH (const Channel *channel, design->network->by_sender[sender->index]) {
    if (!channel->decides_late && could_decide_late(&channel->faults))
      return true;
  }
  return false;
}

/* ---- Laying out ---- */

static guint add_variable(const Design *design, const Channel *channel, const char *name,
                          gint32 max) {
  return system_add_variable(
      design->system, (Variable){.name = name, .process = channel->process, .range = {0, max}});
}

static void add_place(const Design *design, Channel *channel) {
  System *system = design->system;
  const char *name = arena_printf(system->arena, "place %u", channel->places.len + 1);
  Spot place = {.signal = add_variable(design, channel, name, 0)};
  for (guint i = 0; i < design->survey->max_arguments; i++) {
    const guint argument =
        add_variable(design, channel, arena_printf(system->arena, "%s argument %u", name, i), 0);
    LIST_PUSH(system->arena, place.arguments, argument);
  }
  if (channel->faults.has_interval) {
    const UmlInterval delay = channel->faults.interval;
    name = arena_printf(system->arena, "clock of %s", name);
    const Clock clock = {name, add_variable(design, channel, name, 1)};
    const Timer timer = {system->clocks.len, layout_is_set(design, place.signal),
                         delay.is_unbounded ? NO_LIMIT : delay.max, false};
    LIST_PUSH(system->arena, system->clocks, clock);
    LIST_PUSH(system->arena, system->timers, timer);
    place.timer = system->timers.len;
  }
  LIST_PUSH(system->arena, channel->places, place);
}

static void lay_out_transit(Design *design, Channel *channel) {
  Arena *arena = design->system->arena;
  const UmlObject *receiver = channel->receiver->object;
  const char *name =
      arena_printf(arena, "link from %s to %s", channel->sender->object->name, receiver->name);
  const bool has_places = needs_places(&channel->faults, design->options.is_timed);
  channel->process = design_add_annex(
      design, name, (Annex){receiver, arena_printf(arena, "the %s is full", name), false},
      has_places);
  const guint count = has_places ? MIN(design->options.queue_size, MOST_PLACES) : 0;
  for (guint i = 0; i < count; i++)
    add_place(design, channel);
  if (has_places && !channel->faults.is_unordered) {
    channel->first = add_variable(design, channel, "first place", (gint32)count - 1);
    channel->next = add_variable(design, channel, "next place", (gint32)count - 1);
  }
}

/* NULL where nothing can go wrong. */
static Channel *channel_to(const Builder *builder, const UmlObject *receiver) {
  Design *design = builder->design;
  const UmlObject *sender = builder->layout->object;
  ChannelList *known = &design->network->by_sender[sender->index];
  FOR_EACH (Channel *channel, *known) {
    if (channel->receiver->object == receiver)
      return channel;
  }
  const UmlFaults faults = uml_faults_along(design->model, design->network->wires[sender->index],
                                            sender, receiver, design->options.is_timed);
  if (!faults.is_lossy && !faults.is_duplicating && !is_in_transit(&faults))
    return NULL;
  const bool decides_late = g_hash_table_contains(design->network->late, sender->type.referent) &&
                            could_decide_late(&faults);
  Channel *channel = ARENA_NEW(builder->arena, Channel);
  *channel = (Channel){.sender = builder->layout,
                       .receiver = design->objects.items[receiver->index],
                       .faults = faults,
                       .decides_late = decides_late,
                       .is_prompt = decides_late && !is_in_transit(&faults),
                       .lost = NO_VARIABLE,
                       .process = NO_PROCESS,
                       .first = NO_VARIABLE,
                       .next = NO_VARIABLE};
  if (faults.most_lost > 0 && !decides_late)
    channel->lost = layout_add_variable(design, builder->layout,
                                        arena_printf(builder->arena, "lost to %s", receiver->name));
  if (decides_late || is_in_transit(&faults))
    lay_out_transit(design, channel);
  if (faults.most_lost > 0 && decides_late)
    channel->lost = add_variable(design, channel, "lost", 0);
  if (faults.most_lost > 0) {
    design->system->variables.items[channel->lost].range.max = (gint32)faults.most_lost;
    LIST_PUSH(builder->arena, channel->sender->losses, channel->lost);
    LIST_PUSH(builder->arena, channel->receiver->losses, channel->lost);
  }
  LIST_PUSH(builder->arena, *known, channel);
  LIST_PUSH(builder->arena, design->network->all, channel);
  return channel;
}

/* ---- Sending ---- */

static const Stmt *fill_place(const Builder *builder, const Channel *channel, guint number,
                              Message message) {
  const Design *design = builder->design;
  System *system = design->system;
  const Spot *place = &channel->places.items[number];
  StmtList all = {0};
  LIST_PUSH(builder->arena, all,
            layout_set(design, place->signal, (gint32)message.signal->index + 1));
  for (guint i = 0; i < message.arguments.len; i++) {
    const Expr *value = message.arguments.items[i];
    range_include(&system->variables.items[place->arguments.items[i]].range,
                  value->kind == EXPR_CONSTANT
                      ? (Range){value->value, value->value}
                      : range_of_type(design->model, message.signal->parameters.items[i]->type));
    LIST_PUSH(builder->arena, all, stmt_assign(builder->pool, place->arguments.items[i], value));
  }
  if (place->timer != 0) {
    const guint clock = system->timers.items[place->timer - 1].clock;
    LIST_PUSH(builder->arena, all, layout_set(design, system->clocks.items[clock].variable, 1));
  }
  LIST_PUSH(builder->arena, all,
            layout_set(design, channel->next, (gint32)((number + 1) % channel->places.len)));
  return stmt_sequence(builder->pool, all);
}

static const Stmt *put_in_place(const Builder *builder, const Channel *channel, Message message) {
  ExprPool *pool = builder->pool;
  const Stmt *put = design_hold_back(builder->design, channel->process, builder->layout->object);
  for (guint i = channel->places.len; i-- > 0;) {
    const Expr *fits = expr_holds(pool, channel->places.items[i].signal, 0);
    if (channel->next != NO_VARIABLE)
      fits = expr_and(pool, expr_holds(pool, channel->next, (gint32)i), fits);
    put = stmt_if(pool, fits, fill_place(builder, channel, i, message), put);
  }
  return stmt_then(pool, builder_event(builder, message_event(builder, message, LEG_DEPARTS)), put);
}

static const Stmt *depart(const Builder *builder, Channel *channel, Message message) {
  if (channel->process == NO_PROCESS)
    return send_message(builder, message, LEG_DIRECT);
  bool is_known = false;
  FOR_EACH (const UmlSignal *signal, channel->signals)
    is_known |= signal == message.signal;
  if (!is_known)
    LIST_PUSH(builder->arena, channel->signals, message.signal);
  return STATEMENTS(builder, count_mentions(builder, message, 1), count_own_mention(builder, 1),
                    channel->places.len > 0
                        ? put_in_place(builder, channel, message)
                        : enqueue_message(builder, channel->process, message, LEG_DEPARTS));
}

/* A call has one caller to release, so it comes at most once. */
static bool may_come_twice(const Channel *channel, const UmlSignal *signal) {
  return channel->faults.is_duplicating && !signal->is_operation;
}

static const Expr *may_lose(ExprPool *pool, const Channel *channel) {
  if (channel->lost == NO_VARIABLE)
    return expr_constant(pool, channel->faults.is_lossy);
  return expr_binary(pool, OP_LT, expr_variable(pool, channel->lost),
                     expr_constant(pool, (gint32)channel->faults.most_lost));
}

static const Stmt *count_loss(ExprPool *pool, const Channel *channel) {
  if (channel->lost == NO_VARIABLE)
    return NULL;
  return stmt_assign(
      pool, channel->lost,
      expr_binary(pool, OP_ADD, expr_variable(pool, channel->lost), expr_constant(pool, 1)));
}

const Stmt *transmit(Builder *builder, Message message) {
  ExprPool *pool = builder->pool;
  Channel *channel = channel_to(builder, message.receiver);
  if (!channel)
    return send_message(builder, message, LEG_DIRECT);
  if (channel->decides_late)
    return depart(builder, channel, message);
  const bool is_lossy = channel->faults.is_lossy;
  const bool doubles = channel->process == NO_PROCESS && may_come_twice(channel, message.signal);
  StmtList all = {0};
  const Expr *fate = builder_choose(builder, 1U + is_lossy + doubles, &all);
  const Stmt *pass = stmt_then(pool, layout_set(builder->design, channel->lost, 0),
                               depart(builder, channel, message));
  if (doubles)
    pass = stmt_then(pool, pass,
                     stmt_if(pool, expr_is(pool, fate, 1 + is_lossy),
                             send_message(builder, message, LEG_COPY), NULL));
  const Expr *is_lost = expr_and(pool, expr_is(pool, fate, 1), may_lose(pool, channel));
  const Stmt *lose = builder_event(builder, message_event(builder, message, LEG_LOST));
  LIST_PUSH(builder->arena, all,
            stmt_if(pool, is_lost, stmt_then(pool, lose, count_loss(pool, channel)), pass));
  return stmt_sequence(pool, all);
}

/* ---- Arriving ---- */

/* Where a delivery finds its message. */
typedef struct {
  const Expr *guard, *signal;
  IndexList arguments; /* variables */
  const Stmt *fetch;   /* comes first, once the signal is known */
  const Stmt *clear;   /* comes last */
  guint timer;
} Source;

typedef enum { FATE_ARRIVES, FATE_COMES_TWICE, FATE_IS_LOST, FATE_COUNT } Fate;

static const Stmt *meet_fate(const Builder *builder, const Channel *channel, Message message,
                             Fate fate) {
  if (fate == FATE_IS_LOST)
    return stmt_then(builder->pool,
                     builder_event(builder, message_event(builder, message, LEG_ARRIVES)),
                     count_mentions(builder, message, -1));
  const Stmt *once = enqueue_message(builder, message.receiver->index, message, LEG_ARRIVES);
  if (fate == FATE_ARRIVES || !may_come_twice(channel, message.signal))
    return once;
  return stmt_then(builder->pool, once, send_message(builder, message, LEG_COPY));
}

static const Stmt *leave_link(const Builder *builder, const Channel *channel, const Source *source,
                              Fate fate) {
  const Stmt *body = NULL;
  FOR_EACH (const UmlSignal *signal, channel->signals) {
    Message message = {channel->receiver->object, signal, {0}};
    for (guint i = 0; i < source->arguments.len && i < signal->parameters.len; i++)
      LIST_PUSH(builder->arena, message.arguments,
                expr_variable(builder->pool, source->arguments.items[i]));
    body = stmt_if(builder->pool, expr_is(builder->pool, source->signal, (gint32)signal->index + 1),
                   STATEMENTS(builder, source->fetch, meet_fate(builder, channel, message, fate)),
                   body);
  }
  const Stmt *count = NULL;
  if (channel->decides_late)
    count = fate == FATE_IS_LOST ? count_loss(builder->pool, channel)
                                 : layout_set(builder->design, channel->lost, 0);
  return STATEMENTS(builder, body, source->clear, count, count_own_mention(builder, -1));
}

static void add_delivery(const Builder *builder, const Channel *channel, const Source *source) {
  static const char *const names[] = {"deliver", "deliver twice", "lose"};
  const UmlInterval delay = channel->faults.interval;
  Origin *origin = ARENA_NEW(builder->arena, Origin);
  *origin = (Origin){.kind = STEP_DELIVER,
                     .object = channel->receiver->object,
                     .is_optional = source->timer != 0 && delay.is_unbounded};
  for (Fate fate = 0; fate < FATE_COUNT; fate++) {
    if ((fate == FATE_COMES_TWICE && !channel->faults.is_duplicating) ||
        (fate == FATE_IS_LOST && !(channel->decides_late && channel->faults.is_lossy)))
      continue;
    const Action action = {
        .process = channel->process,
        .name = names[fate],
        .place = channel->faults.place,
        .origin = origin,
        .guard = fate == FATE_IS_LOST
                     ? expr_and(builder->pool, source->guard, may_lose(builder->pool, channel))
                     : source->guard,
        .body = leave_link(builder, channel, source, fate),
        .timer = source->timer,
        .delay = source->timer != 0 ? delay.min : 0,
        .is_lazy = !channel->is_prompt};
    LIST_PUSH(builder->arena, builder->design->system->actions, action);
  }
}

/* A step takes before it sends, so the arguments wait in temporaries. */
static Source head_of_queue(const Builder *builder, const Channel *channel) {
  ExprPool *pool = builder->pool;
  System *system = builder->design->system;
  Source source = {.signal = expr_head(pool, channel->process, FIELD_SIGNAL)};
  source.guard = expr_not(pool, expr_is(pool, source.signal, 0));
  for (guint i = 0; i < builder->design->survey->max_arguments; i++) {
    const guint argument = system_add_variable(
        system,
        (Variable){.name = arena_printf(builder->arena, "argument %u", i),
                   .process = channel->process,
                   .range =
                       system->processes.items[channel->process].fields.items[FIELD_ARGUMENT + i],
                   .is_temporary = true});
    LIST_PUSH(builder->arena, source.arguments, argument);
    source.fetch = stmt_then(
        pool, source.fetch,
        stmt_assign(pool, argument, expr_head(pool, channel->process, FIELD_ARGUMENT + i)));
  }
  source.fetch = stmt_then(
      pool, source.fetch,
      stmt_new(pool, (Stmt){.kind = STMT_TAKE, .index = channel->process, .is_silent = true}));
  return source;
}

/* A ring that becomes empty starts again at its first place. */
static Source numbered_place(const Builder *builder, const Channel *channel, guint number) {
  ExprPool *pool = builder->pool;
  const Spot *place = &channel->places.items[number];
  Source source = {.guard = layout_is_set(builder->design, place->signal),
                   .signal = expr_variable(pool, place->signal),
                   .arguments = place->arguments,
                   .clear = stmt_set(pool, place->signal, 0),
                   .timer = place->timer};
  FOR_EACH (guint argument, place->arguments)
    source.clear = stmt_then(pool, source.clear, stmt_set(pool, argument, 0));
  if (channel->first == NO_VARIABLE)
    return source;
  const guint behind = (number + 1) % channel->places.len;
  source.guard = expr_and(pool, source.guard, expr_holds(pool, channel->first, (gint32)number));
  source.clear =
      stmt_then(pool, source.clear,
                stmt_if(pool, layout_is_set(builder->design, channel->places.items[behind].signal),
                        stmt_set(pool, channel->first, (gint32)behind),
                        stmt_then(pool, stmt_set(pool, channel->first, 0),
                                  stmt_set(pool, channel->next, 0))));
  return source;
}

/* ---- Prompt links ---- */

typedef struct {
  const Design *design;
  ChannelList *prompt;    /* by receiver */
  const Channel **owners; /* by process: the prompt link that it is, or NULL */
  ExprList obstacles;
} Precedents;

static const Expr *holds_message(ExprPool *pool, const Channel *channel) {
  return expr_not(pool, expr_is(pool, expr_head(pool, channel->process, FIELD_SIGNAL), 0));
}

static void note_obstacles(const Stmt *stmt, void *data) {
  Precedents *precedents = data;
  const Design *design = precedents->design;
  if (stmt->kind != STMT_SEND)
    return;
  const Channel *own = precedents->owners[stmt->index];
  const guint receiver = own ? own->receiver->object->index : stmt->index;
  for (guint i = 0; receiver < design->objects.len && i < precedents->prompt[receiver].len; i++) {
    const Channel *other = precedents->prompt[receiver].items[i];
    if (other != own)
      LIST_PUSH(design->system->arena, precedents->obstacles,
                holds_message(design->system->pool, other));
  }
}

static void wait_for_prompt_links(Design *design) {
  System *system = design->system;
  ExprPool *pool = system->pool;
  g_autoptr(Arena) scratch = arena_new();
  Precedents precedents = {.design = design,
                           .prompt = ARENA_ARRAY(scratch, ChannelList, design->objects.len),
                           .owners = ARENA_ARRAY(scratch, const Channel *, system->processes.len)};
  bool has_any = false;
  FOR_EACH (Channel *channel, design->network->all) {
    if (!channel->is_prompt)
      continue;
    has_any = true;
    precedents.owners[channel->process] = channel;
    LIST_PUSH(scratch, precedents.prompt[channel->receiver->object->index], channel);
    const Expr **is_urgent = &channel->receiver->is_urgent;
    if (design->options.is_timed)
      *is_urgent = expr_or(pool, *is_urgent, holds_message(pool, channel));
  }
  if (!has_any)
    return;
  design->network->waiting = ARENA_ARRAY(system->arena, ExprList, system->processes.len);
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (precedents.owners[action->process])
      continue;
    precedents.obstacles = (ExprList){0};
    g_auto(Visitor) visitor = {.stmt = note_obstacles, .data = &precedents};
    visit_stmt(&visitor, action->body);
    if (precedents.obstacles.len == 0)
      continue;
    const Expr *must_wait = expr_any(pool, precedents.obstacles);
    if (!action->origin->is_optional && action->timer == 0)
      LIST_PUSH(system->arena, design->network->waiting[action->process],
                expr_and(pool, action->guard, must_wait));
    action->guard = expr_and(pool, action->guard, expr_not(pool, must_wait));
    action->precedence = PRECEDENCE_NONE;
  }
}

const Expr *network_keeps_waiting(const Design *design, guint process) {
  const ExprList *waiting = design->network->waiting;
  return waiting && waiting[process].len > 0 ? expr_any(design->system->pool, waiting[process])
                                             : NULL;
}

void add_deliveries(Design *design) {
  ExprPool *pool = design->system->pool;
  FOR_EACH (const Channel *channel, design->network->all) {
    const Builder builder = {
        .design = design, .arena = design->system->arena, .pool = pool, .layout = channel->sender};
    for (guint i = 0; channel->process != NO_PROCESS && i < MAX(channel->places.len, 1); i++) {
      const Source source = channel->places.len > 0 ? numbered_place(&builder, channel, i)
                                                    : head_of_queue(&builder, channel);
      add_delivery(&builder, channel, &source);
      const Expr **has_mail = &channel->receiver->has_mail;
      *has_mail = *has_mail ? expr_or(pool, *has_mail, source.guard) : source.guard;
    }
  }
  wait_for_prompt_links(design);
}
