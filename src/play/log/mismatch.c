#include "src/play/log/mismatch.h"

#include "src/play/log/created.h"
#include "statemachines/lower/layout.h"
#include "uml/duration.h"

enum { RECENT_UNIX_TIME = 1000000000 };

typedef struct {
  Arena *arena;
  Tracker *tracker;
  const UmlModel *model; /* that of the mismatch */
  StringList *states;    /* by its objects */
  StateSet posts;
} Inquest;

/* Its last objects are those that have a name in the log, by the number of that. */
static const UmlModel *add_named_objects(Arena *arena, const Tracker *tracker) {
  UmlModel *model = ARENA_NEW(arena, UmlModel);
  *model = *tracker->design->model;
  model->objects = (UmlObjectList){0};
  FOR_EACH (UmlObject *object, tracker->design->model->objects) {
    UmlObject *shown = object;
    if (object->is_created) {
      shown = ARENA_NEW(arena, UmlObject);
      *shown = *object;
      shown->name = arena_printf(arena, "a new %s", object->type.referent->name);
    }
    LIST_PUSH(arena, model->objects, shown);
  }
  for (gint32 name = FIRST_NAME; name < given_names_end(tracker->names); name++) {
    UmlObject *named = ARENA_NEW(arena, UmlObject);
    *named = (UmlObject){.name = arena_strdup(arena, given_name_text(tracker->names, name)),
                         .index = model->objects.len};
    LIST_PUSH(arena, model->objects, named);
  }
  return model;
}

/* The index in that model of an object of the state on the desk. Nameless ones are all alike. */
static guint shown_as(const Inquest *inquest, guint object) {
  const Design *design = inquest->tracker->design;
  const UmlObject *own = design->model->objects.items[object];
  if (!own->is_created)
    return object;
  const gint32 name = created_name(inquest->tracker->desk, object);
  return name < FIRST_NAME ? own->type.referent->pool.items[0]->index
                           : design->objects.len + (guint)(name - FIRST_NAME);
}

static void note_first_post(Inquest *inquest, const Circle *circle, Words state) {
  Desk *desk = inquest->tracker->desk;
  desk_load(desk, circle->members, state);
  gint32 *post = desk->posts.items;
  const UmlSignal *signal = inquest->model->signals.items[post_signal(post)];
  post[POST_SENDER] = (gint32)shown_as(inquest, (guint)post[POST_SENDER]);
  post[POST_RECEIVER] = (gint32)shown_as(inquest, (guint)post[POST_RECEIVER]);
  for (guint i = 0; i < signal->parameters.len; i++) {
    gint32 *argument = &post[POST_FIELDS + FIELD_ARGUMENT + i];
    if (signal->parameters.items[i]->type.kind == UML_TYPE_REFERENCE && *argument > 0)
      *argument = (gint32)shown_as(inquest, (guint)*argument - 1) + 1;
  }
  state_set_add(&inquest->posts, (Words){post, desk->post_width, desk->post_width});
}

static bool is_party(const UmlObject *object, const UmlObject *party, const char *name) {
  return name ? g_strcmp0(object->name, name) == 0 : object == party;
}

/* False where a pseudostate is active, which an object only passes. */
static bool add_innermost(const Inquest *inquest, const ObjectLayout *layout, UmlRegionList regions,
                          StringList *labels) {
  FOR_EACH (const UmlRegion *region, regions) {
    const gint32 active = inquest->tracker->desk->state[layout->regions[region->index].active];
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (active == 0 || vertex_facts(layout->chart, vertex)->value != active)
        continue;
      const guint before = labels->len;
      if ((vertex->kind != UML_STATE && vertex->kind != UML_FINAL) ||
          !add_innermost(inquest, layout, vertex->regions, labels))
        return false;
      if (labels->len == before)
        LIST_PUSH(inquest->arena, *labels, vertex->label);
    }
  }
  return true;
}

static void note_states(const Inquest *inquest, const Circle *circle, Words state) {
  const Tracker *tracker = inquest->tracker;
  g_autoptr(Arena) scratch = arena_new();
  Inquest passing = *inquest;
  passing.arena = scratch;
  desk_load(tracker->desk, circle->members, state);
  FOR_EACH (guint member, circle->members) {
    const ObjectLayout *layout = tracker->design->objects.items[member];
    StringList labels = {0};
    if (!layout->chart ||
        !add_innermost(&passing, layout, layout->chart->machine->regions, &labels))
      continue;
    StringList *known = &inquest->states[shown_as(inquest, member)];
    const guint count = known->len;
    if (labels.len > 0)
      string_list_add_once(inquest->arena, known, string_list_join(scratch, labels, " and "));
    if (known->len > count)
      LIST_LAST(*known) = arena_strdup(inquest->arena, LIST_LAST(*known));
  }
}

static void question(Inquest *inquest, Circle *circle, bool may_send) {
  CircleWorker *worker = &inquest->tracker->worker;
  circle_find_offers(worker, circle, (Sender){ANYONE, 0});
  for (guint i = 0; i < state_set_count(&worker->visited.states); i++)
    note_states(inquest, circle, state_set_get(&worker->visited.states, i));
  for (guint i = 0; i < state_set_count(&circle->states); i++)
    note_states(inquest, circle, state_set_get(&circle->states, i));
  for (guint i = 0; may_send && i < state_set_count(&worker->found.states); i++)
    note_first_post(inquest, circle, state_set_get(&worker->found.states, i));
}

/* Of a string that only the log has named, the text is not kept. */
static bool can_spell(PossibleSend send) {
  for (guint i = 0; i < send.signal->parameters.len; i++) {
    const UmlType type = send.signal->parameters.items[i]->type;
    if (type.kind == UML_TYPE_ENUMERATION &&
        (guint)send.arguments[i] >= type.enumeration->literals.len)
      return false;
  }
  return true;
}

static void list_sends(const Inquest *inquest, Mismatch *mismatch, const LogLine *line,
                       bool are_its) {
  const UmlModel *model = inquest->model;
  for (guint i = 0; i < state_set_count(&inquest->posts); i++) {
    const gint32 *post = state_set_get(&inquest->posts, i).items;
    PossibleSend send = {
        model->objects.items[post[POST_SENDER]], model->objects.items[post[POST_RECEIVER]],
        model->signals.items[post_signal(post)], post + POST_FIELDS + FIELD_ARGUMENT};
    if (!can_spell(send))
      send.arguments = NULL;
    if (is_party(send.sender, line->sender, line->sender_name) == are_its)
      LIST_PUSH(inquest->arena, mismatch->instead, send);
  }
}

static void list_inputs(const Inquest *inquest, Mismatch *mismatch) {
  const Tracker *tracker = inquest->tracker;
  UmlStimulus last = {0};
  FOR_EACH (UmlStimulus input, tracker->design->model->stimuli) {
    if (tracker->wiring.is_shown[input.signal->index] && !input.receiver->is_created &&
        (input.signal != last.signal || input.receiver != last.receiver))
      LIST_PUSH(inquest->arena, mismatch->instead,
                ((PossibleSend){input.sender, input.receiver, input.signal, NULL}));
    last = input;
  }
}

static void list_objects(const Inquest *inquest, Mismatch *mismatch, const LogLine *line,
                         bool are_named) {
  FOR_EACH (const UmlObject *object, inquest->model->objects) {
    const StringList states = inquest->states[object->index];
    if (states.len > 0 && (is_party(object, line->sender, line->sender_name) ||
                           is_party(object, line->receiver, line->receiver_name)) == are_named)
      LIST_PUSH(inquest->arena, mismatch->objects, ((Whereabouts){object, states}));
  }
}

/* The first of the line's names that no created object has; else NULL. */
static const char *find_unknown_name(Tracker *tracker, const LogLine *line) {
  FOR_EACH (const char *text, line->given_names) {
    const Circle *circle = tracker->circles[first_created(tracker->design->model)->index];
    const gint32 name = given_name_number(tracker->names, text);
    bool is_held = false;
    for (guint i = 0; !is_held && i < state_set_count(&circle->states); i++) {
      desk_load(tracker->desk, circle->members, state_set_get(&circle->states, i));
      FOR_EACH (guint member, circle->members)
        is_held |= created_name(tracker->desk, member) == name;
    }
    if (!is_held)
      return text;
  }
  return NULL;
}

static const char *cause_of(Arena *arena, Tracker *tracker, const LineReader *reader,
                            const LogLine *line) {
  if (line->misfit)
    return arena_strdup(arena, line->misfit);
  if (tracker->late && tracker->waited / UML_WHOLE >= RECENT_UNIX_TIME)
    return "another send was due before that time, which counts from the start of the design; with "
           "--anywhere it may count from any origin";
  if (tracker->late)
    return "another send was due before that time";
  if (tracker_is_amid_step(tracker))
    return "the step that sent the line before has more to send, and that comes next";
  const char *name = find_unknown_name(tracker, line);
  if (name)
    return arena_printf(arena, "no created object has that name now, and %s",
                        line_reader_deny_object(reader, name));
  if (uml_running_machine(line->sender))
    return NULL;
  return tracker->design->model->is_open
             ? "the environment sends only what the receiver has a trigger for and no machine sends"
             : "the environment sends nothing to this design; --open lets it";
}

Mismatch *explain_mismatch(Arena *arena, Tracker *tracker, const LineReader *reader,
                           const LogLine *line) {
  const guint count = tracker->design->model->objects.len;
  const UmlModel *model = add_named_objects(arena, tracker);
  Inquest inquest = {
      arena, tracker, model, ARENA_ARRAY(arena, StringList, model->objects.len), {.arena = arena}};
  const Circle *due = tracker->late                   ? tracker->late
                      : tracker_is_amid_step(tracker) ? tracker->speaker
                                                      : NULL;
  for (guint i = 0; i < count; i++) {
    Circle *circle = tracker->circles[i];
    if (circle->members.items[0] == i)
      question(&inquest, circle, !due || circle == due);
  }
  Mismatch *mismatch = ARENA_NEW(arena, Mismatch);
  mismatch->model = model;
  mismatch->text = arena_strdup(arena, line->text);
  mismatch->cause = cause_of(arena, tracker, reader, line);
  list_objects(&inquest, mismatch, line, true);
  list_objects(&inquest, mismatch, line, false);
  list_sends(&inquest, mismatch, line, true);
  list_sends(&inquest, mismatch, line, false);
  if (!due)
    list_inputs(&inquest, mismatch);
  return mismatch;
}
