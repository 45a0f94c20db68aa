#include "uml/resolve/scenarios/environment.h"

#include "uml/resolve/scenarios/samples.h"
#include "uml/spell.h"

enum { MAX_ARGUMENT_LISTS = 256, MAX_LISTED = 12 };

typedef struct {
  const Resolver *resolver;
  UmlOpenness openness;
  const Triggers *triggers;
  const Objects *objects;
  const DataFlow *flow;
  const PortSignals *port_signals;
  Signals *signals;
} Environment;

static void warn_of_samples(const Resolver *resolver, const UmlSignal *signal,
                            const UmlAttribute *parameter, const IntegerList *values,
                            bool is_exact) {
  g_autoptr(GString) list = g_string_new(NULL);
  FOR_EACH (const gint32 value, *values)
    g_string_append_printf(
        list, "%s%s", list->len > 0 ? ", " : "",
        uml_spell_value(resolver->scratch, resolver->model, parameter->type, value));
  Diagnostic *assumption =
      diagnose_assumption(resolver->diagnostics, signal->place,
                          "the environment sends '%s' with only these values of '%s': %s",
                          signal->name, parameter->name, list->str);
  add_concern(resolver, assumption,
              (Concern){.kind = is_exact ? CONCERN_NOTHING : CONCERN_SAMPLES});
}

/* One stimulus for each combination of arguments. `drawn` may be NULL. */
static void add_stimuli(const Environment *environment, UmlStimulusList *stimuli,
                        UmlStimulus stimulus, const UmlMessage *drawn) {
  const Resolver *resolver = environment->resolver;
  const UmlAttributeList *parameters = &stimulus.signal->parameters;
  IntegerList *choices = ARENA_ARRAY(resolver->scratch, IntegerList, parameters->len);
  guint count = 1;
  for (guint i = 0; i < parameters->len; i++) {
    const UmlAttribute *parameter = parameters->items[i];
    if (drawn && i < drawn->patterns.len && !drawn->patterns.items[i].is_any) {
      LIST_PUSH(resolver->scratch, choices[i], drawn->patterns.items[i].value);
      continue;
    }
    bool is_partial = false;
    choices[i] = sample_values(resolver, environment->objects, environment->flow, parameter,
                               stimulus.sender, &is_partial);
    const guint room = MAX_ARGUMENT_LISTS / count;
    const bool is_cut = choices[i].len > room;
    choices[i].len = MIN(choices[i].len, room);
    count *= choices[i].len;
    stimulus.is_sample |= is_partial || is_cut;
    if (is_cut || (parameter->type.kind == UML_TYPE_INTEGER && choices[i].len > 1))
      warn_of_samples(resolver, stimulus.signal, parameter, &choices[i], !is_partial && !is_cut);
  }
  for (guint combination = 0; combination < count; combination++) {
    gint32 *arguments = ARENA_ARRAY(resolver->arena, gint32, parameters->len);
    for (guint i = 0, rest = combination; i < parameters->len; rest /= choices[i++].len)
      arguments[i] = choices[i].items[rest % choices[i].len];
    stimulus.arguments = arguments;
    LIST_PUSH(resolver->arena, *stimuli, stimulus);
  }
}

/* The first trigger for each signal that no behaviour sends, and the first for any signal. */
static UmlTriggerList unserved_triggers(const Resolver *resolver, const DataFlow *flow,
                                        const UmlClass *class) {
  UmlTriggerList triggers = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    FOR_EACH (UmlTrigger *trigger, transition->triggers) {
      UmlSignal *signal = trigger->message.signal;
      const bool is_unsent =
          trigger->kind == UML_TRIGGER_MESSAGE && !g_hash_table_contains(flow->sent, signal);
      if ((is_unsent || trigger->kind == UML_TRIGGER_ANY) && g_hash_table_add(seen, signal))
        LIST_PUSH(resolver->scratch, triggers, trigger);
    }
  }
  return triggers;
}

static void warn_of_silence(const Resolver *resolver, const UmlClass *class,
                            const UmlTriggerList *triggers) {
  FOR_EACH (const UmlTrigger *trigger, *triggers) {
    if (trigger->kind == UML_TRIGGER_MESSAGE)
      add_hint(resolver,
               diagnose_warning(resolver->diagnostics, trigger->place,
                                "nothing sends '%s', which '%s' waits for",
                                trigger->message.signal->name, class->name),
               "--open lets the environment send it");
  }
}

/* An any-receive event is served by a signal that nothing else names. */
static const UmlSignal *signal_for(const Resolver *resolver, Signals *signals,
                                   const UmlTrigger *trigger) {
  if (trigger->message.signal)
    return trigger->message.signal;
  const char *name = "(any other)";
  const UmlSignal *other = names_find(signals->by_name, NULL, name);
  return other ? other : add_implicit_signal(resolver, signals, name, trigger->place);
}

static void open_class(const Environment *environment, const UmlClass *class,
                       const UmlTriggerList *triggers) {
  const Resolver *resolver = environment->resolver;
  UmlModel *model = resolver->model;
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < triggers->len; i++) {
    const UmlSignal *signal = signal_for(resolver, environment->signals, triggers->items[i]);
    if (i < MAX_LISTED)
      g_string_append_printf(names, "%s'%s'", i > 0 ? ", " : "", signal->name);
    FOR_EACH (const UmlObject *object, *objects_of(environment->objects, class)) {
      if (object_class(object) == class)
        add_stimuli(environment, &model->stimuli,
                    (UmlStimulus){model->environment, object, signal, NULL, false}, NULL);
    }
  }
  if (triggers->len > MAX_LISTED)
    g_string_append_printf(names, " and %u more", triggers->len - MAX_LISTED);
  if (triggers->len > 0 && environment->openness == UML_OPEN_IF_NEEDED)
    add_concern(resolver,
                diagnose_assumption(resolver->diagnostics, class->machine->place,
                                    "the environment may send '%s' what nothing else sends: %s",
                                    class->name, names->str),
                (Concern){.kind = CONCERN_STIMULI, .class = class});
}

static bool comes_from_outside(const UmlMessage *message) {
  return !message->is_reply && (!message->sender || is_played(message->sender));
}

static const UmlObject *object_at(const Resolver *resolver, const UmlLifeline *lifeline) {
  return lifeline ? lifeline->object : resolver->model->environment;
}

/* Whether `key` is new to `seen`, which takes it. */
static bool is_new(GHashTable *seen, char *key) { return g_hash_table_add(seen, key); }

static char *route_key(const UmlObject *sender, const UmlObject *receiver,
                       const UmlSignal *signal) {
  return g_strdup_printf("%d %u %u", sender ? (int)sender->index : -1, receiver->index,
                         signal->index);
}

static char *stimulus_key(const UmlStimulus *stimulus) {
  g_autofree char *route = route_key(stimulus->sender, stimulus->receiver, stimulus->signal);
  GString *key = g_string_new(route);
  for (guint i = 0; i < stimulus->signal->parameters.len; i++)
    g_string_append_printf(key, ",%d", stimulus->arguments[i]);
  return g_string_free(g_string_append_c(key, ';'), FALSE);
}

/* A diagram does not say through which port a message comes; see behaviour/ports.h. */
static UmlSignalList ways_in(const Environment *environment, const UmlObject *receiver,
                             UmlSignal *signal) {
  UmlSignalList ways = {0};
  LIST_PUSH(environment->resolver->scratch, ways, signal);
  FOR_EACH (const UmlAttribute *port, object_class(receiver)->attributes) {
    const Names *const tables[] = {environment->triggers->taken,
                                   environment->port_signals->by_name};
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
      FOR_EACH (UmlSignal *special, *names_all(tables[i], port, signal->name)) {
        if (special != signal && uml_signal_is_a(special, signal))
          LIST_PUSH(environment->resolver->scratch, ways, special);
      }
    }
  }
  return ways;
}

static void add_drawn_stimuli(const Environment *environment, UmlInteraction *scenario,
                              GHashTable *seen) {
  const Resolver *resolver = environment->resolver;
  UmlStimulusList drawn = {0};
  FOR_EACH (const UmlMessage *message, scenario->messages) {
    if (!comes_from_outside(message))
      continue;
    const UmlObject *sender = object_at(resolver, message->sender);
    const UmlObject *receiver = object_at(resolver, message->receiver);
    const UmlSignalList ways = ways_in(environment, receiver, message->signature.signal);
    FOR_EACH (const UmlSignal *signal, ways) {
      add_stimuli(environment, &drawn, (UmlStimulus){sender, receiver, signal, NULL, false},
                  message);
      g_hash_table_add(seen, route_key(NULL, receiver, signal));
    }
  }
  FOR_EACH (const UmlStimulus stimulus, drawn) {
    if (is_new(seen, stimulus_key(&stimulus)))
      LIST_PUSH(resolver->arena, scenario->stimuli, stimulus);
  }
}

static const UmlLifeline *first_played(const UmlInteraction *scenario) {
  FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines) {
    if (is_played(lifeline))
      return lifeline;
  }
  return NULL;
}

/* What is not drawn comes from a lifeline too, so that the environment cannot act unseen. */
static void open_scenario(const Environment *environment, UmlInteraction *scenario) {
  const Resolver *resolver = environment->resolver;
  const UmlModel *model = resolver->model;
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  if (model->is_open)
    add_drawn_stimuli(environment, scenario, seen);
  const UmlObject *stand_in = object_at(resolver, first_played(scenario));
  FOR_EACH (UmlStimulus stimulus, model->stimuli) {
    g_autofree char *key = route_key(NULL, stimulus.receiver, stimulus.signal);
    stimulus.sender = stand_in;
    if (!g_hash_table_contains(seen, key))
      LIST_PUSH(resolver->arena, scenario->stimuli, stimulus);
  }
  FOR_EACH (const UmlMessage *message, scenario->messages) {
    if (message->is_reply || comes_from_outside(message) ||
        (message->receiver && !is_played(message->receiver)))
      continue;
    const UmlOutlet outlet = {message->sender->object, object_at(resolver, message->receiver),
                              message->signature.signal};
    if (is_new(seen, route_key(outlet.sender, outlet.receiver, outlet.signal)))
      LIST_PUSH(resolver->arena, scenario->outlets, outlet);
  }
}

static bool needs_environment(const Resolver *resolver, const Objects *objects) {
  FOR_EACH (const UmlInteraction *scenario, resolver->model->interactions) {
    if (first_played(scenario))
      return true;
    for (guint i = 0; i < scenario->messages.len; i++) {
      if (comes_from_outside(scenario->messages.items[i]))
        return true;
    }
  }
  return !objects->are_modelled;
}

void resolve_environment(Resolver *resolver, UmlOpenness openness, const Triggers *triggers,
                         const Objects *objects, const DataFlow *flow,
                         const PortSignals *port_signals, Signals *signals) {
  UmlModel *model = resolver->model;
  const Environment environment = {.resolver = resolver,
                                   .openness = openness,
                                   .triggers = triggers,
                                   .objects = objects,
                                   .flow = flow,
                                   .port_signals = port_signals,
                                   .signals = signals};
  model->is_said_closed = openness == UML_CLOSED;
  model->is_open =
      openness == UML_OPEN_IF_NEEDED ? needs_environment(resolver, objects) : openness == UML_OPEN;
  FOR_EACH (const UmlClass *class, objects->active) {
    const UmlTriggerList unserved = unserved_triggers(resolver, flow, class);
    if (model->is_open)
      open_class(&environment, class, &unserved);
    else
      warn_of_silence(resolver, class, &unserved);
  }
  FOR_EACH (UmlInteraction *scenario, model->interactions) {
    Diagnostics *outer = begin_deferring(resolver);
    open_scenario(&environment, scenario);
    end_deferring(resolver, outer, &scenario->problems);
  }
}
