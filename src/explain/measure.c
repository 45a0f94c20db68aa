/* The bounds of timers are whole ticks, and so are the least and the greatest duration. Those are
 * taken unless a timer has a strict bound. Each is found by bisection, from the bound that is
 * drawn. */
#include "src/explain/measure.h"

#include "src/explain/doubts/outline.h"
#include "uml/duration.h"

/* No greatest is sought beyond so many times the longest bound in sight. */
enum { HORIZON = 100 };

typedef struct {
  Allowance *allowance;
  const UmlDuration *duration;
  bool is_dense;  /* a timer has a strict bound */
  bool is_unsure; /* a search was cut short */
} Gauge;

static bool can_take(Gauge *gauge, UmlInterval interval) {
  const Inquiry *inquiry = gauge->allowance->inquiry;
  UmlDuration measured = *gauge->duration;
  measured.interval = interval;
  SideCheck check = {.kind = CHECK_SCENARIO,
                     .scenario = inquiry->probe.scenario,
                     .matching = inquiry->check.matching};
  check.matching.measured = &measured;
  check.matching.is_brief = true;
  const Finding finding =
      gauge->is_unsure ? FINDING_UNKNOWN : seek_run(gauge->allowance, check, NULL);
  gauge->is_unsure = finding == FINDING_UNKNOWN;
  return finding == FINDING_FOUND;
}

static bool can_be_within(Gauge *gauge, gint32 time) {
  return can_take(gauge,
                  (UmlInterval){.max = time + gauge->is_dense, .is_max_strict = gauge->is_dense});
}

static bool is_always_within(Gauge *gauge, gint32 time) {
  return !can_take(gauge, (UmlInterval){.min = time + !gauge->is_dense,
                                        .is_min_strict = gauge->is_dense,
                                        .is_unbounded = true});
}

/* The first time after `below` at which `holds` does, as it does at `above`. The steps away from
 * `guess` double until they have passed it. */
static gint32 first_time(Gauge *gauge, bool (*holds)(Gauge *, gint32), gint64 below, gint64 above,
                         gint64 guess) {
  for (gint64 step = 1; above - below > 1 && !gauge->is_unsure; step *= 2) {
    const gint64 tried = guess > below && guess < above ? guess : (below + above) / 2;
    const bool is_late = holds(gauge, (gint32)tried);
    *(is_late ? &above : &below) = tried;
    guess = tried == guess ? guess + (is_late ? -step : step) : -1;
  }
  return (gint32)above;
}

/* The longest bound of any timer is its `max`, and it is strict where any timer is. */
static UmlInterval envelope_of_timers(const UmlModel *model) {
  UmlInterval envelope = {.max = 1};
  FOR_EACH (const UmlClass *class, model->classes) {
    for (guint i = 0; class->machine && i < class->machine->transitions.len; i++) {
      FOR_EACH (const UmlTrigger *trigger, class->machine->transitions.items[i]->triggers) {
        const gint32 bound = MAX(trigger->interval.min, trigger->interval.max);
        envelope.max = MAX(envelope.max, bound);
        envelope.is_min_strict |= trigger->interval.is_min_strict;
        envelope.is_max_strict |= trigger->interval.is_max_strict;
      }
    }
  }
  return envelope;
}

static const char *name_end(Arena *arena, const UmlFragment *event) {
  if (!event->message)
    return "the termination";
  return arena_printf(arena, "the %s of %s%s", event->kind == UML_SEND ? "sending" : "receipt",
                      event->message->is_reply ? "the reply to " : "",
                      event->message->signature.signal->name);
}

static const char *tell(Arena *arena, const UmlModel *model, const Measurement *measurement) {
  const char *least = uml_spell_ticks(arena, model, measurement->least, 1);
  const char *greatest = uml_spell_ticks(arena, model, measurement->greatest, 1);
  const char *lower =
      arena_printf(arena, measurement->excludes_least ? "more than %s" : "%s at the least", least);
  const char *upper = arena_printf(
      arena, measurement->excludes_greatest ? "less than %s" : "%s at the most", greatest);
  const char *range = measurement->is_open
                          ? arena_printf(arena, "%s, and can take more than %s", lower, greatest)
                      : measurement->least == measurement->greatest
                          ? arena_printf(arena, "exactly %s", least)
                          : arena_printf(arena, "%s and %s", lower, upper);
  return arena_printf(arena, "from %s to %s the design takes %s", measurement->from,
                      measurement->to, range);
}

/* False if no match has the duration; nothing is added unless it is sure. */
static bool measure(Allowance *allowance, const UmlDuration *duration) {
  const Inquiry *inquiry = allowance->inquiry;
  const UmlModel *model = inquiry->probe.model;
  const UmlInterval timers = envelope_of_timers(model);
  Gauge gauge = {.allowance = allowance,
                 .duration = duration,
                 .is_dense = timers.is_min_strict || timers.is_max_strict};
  if (!can_take(&gauge, (UmlInterval){.is_unbounded = true}))
    return gauge.is_unsure;
  const gint64 drawn = MAX(duration->interval.min, duration->interval.max);
  Measurement found = {.duration = duration,
                       .from = name_end(inquiry->arena, duration->from),
                       .to = name_end(inquiry->arena, duration->to),
                       .least = first_time(&gauge, can_be_within, -1, UML_MAX_TICKS, drawn)};
  gint64 horizon = MAX(drawn, found.least);
  horizon = HORIZON * MAX(horizon, timers.max);
  horizon = MIN(horizon, UML_MAX_TICKS - 1);
  found.is_open = !is_always_within(&gauge, (gint32)horizon);
  found.greatest = found.is_open ? (gint32)horizon
                                 : first_time(&gauge, is_always_within, found.least - 1, horizon,
                                              MAX(drawn, found.least));
  found.excludes_least = gauge.is_dense && !can_take(&gauge, (UmlInterval){.max = found.least});
  found.excludes_greatest =
      gauge.is_dense && !found.is_open &&
      !can_take(&gauge, (UmlInterval){.min = found.greatest, .is_unbounded = true});
  found.text = tell(inquiry->arena, model, &found);
  if (!gauge.is_unsure && found.least < UML_MAX_TICKS)
    LIST_PUSH(inquiry->arena, inquiry->check.result->measurements, found);
  return true;
}

/* A pass that says that what is drawn does happen. */
static bool claims_a_match(const Result *result) {
  g_autoptr(Arena) arena = arena_new();
  const Outline outline = outline_of(arena, result->scenario);
  bool has_neg = false;
  FOR_EACH (const Placed placed, outline) {
    has_neg |= placed.fragment->kind == UML_NEG;
  }
  return result->passed && !result->is_forbidden && !has_neg;
}

void measure_durations(Allowance *allowance) {
  const Inquiry *inquiry = allowance->inquiry;
  const UmlInteraction *scenario = inquiry->probe.scenario;
  for (guint i = 0; i < scenario->durations.len; i++) {
    const UmlDuration *duration = &scenario->durations.items[i];
    if (!measure(allowance, duration) && claims_a_match(inquiry->check.result))
      raise_doubt(inquiry, DOUBT_NEVER_MEASURED, duration->place, NULL,
                  "this duration limits nothing, since in no match is %s followed by %s; check its "
                  "ends, and their order",
                  name_end(inquiry->arena, duration->from), name_end(inquiry->arena, duration->to));
  }
}
