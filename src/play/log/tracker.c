#include "src/play/log/tracker.h"

#include "src/play/log/backlog.h"
#include "src/play/log/created.h"
#include "statemachines/lower/layout.h"

static const char sampled_values[] = "the environment tried only some values";
static const char too_many_objects[] = "more created objects could be alive than there is room for";

/* ---- Set-up ---- */

static void form_circles(Arena *arena, Tracker *tracker) {
  const guint processes = tracker->design->objects.len;
  for (guint i = 0; i < processes; i++) {
    Circle **circle = &tracker->circles[i];
    *circle = tracker->circles[tracker->wiring.circles[i]];
    if (!*circle) {
      *circle = ARENA_NEW(arena, Circle);
      **circle =
          (Circle){.states.arena = arena, .hides_messages = tracker->wiring.hides_messages[i]};
    }
    LIST_PUSH(arena, (*circle)->members, i);
    (*circle)->has_created |= tracker->design->objects.items[i]->object->is_created;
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

static void note_lack_of_room(Tracker *tracker, Circle *circle) {
  if (g_steal_pointer(&tracker->worker.lacked_room))
    circle_note_gap(circle, too_many_objects);
}

Tracker *tracker_new(Arena *arena, const UmlModel *model, Design *design,
                     const TrackerOptions *options) {
  const guint processes = design->objects.len;
  System *system = design->system;
  /* The desk lets time pass, for one circle at a time. Without times, all must share it. */
  if (system->is_timed)
    system->actions.items[system->wait].guard = expr_constant(system->pool, 0);
  const bool is_one_circle = options->anywhere || (system->is_timed && !options->has_times);
  Tracker *tracker = ARENA_NEW(arena, Tracker);
  *tracker = (Tracker){.design = design,
                       .wiring = wiring_new(arena, design, options->is_shown, is_one_circle),
                       .has_times = options->has_times,
                       .now = options->anywhere ? -1 : 0,
                       .circles = ARENA_ARRAY(arena, Circle *, processes),
                       .inputs = ARENA_ARRAY(arena, IndexList, processes),
                       .names = given_names_new(arena),
                       .posts.arena = arena,
                       .matches.arena = arena};
  tracker->desk = desk_new(arena, model, design, &tracker->wiring);
  tracker->worker = circle_worker_new(tracker->desk, options->max_states, options->budget);
  form_circles(arena, tracker);
  if (system->is_timed && is_one_circle)
    tracker->circles[0]->slack = NO_END;
  if (options->anywhere) {
    tracker->speaker = tracker->circles[0];
    circle_run_unseen(&tracker->worker, tracker->speaker);
    note_lack_of_room(tracker, tracker->speaker);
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
  if (!meaning || (!line->sender_name && (guint)post[POST_SENDER] != line->sender->index) ||
      (!line->receiver_name && !is_addressed(tracker, post, line->receiver)))
    return false;
  for (guint i = 0; i < meaning->signal->parameters.len; i++) {
    const UmlPattern *argument = &meaning->arguments[i];
    if (!argument->is_any && argument->value != post[POST_FIELDS + FIELD_ARGUMENT + i])
      return false;
  }
  return true;
}

static bool take_name(Tracker *tracker, gint32 object, const char *name) {
  return !name || (object >= 0 &&
                   created_take_name(tracker->desk, (guint)object,
                                     given_name_number(tracker->names, name), &tracker->rival));
}

/* Whether the created objects of a post that fits can be called as the line calls them, in the
 * state on the desk. They then are. */
static bool take_names(Tracker *tracker, const gint32 *post, const LogLine *line) {
  const Meaning *meaning = meaning_for(line, post_signal(post));
  bool can = take_name(tracker, post[POST_SENDER], line->sender_name) &&
             take_name(tracker, post[POST_RECEIVER], line->receiver_name);
  for (guint i = 0; can && i < meaning->signal->parameters.len; i++)
    can =
        take_name(tracker, post[POST_FIELDS + FIELD_ARGUMENT + i] - 1, meaning->arguments[i].name);
  return can;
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
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&speaker->states); i++) {
    if (!first_post_of(state_set_get(&speaker->states, i)))
      cover_add(&worker->found, tracker->desk->mail, speaker->members,
                state_set_get(&speaker->states, i));
  }
  circle_adopt_found(worker, speaker);
}

/* Adds the post, with each created object in place of each name from that parameter on. */
static void add_post_for_each_object(Tracker *tracker, const Meaning *meaning, guint parameter) {
  const UmlSignal *signal = meaning->signal;
  while (parameter < signal->parameters.len && !meaning->arguments[parameter].name)
    parameter++;
  if (parameter == signal->parameters.len) {
    state_set_add(&tracker->posts, tracker->post);
    return;
  }
  FOR_EACH (const UmlObject *object, tracker->design->model->objects) {
    if (!object->is_created ||
        !uml_class_is_a(object->type.referent, signal->parameters.items[parameter]->type.referent))
      continue;
    tracker->post.items[POST_FIELDS + FIELD_ARGUMENT + parameter] = (gint32)object->index + 1;
    add_post_for_each_object(tracker, meaning, parameter + 1);
  }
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
             !meaning->arguments[i].name &&
             meaning->signal->parameters.items[i]->type.kind != UML_TYPE_OPAQUE)
      circle->gap = sampled_values;
  }
  add_post_for_each_object(tracker, meaning, 0);
}

/* The environment knows only objects that live. */
static bool is_about_the_living(const Tracker *tracker, const gint32 *post) {
  const UmlModel *model = tracker->design->model;
  const UmlSignal *signal = model->signals.items[post_signal(post)];
  for (guint i = 0; i < signal->parameters.len; i++) {
    const gint32 object = post[POST_FIELDS + FIELD_ARGUMENT + i] - 1;
    if (signal->parameters.items[i]->type.kind == UML_TYPE_REFERENCE && object >= 0 &&
        model->objects.items[object]->is_created && created_has_ended(tracker->desk, (guint)object))
      return false;
  }
  return true;
}

/* As circle_receive(), but each state gets only the posts that it can. False if none can. */
static bool receive_among_created(Tracker *tracker, Circle *circle, const LogLine *line) {
  CircleWorker *worker = &tracker->worker;
  Desk *desk = tracker->desk;
  backlog_settle(worker, circle);
  circle_take_hidden_steps(worker, circle);
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    for (guint j = 0; j < state_set_count(&tracker->posts); j++) {
      const gint32 *post = state_set_get(&tracker->posts, j).items;
      desk_load(desk, circle->members, state_set_get(&circle->states, i));
      if (desk->posts.len > 0 || !is_about_the_living(tracker, post) ||
          !take_names(tracker, post, line))
        continue;
      desk_deliver(desk, post);
      circle_keep(worker, circle, &worker->found, ANYONE);
    }
  }
  if (state_set_count(&worker->found.states) == 0)
    return false;
  circle_adopt_found(worker, circle);
  return true;
}

static bool follow_input(Tracker *tracker, const LogLine *line) {
  Circle *circle = tracker->circles[line->receiver->index];
  state_set_empty(&tracker->posts);
  FOR_EACH (guint member, circle->members) {
    const UmlObject *receiver = tracker->design->model->objects.items[member];
    if (line->receiver_name ? !receiver->is_created : receiver != line->receiver)
      continue;
    FOR_EACH (guint action, tracker->inputs[member]) {
      const Stmt *send = tracker->wiring.footprints[action].sends.items[0];
      const Meaning *meaning = meaning_for(line, send->event->signal);
      if (meaning)
        add_input(tracker, send, meaning, circle);
    }
  }
  if (state_set_count(&tracker->posts) == 0)
    return false;
  if (tracker->speaker)
    end_step(tracker);
  if (!circle->has_created) {
    circle_receive(&tracker->worker, circle, &tracker->posts);
  } else if (!receive_among_created(tracker, circle, line)) {
    note_lack_of_room(tracker, circle);
    tracker->gap = circle->gap;
    return false;
  }
  note_lack_of_room(tracker, circle);
  backlog_trim(&tracker->worker, circle, line->receiver->index);
  return true;
}

/* Finds the states that offer the line, and the messages that they send with it. */
static void match_offers(Tracker *tracker, Circle *circle, const LogLine *line) {
  CircleWorker *worker = &tracker->worker;
  Desk *desk = tracker->desk;
  const guint width = desk->post_width;
  const gint32 name = line->sender_name ? given_name_number(tracker->names, line->sender_name) : 0;
  worker->lacked_room = NULL;
  tracker->rival = NO_INDEX;
  circle_find_offers(worker, circle, (Sender){(gint32)line->sender->index, name});
  state_set_empty(&tracker->matches);
  state_set_empty(&tracker->posts);
  for (guint i = 0; i < state_set_count(&worker->found.states); i++) {
    Words state = state_set_get(&worker->found.states, i);
    if (!fits(tracker, first_post_of(state), line))
      continue;
    if (line->given_names.len > 0) {
      desk_load(desk, circle->members, state);
      if (!circle->has_created || !take_names(tracker, first_post_of(state), line))
        continue;
      state = desk_save(desk, circle->members, ANYONE);
    }
    state_set_add(&tracker->matches, state);
    state_set_add(&tracker->posts, (Words){(gint32 *)first_post_of(state), width, width});
  }
}

/* The steps that were put off may end objects, and so free their room and their names. */
static void match_offers_among_created(Tracker *tracker, Circle *circle, const LogLine *line) {
  CircleWorker *worker = &tracker->worker;
  match_offers(tracker, circle, line);
  if (worker->lacked_room) {
    backlog_settle(worker, circle);
    match_offers(tracker, circle, line);
  }
  for (guint i = 0;
       worker->lacked_room && state_set_count(&tracker->matches) == 0 && i < circle->members.len &&
       backlog_evict(worker, circle, tracker->names, worker->lacked_room);
       i++) {
    note_lack_of_room(tracker, circle);
    match_offers(tracker, circle, line);
  }
  guint ended = NO_INDEX;
  for (guint i = 0;
       tracker->rival != NO_INDEX && tracker->rival != ended && i < circle->members.len; i++) {
    ended = tracker->rival;
    backlog_allow_end(worker, circle, ended);
    match_offers(tracker, circle, line);
  }
  note_lack_of_room(tracker, circle);
}

static void pass_first_post(Tracker *tracker, Circle *circle, bool delivers) {
  CircleWorker *worker = &tracker->worker;
  Desk *desk = tracker->desk;
  tracker->speaker = NULL;
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&tracker->matches); i++) {
    desk_load(desk, circle->members, state_set_get(&tracker->matches, i));
    if (delivers)
      desk_deliver(desk, desk->posts.items);
    desk_drop_first_post(desk);
    desk_deliver_hidden(desk);
    if (desk->posts.len > 0)
      tracker->speaker = circle;
    circle_keep(worker, circle, &worker->found, ANYONE);
  }
  circle_adopt_matches(worker, circle);
}

static bool follow_send(Tracker *tracker, const LogLine *line) {
  Circle *circle = tracker->circles[line->sender->index];
  Circle *other = is_outside(line->receiver) ? circle : tracker->circles[line->receiver->index];
  (circle->has_created ? match_offers_among_created : match_offers)(tracker, circle, line);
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
  const guint receiver = (guint)state_set_get(&tracker->posts, 0).items[POST_RECEIVER];
  pass_first_post(tracker, circle, other == circle);
  if (other == circle) {
    backlog_trim(&tracker->worker, circle, receiver);
    return true;
  }
  const Meaning *meaning = &line->meanings.items[0];
  for (guint i = 0; i < meaning->signal->parameters.len; i++)
    leaves_open |= meaning->arguments[i].is_any;
  if (leaves_open && !other->gap)
    other->gap = circle->gap;
  circle_receive(&tracker->worker, other, &tracker->posts);
  note_lack_of_room(tracker, other);
  backlog_trim(&tracker->worker, other, receiver);
  return true;
}

static bool wait_until(Tracker *tracker, gint64 time) {
  const gint64 duration = tracker->now < 0 ? 0 : time - tracker->now;
  tracker->now = time;
  tracker->waited = duration;
  for (guint i = 0; duration > 0 && i < tracker->design->objects.len; i++) {
    Circle *circle = tracker->circles[i];
    const bool can_wait =
        circle->members.items[0] != i || circle_wait(&tracker->worker, circle, duration);
    note_lack_of_room(tracker, circle);
    if (!can_wait) {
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
  if (line->given_names.len > 0)
    given_names_sweep(tracker->names, tracker->desk,
                      tracker->circles[first_created(tracker->design->model)->index]);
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
