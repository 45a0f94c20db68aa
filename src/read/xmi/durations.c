/* The duration constraints of an interaction (UML 2.5.1, 8.5.3.2). */
#include "src/read/xmi/scene.h"

#include <string.h>

/* A bound is a Duration, which MagicDraw keeps in a time event that triggers nothing. */
static const char *read_bound(Reader *reader, const Element *interval, const char *feature) {
  const Element *bound = peek(interval, feature);
  return read_value(reader, element_is(bound, META_TIME_EVENT) ? peek(bound, "when") : bound).text;
}

/* Each bound is a duration of its own, so a bare number must not take the unit of the other. */
static const char *with_default_unit(Reader *reader, const Element *constraint, const char *bound) {
  const bool is_bare = *bound && strspn(bound, "0123456789.") == strlen(bound);
  return is_bare && element_has_quirk(constraint, QUIRK_MILLISECONDS)
             ? arena_printf(reader->model->arena, "%s ms", bound)
             : bound;
}

/* NULL if it has none. */
static const char *read_interval(Reader *reader, const Element *constraint) {
  const Element *interval = peek(constraint, "specification");
  const char *min = read_bound(reader, interval, "min");
  const char *max = read_bound(reader, interval, "max");
  guint count = 0;
  if (!min && !max)
    return read_constraint(reader, constraint).text;
  if (!max || (parse_count(max, &count) && count == UML_UNBOUNDED))
    max = "*";
  return arena_printf(reader->model->arena, "%s..%s",
                      min ? with_default_unit(reader, constraint, min) : "0",
                      with_default_unit(reader, constraint, max));
}

/* An occurrence itself; else where a message or an execution begins or ends. */
static const Element *occurrence_of(const Element *element, bool is_start) {
  if (element->meta == META_MESSAGE)
    return peek(element, is_start ? "sendEvent" : "receiveEvent");
  return element->meta == META_EXECUTION ? peek(element, is_start ? "start" : "finish") : element;
}

/* `firstEvent` says which end of each of two elements is meant. */
static bool means_start(const Element *constraint, guint position) {
  guint seen = 0;
  FOR_EACH (const Field field, constraint->fields) {
    g_auto(GStrv) flags =
        g_strsplit(g_str_equal(field.feature, "firstEvent") ? field.value : "", " ", -1);
    for (char **flag = flags; *flag; flag++) {
      if (seen++ == position)
        return g_str_equal(*flag, "true");
    }
  }
  return position == 0;
}

/* The first of the two events that is met from top to bottom, or NULL. */
static UmlFragment *upper_of(const UmlOperand *operand, const UmlDuration *duration) {
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    UmlFragment *found = fragment == duration->from || fragment == duration->to ? fragment : NULL;
    for (guint i = 0; !found && i < fragment->operands.len; i++)
      found = upper_of(fragment->operands.items[i], duration);
    if (found)
      return found;
  }
  return NULL;
}

static void read_duration(Scene *scene, Element *constraint) {
  Reader *reader = scene->reader;
  const ReferenceList ends = references(constraint, "constrainedElement");
  UmlFragment *events[2] = {NULL, NULL};
  for (guint i = 0; i < 2 && (ends.len == 1 || ends.len == 2); i++) {
    const Element *end = ends.items[MIN(i, ends.len - 1)].target;
    const bool is_start = ends.len == 1 ? i == 0 : means_start(constraint, i);
    events[i] = end ? g_hash_table_lookup(scene->events, occurrence_of(end, is_start)) : NULL;
  }
  UmlDuration duration = {.place = constraint->place,
                          .from = events[0],
                          .to = events[0] != events[1] ? events[1] : NULL,
                          .text = read_interval(reader, constraint),
                          .bare_unit = element_has_quirk(constraint, QUIRK_MILLISECONDS)
                                           ? UML_BARE_IS_MS
                                           : UML_BARE_MAY_BE_MS};
  /* Tools list the ends in the order in which they were clicked, and a receive before its send. */
  const bool is_one_message =
      duration.from && duration.to && duration.from->message == duration.to->message;
  if (is_one_message
          ? duration.to->kind == UML_SEND
          : duration.to && upper_of(&scene->interaction->body, &duration) == duration.to) {
    duration.from = events[1];
    duration.to = events[0];
  }
  LIST_PUSH(reader->model->arena, scene->interaction->durations, duration);
  constraint->made = scene->interaction;
}

static void read_durations_in(Scene *scene, const Element *owner) {
  FOR_EACH (Element *child, owner->children) {
    if (element_has_type(child, "DurationConstraint"))
      read_duration(scene, child);
    else if (child->meta != META_INTERACTION)
      read_durations_in(scene, child);
  }
}

void read_durations(Scene *scene) { read_durations_in(scene, scene->source); }
