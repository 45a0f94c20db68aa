#include "src/play/log/tracker.h"

static const char sampled_values[] = "the environment tried only some values";

/* ---- Set-up ---- */

static void form_circles(Arena *arena, Tracker *tracker) {
  const guint processes = tracker->design->system->processes.len;
  for (guint i = 0; i < processes; i++) {
    Circle **circle = &tracker->circles[i];
    *circle = tracker->circles[tracker->wiring.circles[i]];
    if (!*circle) {
      *circle = ARENA_NEW(arena, Circle);
      **circle =
          (Circle){.states.arena = arena, .hides_messages = tracker->wiring.hides_messages[i]};
    }
    LIST_PUSH(arena, (*circle)->members, i);
  }
  for (guint i = 0; i < processes; i++) {
    Circle *circle = tracker->circles[i];
    if (circle->members.items[0] == i)
      state_set_add(&circle->states, desk_save(tracker->desk, circle->members, ANYONE));
  }
}

static bool asks_environment_for_integer(const Stmt *send, const UmlModel *model) {
  const UmlSignal *signal = model->signals.items[send->event->signal];
  return send->kind == STMT_EVENT && !send->event->is_reply && signal->is_operation &&
         signal->result.kind == UML_TYPE_INTEGER;
}

static bool has_endless_type(const UmlModel *model, const UmlSignal *signal) {
  FOR_EACH (const UmlAttribute *parameter, signal->parameters) {
    if (parameter->type.kind == UML_TYPE_INTEGER ||
        (model->strings && parameter->type.enumeration == model->strings))
      return true;
  }
  return false;
}

static bool shows_values_of_machines(const Tracker *tracker) {
  const Design *design = tracker->design;
  for (guint i = 0; i < design->system->actions.len; i++) {
    FOR_EACH (const Stmt *send, tracker->wiring.footprints[i].sends) {
      const guint signal = send->event->signal;
      if (!is_stimulus(design->system, i) && tracker->wiring.is_shown[signal] &&
          has_endless_type(design->model, design->model->signals.items[signal]))
        return true;
    }
  }
  return false;
}

/* Values that stand for all others in every guard still differ where the log shows a copy. */
static void note_sampled_inputs(Arena *arena, Tracker *tracker) {
  const UmlModel *model = tracker->design->model;
  const bool shows_values = shows_values_of_machines(tracker);
  tracker->is_sampled = ARENA_ARRAY(arena, bool, model->signals.len);
  FOR_EACH (UmlStimulus stimulus, model->stimuli)
    tracker->is_sampled[stimulus.signal->index] |=
        stimulus.is_sample || (shows_values && has_endless_type(model, stimulus.signal));
}

/* The log does not say what the environment answers, nor what it sends unseen. */
static void note_samples(Arena *arena, Tracker *tracker, bool anywhere) {
  const Design *design = tracker->design;
  note_sampled_inputs(arena, tracker);
  FOR_EACH (UmlStimulus stimulus, design->model->stimuli) {
    if (tracker->is_sampled[stimulus.signal->index] &&
        (anywhere || !tracker->wiring.is_shown[stimulus.signal->index]))
      tracker->circles[stimulus.receiver->index]->gap = sampled_values;
  }
  for (guint i = 0; i < design->system->actions.len; i++) {
    const guint owner = tracker->wiring.owners[i];
    if (is_stimulus(design->system, i) && tracker->wiring.footprints[i].sends.len > 0)
      LIST_PUSH(arena, tracker->inputs[owner], i);
    FOR_EACH (const Stmt *send, tracker->wiring.footprints[i].sends) {
      if (design->sampled && asks_environment_for_integer(send, design->model))
        tracker->circles[owner]->gap = sampled_values;
    }
  }
}

Tracker *tracker_new(Arena *arena, Design *design, const TrackerOptions *options) {
  const guint processes = design->system->processes.len;
  System *system = design->system;
  /* The desk lets time pass, for one circle at a time. Without times, all must share it. */
  if (system->is_timed)
    system->actions.items[system->wait].guard = expr_constant(system->pool, 0);
  const bool is_one_circle = options->anywhere || (system->is_timed && !options->has_times);
  Tracker *tracker = ARENA_NEW(arena, Tracker);
  *tracker =
      (Tracker){.design = design,
                .wiring = wiring_new(arena, design->system, options->is_shown, is_one_circle),
                .has_times = options->has_times,
                .now = options->anywhere ? -1 : 0,
                .circles = ARENA_ARRAY(arena, Circle *, processes),
                .inputs = ARENA_ARRAY(arena, IndexList, processes),
                .posts.arena = arena,
                .matches.arena = arena};
  tracker->desk = desk_new(arena, design, &tracker->wiring);
  tracker->worker = circle_worker_new(tracker->desk, options->max_states, options->budget);
  form_circles(arena, tracker);
  if (system->is_timed && is_one_circle)
    tracker->circles[0]->slack = NO_END;
  if (options->anywhere) {
    tracker->speaker = tracker->circles[0];
    circle_run_unseen(&tracker->worker, tracker->speaker);
  }
  if (options->has_times)
    tracker->circles[0]->slack = 0;
  note_samples(arena, tracker, options->anywhere);
  return tracker;
}

/* ---- Lines ---- */

static bool is_outside(const UmlObject *object) { return !uml_running_machine(object); }

/* A design's `environment` stands for each object that has no machine. */
static bool is_addressed(const Tracker *tracker, const gint32 *post, const UmlObject *receiver) {
  const UmlModel *model = tracker->design->model;
  const UmlObject *addressee = model->objects.items[post[POST_RECEIVER]];
  return addressee == receiver ||
         (is_outside(addressee) && is_outside(receiver) &&
          (addressee == model->environment || receiver == model->environment));
}

static const Meaning *meaning_for(const LogLine *line, guint signal) {
  for (guint i = 0; i < line->meanings.len; i++) {
    if (line->meanings.items[i].signal->index == signal)
      return &line->meanings.items[i];
  }
  return NULL;
}

static bool fits(const Tracker *tracker, const gint32 *post, const LogLine *line) {
  const Meaning *meaning = meaning_for(line, post_signal(post));
  if (!meaning || (guint)post[POST_SENDER] != line->sender->index ||
      !is_addressed(tracker, post, line->receiver))
    return false;
  for (guint i = 0; i < meaning->signal->parameters.len; i++) {
    const UmlPattern *argument = &meaning->arguments[i];
    if (!argument->is_any && argument->value != post[POST_FIELDS + FIELD_ARGUMENT + i])
      return false;
  }
  return true;
}

static bool can_end_step(const Circle *circle) {
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    if (!first_post_of(state_set_get(&circle->states, i)))
      return true;
  }
  return false;
}

/* The line is not the speaker's, so its step is over. */
static void end_step(Tracker *tracker) {
  CircleWorker *worker = &tracker->worker;
  Circle *speaker = g_steal_pointer(&tracker->speaker);
  state_set_empty(&worker->found);
  for (guint i = 0; i < state_set_count(&speaker->states); i++) {
    if (!first_post_of(state_set_get(&speaker->states, i)))
      state_set_add(&worker->found, state_set_get(&speaker->states, i));
  }
  circle_adopt_found(worker, speaker);
}

/* The message has the log's arguments, and need not wait for an empty queue. */
static void add_input(Tracker *tracker, const Stmt *send, const Meaning *meaning, Circle *circle) {
  Words *post = &tracker->post;
  Arena *arena = tracker->desk->arena;
  post->len = 0;
  LIST_PUSH(arena, *post, (gint32)send->event->sender);
  LIST_PUSH(arena, *post, (gint32)send->index);
  FOR_EACH (const Expr *field, send->fields)
    LIST_PUSH(arena, *post, field->value);
  for (guint i = 0; i < meaning->signal->parameters.len; i++) {
    if (!meaning->arguments[i].is_any)
      post->items[POST_FIELDS + FIELD_ARGUMENT + i] = meaning->arguments[i].value;
    else if (tracker->is_sampled[meaning->signal->index] && !circle->gap &&
             meaning->signal->parameters.items[i]->type.kind != UML_TYPE_OPAQUE)
      circle->gap = sampled_values;
  }
  state_set_add(&tracker->posts, *post);
}

static bool follow_input(Tracker *tracker, const LogLine *line) {
  Circle *circle = tracker->circles[line->receiver->index];
  state_set_empty(&tracker->posts);
  FOR_EACH (guint action, tracker->inputs[line->receiver->index]) {
    const Stmt *send = tracker->wiring.footprints[action].sends.items[0];
    const Meaning *meaning = meaning_for(line, send->event->signal);
    if (meaning)
      add_input(tracker, send, meaning, circle);
  }
  if (state_set_count(&tracker->posts) == 0)
    return false;
  if (tracker->speaker)
    end_step(tracker);
  circle_receive(&tracker->worker, circle, &tracker->posts);
  return true;
}

/* Finds the states that offer the line, and the messages that they send with it. */
static void match_offers(Tracker *tracker, Circle *circle, const LogLine *line) {
  CircleWorker *worker = &tracker->worker;
  const guint width = tracker->desk->post_width;
  circle_find_offers(worker, circle, (gint32)line->sender->index);
  state_set_empty(&tracker->matches);
  state_set_empty(&tracker->posts);
  for (guint i = 0; i < state_set_count(&worker->found); i++) {
    const Words state = state_set_get(&worker->found, i);
    if (!fits(tracker, first_post_of(state), line))
      continue;
    state_set_add(&tracker->matches, state);
    state_set_add(&tracker->posts, (Words){(gint32 *)first_post_of(state), width, width});
  }
}

static void pass_first_post(Tracker *tracker, Circle *circle, bool delivers) {
  CircleWorker *worker = &tracker->worker;
  Desk *desk = tracker->desk;
  tracker->speaker = NULL;
  state_set_empty(&worker->found);
  for (guint i = 0; i < state_set_count(&tracker->matches); i++) {
    desk_load(desk, circle->members, state_set_get(&tracker->matches, i));
    if (delivers)
      desk_deliver(desk, desk->posts.items);
    desk_drop_first_post(desk);
    desk_deliver_hidden(desk);
    if (desk->posts.len > 0)
      tracker->speaker = circle;
    state_set_add(&worker->found, desk_save(desk, circle->members, ANYONE));
  }
  circle_adopt_found(worker, circle);
}

static bool follow_send(Tracker *tracker, const LogLine *line) {
  Circle *circle = tracker->circles[line->sender->index];
  Circle *other = is_outside(line->receiver) ? circle : tracker->circles[line->receiver->index];
  match_offers(tracker, circle, line);
  if (state_set_count(&tracker->matches) == 0) {
    tracker->gap = circle->gap;
    return false;
  }
  if (tracker->speaker && tracker->speaker != circle)
    end_step(tracker);
  /* What the line leaves open ties the receiver's state to the sender's. */
  bool leaves_open = state_set_count(&tracker->posts) > 1;
  if (other != circle && leaves_open) {
    circle_absorb(&tracker->worker, circle, other);
    FOR_EACH (guint member, other->members)
      tracker->circles[member] = circle;
    return follow_send(tracker, line);
  }
  pass_first_post(tracker, circle, other == circle);
  if (other == circle) {
    circle_drain(&tracker->worker, circle, line->receiver->index);
    return true;
  }
  const Meaning *meaning = &line->meanings.items[0];
  for (guint i = 0; i < meaning->signal->parameters.len; i++)
    leaves_open |= meaning->arguments[i].is_any;
  if (leaves_open && !other->gap)
    other->gap = circle->gap;
  circle_receive(&tracker->worker, other, &tracker->posts);
  return true;
}

static bool wait_until(Tracker *tracker, gint64 time) {
  const gint64 duration = tracker->now < 0 ? 0 : time - tracker->now;
  tracker->now = time;
  for (guint i = 0; duration > 0 && i < tracker->design->objects.len; i++) {
    Circle *circle = tracker->circles[i];
    if (circle->members.items[0] == i && !circle_wait(&tracker->worker, circle, duration)) {
      tracker->late = circle;
      tracker->gap = circle->gap;
      return false;
    }
  }
  return true;
}

bool tracker_follow(Tracker *tracker, const LogLine *line) {
  const Circle *speaker = tracker->speaker;
  tracker->gap = NULL;
  if (line->misfit || (tracker->has_times && !wait_until(tracker, line->time)))
    return false;
  if (speaker && (is_outside(line->sender) || speaker != tracker->circles[line->sender->index]) &&
      !can_end_step(speaker)) {
    tracker->gap = speaker->gap;
    return false;
  }
  return is_outside(line->sender) ? follow_input(tracker, line) : follow_send(tracker, line);
}

bool tracker_is_amid_step(const Tracker *tracker) {
  return tracker->speaker && !can_end_step(tracker->speaker);
}
