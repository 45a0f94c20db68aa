#include "src/play/log/mismatch.h"

#include "statemachines/lower/layout.h"

typedef struct {
  Arena *arena;
  Tracker *tracker;
  StringList *states; /* by object */
  StateSet posts;
} Inquest;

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
    StringList *known = &inquest->states[member];
    const guint count = known->len;
    if (labels.len > 0)
      string_list_add_once(inquest->arena, known, string_list_join(scratch, labels, " and "));
    if (known->len > count)
      LIST_LAST(*known) = arena_strdup(inquest->arena, LIST_LAST(*known));
  }
}

static void question(Inquest *inquest, Circle *circle, bool may_send) {
  CircleWorker *worker = &inquest->tracker->worker;
  const guint width = worker->desk->post_width;
  circle_find_offers(worker, circle, ANYONE);
  for (guint i = 0; i < state_set_count(&worker->visited); i++)
    note_states(inquest, circle, state_set_get(&worker->visited, i));
  for (guint i = 0; i < state_set_count(&circle->states); i++)
    note_states(inquest, circle, state_set_get(&circle->states, i));
  for (guint i = 0; may_send && i < state_set_count(&worker->found); i++) {
    const gint32 *post = first_post_of(state_set_get(&worker->found, i));
    state_set_add(&inquest->posts, (Words){(gint32 *)post, width, width});
  }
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

static void list_sends(const Inquest *inquest, Mismatch *mismatch, const UmlObject *sender,
                       bool are_its) {
  const UmlModel *model = inquest->tracker->design->model;
  for (guint i = 0; i < state_set_count(&inquest->posts); i++) {
    const gint32 *post = state_set_get(&inquest->posts, i).items;
    PossibleSend send = {
        model->objects.items[post[POST_SENDER]], model->objects.items[post[POST_RECEIVER]],
        model->signals.items[post_signal(post)], post + POST_FIELDS + FIELD_ARGUMENT};
    if (!can_spell(send))
      send.arguments = NULL;
    if ((send.sender == sender) == are_its)
      LIST_PUSH(inquest->arena, mismatch->instead, send);
  }
}

static void list_inputs(const Inquest *inquest, Mismatch *mismatch) {
  const Tracker *tracker = inquest->tracker;
  UmlStimulus last = {0};
  FOR_EACH (UmlStimulus input, tracker->design->model->stimuli) {
    if (tracker->wiring.is_shown[input.signal->index] &&
        (input.signal != last.signal || input.receiver != last.receiver))
      LIST_PUSH(inquest->arena, mismatch->instead,
                ((PossibleSend){input.sender, input.receiver, input.signal, NULL}));
    last = input;
  }
}

static void list_objects(const Inquest *inquest, Mismatch *mismatch, const LogLine *line,
                         bool are_named) {
  FOR_EACH (const UmlObject *object, inquest->tracker->design->model->objects) {
    const StringList states = inquest->states[object->index];
    if (states.len > 0 && (object == line->sender || object == line->receiver) == are_named)
      LIST_PUSH(inquest->arena, mismatch->objects, ((Whereabouts){object, states}));
  }
}

static const char *cause_of(Arena *arena, const Tracker *tracker, const LogLine *line) {
  if (line->misfit)
    return arena_strdup(arena, line->misfit);
  if (tracker->late)
    return "another send was due before that time";
  if (tracker_is_amid_step(tracker))
    return "the step that sent the line before has more to send, and that comes next";
  if (uml_running_machine(line->sender))
    return NULL;
  return tracker->design->model->is_open
             ? "the environment sends only what the receiver has a trigger for and no machine sends"
             : "the environment sends nothing to this design; --open lets it";
}

Mismatch *explain_mismatch(Arena *arena, Tracker *tracker, const LogLine *line) {
  const guint count = tracker->design->model->objects.len;
  Inquest inquest = {arena, tracker, ARENA_ARRAY(arena, StringList, count), {.arena = arena}};
  const Circle *due = tracker->late                   ? tracker->late
                      : tracker_is_amid_step(tracker) ? tracker->speaker
                                                      : NULL;
  for (guint i = 0; i < count; i++) {
    Circle *circle = tracker->circles[i];
    if (circle->members.items[0] == i)
      question(&inquest, circle, !due || circle == due);
  }
  Mismatch *mismatch = ARENA_NEW(arena, Mismatch);
  mismatch->text = arena_strdup(arena, line->text);
  mismatch->cause = cause_of(arena, tracker, line);
  list_objects(&inquest, mismatch, line, true);
  list_objects(&inquest, mismatch, line, false);
  list_sends(&inquest, mismatch, line->sender, true);
  list_sends(&inquest, mismatch, line->sender, false);
  if (!due)
    list_inputs(&inquest, mismatch);
  return mismatch;
}
