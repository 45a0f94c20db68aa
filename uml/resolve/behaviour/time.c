#include "uml/resolve/behaviour/time.h"

#include "uml/resolve/actions/durations.h"

#include <string.h>

/* A range that has been read, and waits for the length of a tick. */
typedef struct {
  Range range;
  const char *text;
  UmlBareUnit bare_unit;
  Place place;
  UmlInterval *interval;
  DiagnosticList *problems;
} Reading;

typedef struct {
  Resolver *resolver;
  const Symbols *symbols;
  const DataFlow *flow;
  LIST(Reading) readings; /* those of the machines come first */
} Timing;

/* Some readers leave `after` or its kin in the text. Returns the rest. */
static const char *take_time_word(UmlTrigger *trigger) {
  const char *text = trigger->expression.text;
  if (!text)
    return NULL;
  text += strspn(text, " \t\r\n");
  static const struct {
    const char *word;
    UmlTimeKind kind;
  } words[] = {{"after", UML_AFTER}, {"tm", UML_AFTER}, {"every", UML_EVERY}, {"at", UML_AT}};
  for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
    const gsize length = strlen(words[i].word);
    if (g_ascii_strncasecmp(text, words[i].word, length) == 0 && text[length] &&
        strchr(" ([", text[length])) {
      trigger->time_kind = words[i].kind;
      return text + length;
    }
  }
  return text;
}

/* False, with an error, for a range that holds no duration. */
static bool admit_reading(Timing *timing, Reading reading) {
  const Range *range = &reading.range;
  const bool is_open = range->is_min_strict || range->is_max_strict;
  const bool is_mixed =
      range->min.length > 0 && range->max.length > 0 && !range->min.units != !range->max.units;
  const char *fault = NULL;
  if (range->is_too_long)
    fault = "is too long";
  else if (range->min.length < 0 || range->max.length < 0)
    fault = "is negative";
  else if (is_mixed)
    fault = "has a unit on only one of its bounds";
  else if (!range->is_unbounded && range->min.length + is_open > range->max.length)
    fault = "is an empty range";
  if (fault)
    diagnose_error(timing->resolver->diagnostics, reading.place, "the duration '%s' %s",
                   reading.text, fault);
  else
    LIST_PUSH(timing->resolver->scratch, timing->readings, reading);
  return !fault;
}

static void read_time_event(Timing *timing, UmlClass *class, const UmlTransition *transition,
                            UmlTrigger *trigger) {
  const Resolver *resolver = timing->resolver;
  const char *text = take_time_word(trigger);
  Reading reading = {.text = tidy_name(resolver->scratch, trigger->expression.text),
                     .bare_unit = trigger->bare_unit,
                     .place = trigger->place,
                     .interval = &trigger->interval,
                     .problems = &resolver->model->time_problems};
  Diagnostic *assumption = NULL;
  if (trigger->is_library_timer) {
    assumption = diagnose_assumption(
        resolver->diagnostics, trigger->place,
        "a timer of UML-RT outlives states and stays untimed: it may expire at any time");
  } else if (read_range(resolver, timing->symbols, timing->flow, class, text, &reading.range)) {
    trigger->has_interval = admit_reading(timing, reading);
  } else if (reading.text) {
    assumption = diagnose_assumption(
        resolver->diagnostics, trigger->place,
        "the duration '%s' cannot be read, so this time event may come at any time", reading.text);
    add_hint(resolver, assumption,
             "write it as '5 s' or '2..4 s'; a name must stand for one constant value");
  }
  if (assumption)
    add_concern(resolver, assumption,
                (Concern){.kind = CONCERN_OMISSION, .class = class, .vertex = transition->source});
}

static void read_time_events(Timing *timing) {
  Resolver *resolver = timing->resolver;
  Diagnostics *outer = begin_deferring(resolver);
  FOR_EACH (UmlClass *class, timing->symbols->objects->active) {
    FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
      FOR_EACH (UmlTrigger *trigger, transition->triggers) {
        if (trigger->kind == UML_TRIGGER_TIME)
          read_time_event(timing, class, transition, trigger);
      }
    }
  }
  end_deferring(resolver, outer, &resolver->model->time_problems);
}

static void read_delay(Timing *timing, GHashTable *seen, UmlFaults *faults) {
  const Resolver *resolver = timing->resolver;
  if (!faults || !faults->delay || !g_hash_table_add(seen, faults))
    return;
  Reading reading = {.text = faults->delay,
                     .bare_unit = faults->is_only_timed ? UML_BARE_MAY_BE_MS : UML_BARE_NUMBER,
                     .place = faults->place,
                     .interval = &faults->interval,
                     .problems = &resolver->model->time_problems};
  if (read_range(resolver, timing->symbols, timing->flow, NULL, faults->delay, &reading.range) &&
      !reading.range.is_min_strict && !reading.range.is_max_strict)
    faults->has_interval = admit_reading(timing, reading);
  else
    add_hint(resolver,
             diagnose_error(resolver->diagnostics, faults->place, "the delay '%s' cannot be read",
                            faults->delay),
             "write it as '5 ms' or '1..5 ms'");
}

static void read_delays(Timing *timing) {
  Resolver *resolver = timing->resolver;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  Diagnostics *outer = begin_deferring(resolver);
  read_delay(timing, seen, resolver->model->network);
  FOR_EACH (const UmlWire wire, resolver->model->wires)
    read_delay(timing, seen, wire.faults);
  end_deferring(resolver, outer, &resolver->model->time_problems);
}

static void read_constraints(Timing *timing, UmlInteraction *scenario) {
  Resolver *resolver = timing->resolver;
  Diagnostics *outer = begin_deferring(resolver);
  guint kept = 0;
  FOR_EACH (const UmlDuration duration, scenario->durations) {
    scenario->durations.items[kept] = duration;
    Reading reading = {.text = shown(tidy_name(resolver->scratch, duration.text)),
                       .bare_unit = duration.bare_unit,
                       .place = duration.place,
                       .interval = &scenario->durations.items[kept].interval,
                       .problems = &scenario->problems};
    if (!duration.from || !duration.to || !duration.from->message || !duration.to->message)
      diagnose_assumption(
          resolver->diagnostics, duration.place,
          "the duration constraint '%s' is left out: it does not lie between the ends of messages",
          reading.text);
    else if (!read_range(resolver, timing->symbols, timing->flow, NULL, duration.text,
                         &reading.range))
      add_hint(resolver,
               diagnose_assumption(resolver->diagnostics, duration.place,
                                   "the duration constraint '%s' cannot be read, and is left out",
                                   reading.text),
               "write it as '<= 5 s' or '2..4 s'");
    else
      kept += admit_reading(timing, reading);
  }
  scenario->durations.len = kept;
  end_deferring(resolver, outer, &scenario->problems);
}

static guint units_of(const Range *range) {
  return (range->min.length > 0 ? range->min.units : 0) |
         (range->max.length > 0 ? range->max.units : 0);
}

static bool is_zero(const Range *range) { return range->min.length == 0 && range->max.length == 0; }

static void guess_milliseconds(Resolver *resolver, Reading *reading) {
  if (is_zero(&reading->range) || units_of(&reading->range))
    return;
  range_assume_unit(&reading->range, uml_unit_named("ms"));
  Diagnostics *outer = begin_deferring(resolver);
  diagnose_assumption(resolver->diagnostics, reading->place,
                      "the duration '%s' has no unit, and is taken to be in milliseconds",
                      reading->text);
  end_deferring(resolver, outer, reading->problems);
}

/* Zero needs no unit. Otherwise the first duration decides whether all have one. */
static void refuse_mixed_units(Timing *timing) {
  Resolver *resolver = timing->resolver;
  const Reading *first = NULL;
  for (guint i = 0; i < timing->readings.len; i++) {
    Reading *reading = &timing->readings.items[i];
    if (reading->bare_unit == UML_BARE_IS_MS)
      range_assume_unit(&reading->range, uml_unit_named("ms"));
    else if (reading->bare_unit == UML_BARE_MAY_BE_MS && first && units_of(&first->range))
      guess_milliseconds(resolver, reading);
    if (is_zero(&reading->range))
      continue;
    first = first ? first : reading;
    const bool has_unit = units_of(&reading->range) != 0;
    if (has_unit == (units_of(&first->range) != 0))
      continue;
    Diagnostics *outer = begin_deferring(resolver);
    add_hint(resolver,
             diagnose_error(resolver->diagnostics, reading->place,
                            "the duration '%s' has %s unit, but '%s' on line %u has %s",
                            reading->text, has_unit ? "a" : "no", first->text, first->place.line,
                            has_unit ? "none" : "one"),
             "give every duration a unit, or none");
    end_deferring(resolver, outer, reading->problems);
    reading->range = (Range){.is_unbounded = true};
  }
}

/* A timer with a strict bound halves it, so that a whole tick lies within every range. */
static UmlTick common_tick(const Timing *timing) {
  UmlTick tick = {0};
  bool has_strict_timer = false;
  FOR_EACH (const Reading reading, timing->readings) {
    has_strict_timer |= reading.problems == &timing->resolver->model->time_problems &&
                        (reading.range.is_min_strict || reading.range.is_max_strict);
    tick.length = uml_common_divisor(uml_common_divisor(tick.length, reading.range.min.length),
                                     reading.range.max.length);
    tick.units |= units_of(&reading.range);
  }
  tick.length = tick.length > 0 ? tick.length : UML_WHOLE;
  tick.length /= has_strict_timer && tick.length % 2 == 0 ? 2 : 1;
  return tick;
}

static void count_ticks(Resolver *resolver, const Reading *reading) {
  const Range *range = &reading->range;
  const gint64 min = range->min.length / resolver->model->tick.length;
  const gint64 max = range->max.length / resolver->model->tick.length;
  if (MAX(min, max) <= UML_MAX_TICKS) {
    *reading->interval = (UmlInterval){(gint32)min, (gint32)max, range->is_min_strict,
                                       range->is_max_strict, range->is_unbounded};
    return;
  }
  *reading->interval = (UmlInterval){.is_unbounded = true};
  Diagnostics *outer = begin_deferring(resolver);
  add_hint(resolver,
           diagnose_error(resolver->diagnostics, reading->place,
                          "the durations are too far apart for 32 bits: '%s' is more than %d times "
                          "%s, their greatest common divisor",
                          reading->text, UML_MAX_TICKS,
                          uml_spell_ticks(resolver->scratch, resolver->model, 1, 1)),
           "round the shortest durations, or shorten the longest");
  end_deferring(resolver, outer, reading->problems);
}

void resolve_time(Resolver *resolver, const Symbols *symbols, const DataFlow *flow) {
  Timing timing = {.resolver = resolver, .symbols = symbols, .flow = flow};
  read_time_events(&timing);
  read_delays(&timing);
  FOR_EACH (UmlInteraction *scenario, resolver->model->interactions)
    read_constraints(&timing, scenario);
  refuse_mixed_units(&timing);
  resolver->model->tick = common_tick(&timing);
  FOR_EACH (const Reading reading, timing.readings)
    count_ticks(resolver, &reading);
}
