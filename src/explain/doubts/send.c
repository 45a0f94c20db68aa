/* Either alone is everyday: an output to the environment, an input from it, a signal that is
 * ignored on purpose. The doubt needs a pair that seems to belong together. */
#include "src/explain/doubts/send.h"

#include "base/names.h"
#include "src/explain/search/reach.h"

#include <string.h>

enum { MAX_PAIRS = 100000, SHORTEST_STEM = 2 };

typedef struct {
  const ActionStmt *stmt;
  Concern site;
  LIST(const UmlClass *) receivers; /* the classes with a machine that it may go to */
} Send;

/* A trigger for a signal that no behaviour sends to its class. */
typedef struct {
  const UmlClass *class;
  const UmlSignal *signal;
} Orphan;

typedef struct {
  Arena *arena;
  const UmlModel *model;
  LIST(const UmlClass *) classes; /* that run a machine */
  GHashTable *counts;             /* class -> its number of objects */
  Names *served;                  /* in the scope of a class, the signals that are sent to it */
  Names *asked;        /* in the scope of a state, the classes that entering it sends to */
  LIST(Send *) strays; /* the sends that no receiver takes */
  LIST(Orphan) orphans;
} Traffic;

static bool draws_from_outside(const UmlInteraction *scenario, const UmlClass *class,
                               const UmlSignal *signal) {
  FOR_EACH (const UmlMessage *message, scenario->messages) {
    if (message->receiver && message->receiver->object->type.referent == class &&
        uml_signal_is_a(signal, message->signature.signal) &&
        !(message->sender && uml_running_machine(message->sender->object)))
      return true;
  }
  return false;
}

const RunMessage *undrawn_stimulus(const UmlInteraction *scenario, const RunStep *step) {
  for (guint i = 0; step->origin->kind == STEP_SEND && i < step->events.len; i++) {
    const RunMessage *message = step->events.items[i].message;
    if (message && !message->is_reply &&
        !(scenario &&
          draws_from_outside(scenario, message->receiver->type.referent, message->signal)))
      return message;
  }
  return NULL;
}

static bool any_takes(UmlTriggerList triggers, const UmlSignal *signal) {
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    if (trigger->kind == UML_TRIGGER_ANY ||
        (trigger->message.signal && (uml_signal_is_a(signal, trigger->message.signal) ||
                                     uml_signal_is_a(trigger->message.signal, signal))))
      return true;
  }
  return false;
}

static bool takes(const UmlClass *class, const UmlSignal *signal) {
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    if (any_takes(transition->triggers, signal))
      return true;
  }
  return false;
}

static bool port_leads_to(const UmlModel *model, const UmlAttribute *port, const UmlClass *class) {
  FOR_EACH (const UmlObject *object, model->objects) {
    FOR_EACH (const UmlInitialValue initial, object->initial) {
      for (guint i = 0; initial.attribute == port && i < MAX(port->length, 1); i++) {
        if (initial.values[i] > 0 &&
            model->objects.items[initial.values[i] - 1]->type.referent == class)
          return true;
      }
    }
  }
  return false;
}

static bool may_go_to(const UmlModel *model, const Send *send, const UmlClass *class) {
  const ActionExpr *receiver = send->stmt->receiver;
  if (receiver->kind == ACTION_THIS)
    return class == send->site.class;
  if (receiver->kind == ACTION_LITERAL)
    return receiver->value > 0 && model->objects.items[receiver->value - 1]->type.referent == class;
  if (receiver->attribute && receiver->attribute->is_port)
    return port_leads_to(model, receiver->attribute, class);
  return uml_class_is_a(class, receiver->type.referent);
}

static void note_served(const Traffic *traffic, const UmlClass *class, const UmlSignal *signal) {
  if (names_find(traffic->served, class, signal->name))
    return;
  names_add(traffic->served, class, signal->name, (void *)signal);
  FOR_EACH (const UmlSignal *general, signal->generals)
    note_served(traffic, class, general);
}

static void note_sends(Traffic *traffic, const ActionStmt *stmt, Concern site) {
  if (!stmt)
    return;
  FOR_EACH (const ActionStmt *part, stmt->body)
    note_sends(traffic, part, site);
  if (stmt->kind != ACTION_SEND)
    return;
  Send *send = ARENA_NEW(traffic->arena, Send);
  *send = (Send){.stmt = stmt, .site = site};
  bool is_taken = false;
  FOR_EACH (const UmlClass *class, traffic->classes) {
    if (!may_go_to(traffic->model, send, class))
      continue;
    LIST_PUSH(traffic->arena, send->receivers, class);
    note_served(traffic, class, stmt->signal);
    names_add(traffic->asked, site.transition ? site.transition->target : site.vertex, class->name,
              (void *)class);
    is_taken = is_taken || takes(class, stmt->signal);
  }
  if (!is_taken)
    LIST_PUSH(traffic->arena, traffic->strays, send);
}

static void note_machine(Traffic *traffic, const UmlClass *class) {
  FOR_EACH (const UmlVertex *vertex, class->machine->vertices) {
    const Concern site = {.kind = CONCERN_CLASS, .class = class, .vertex = vertex};
    note_sends(traffic, vertex->entry.stmt, site);
    note_sends(traffic, vertex->exit.stmt, site);
    note_sends(traffic, vertex->activity.stmt, site);
  }
  FOR_EACH (const UmlTransition *transition, class->machine->transitions)
    note_sends(traffic, transition->effect.stmt,
               (Concern){.kind = CONCERN_CLASS, .class = class, .transition = transition});
}

/* A scenario that draws the signal from outside says that it is an input. */
static bool is_input(const UmlModel *model, Orphan orphan) {
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    if (draws_from_outside(scenario, orphan.class, orphan.signal))
      return true;
  }
  return false;
}

static void note_orphans(Traffic *traffic, const UmlClass *class) {
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      const Orphan orphan = {class, trigger->message.signal};
      if (!orphan.signal || names_find(traffic->served, class, orphan.signal->name))
        continue;
      names_add(traffic->served, class, orphan.signal->name, (void *)orphan.signal);
      if (!is_input(traffic->model, orphan))
        LIST_PUSH(traffic->arena, traffic->orphans, orphan);
    }
  }
}

/* Likewise for one that draws the send to a lifeline of the environment. */
static bool is_output(const UmlModel *model, const Send *send) {
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    FOR_EACH (const UmlOutlet outlet, scenario->outlets) {
      if (outlet.signal == send->stmt->signal && outlet.sender->type.referent == send->site.class)
        return true;
    }
  }
  return false;
}

/* Whether `shorter` is `longer` less one letter, or a stem of it as `req` is of `request`. But
 * `locked` only reports on `lock`. */
static bool is_short_for(const char *shorter, const char *longer) {
  const gsize length = strlen(shorter);
  gsize same = 0;
  while (same < length && g_ascii_tolower(shorter[same]) == g_ascii_tolower(longer[same]))
    same++;
  if (length < SHORTEST_STEM || strlen(longer) <= length || g_ascii_isdigit(longer[same]))
    return false;
  if (same == length)
    return !g_str_has_suffix(longer, "ed") && g_ascii_islower(longer[same]);
  return g_ascii_strcasecmp(shorter + same, longer + same + 1) == 0;
}

static bool are_alike(const char *a, const char *b) {
  const bool is_report = g_str_has_suffix(a, "ed") != g_str_has_suffix(b, "ed");
  return !is_report && (is_near_miss(a, b) || is_short_for(a, b) || is_short_for(b, a));
}

/* Whether the orphan is awaited only after something was sent to `peer`. */
static bool awaits_answer(const Traffic *traffic, Orphan orphan, const UmlClass *peer) {
  FOR_EACH (const UmlTransition *transition, orphan.class->machine->transitions) {
    if (any_takes(transition->triggers, orphan.signal) &&
        !names_find(traffic->asked, transition->source, peer->name))
      return false;
  }
  return true;
}

/* How well they fit: 0 if not at all. */
static guint fit(const Traffic *traffic, const Send *send, Orphan orphan) {
  const UmlModel *model = traffic->model;
  const ActionExpr *receiver = send->stmt->receiver;
  const UmlSignal *signal = send->stmt->signal;
  const bool is_unaddressed =
      receiver->kind == ACTION_LITERAL && receiver->value == (gint32)model->environment->index + 1;
  const bool is_other = orphan.class != send->site.class ||
                        GPOINTER_TO_UINT(g_hash_table_lookup(traffic->counts, orphan.class)) > 1;
  const bool is_receiver = may_go_to(model, send, orphan.class);
  if (g_str_equal(signal->name, orphan.signal->name))
    return (is_unaddressed && is_other) || send->receivers.len > 0 ? 3 : 0;
  const bool is_open_to = is_receiver || (is_unaddressed && is_other && signal->is_assumed);
  if (is_open_to && are_alike(signal->name, orphan.signal->name))
    return 2;
  return is_open_to &&
         (!model->is_open || (is_receiver && awaits_answer(traffic, orphan, send->site.class)));
}

/* In an open design the environment sends the orphan, which only adds runs; in a closed one its
 * transitions never fire, which only takes runs away. */
static bool pass_depends_on(const Influence *influence, Orphan orphan) {
  const Result *result = influence->inquiry->check.result;
  if (!class_has_influence(influence, orphan.class))
    return false;
  if (!result->run)
    return !influence->inquiry->probe.model->is_open || influence->is_about_progress ||
           result->kind == CHECK_COVERAGE || result->scenario;
  FOR_EACH (const RunStep step, result->run->steps) {
    const RunMessage *message = undrawn_stimulus(result->scenario, &step);
    if (message && message->signal == orphan.signal &&
        message->receiver->type.referent == orphan.class)
      return true;
  }
  return false;
}

static const char *word_doubt(Arena *arena, const UmlModel *model, const Send *send,
                              Orphan orphan) {
  const char *sent = send->stmt->signal->name;
  const char *fate = send->receivers.len > 0 ? arena_printf(arena, "is only discarded by '%s'",
                                                            send->receivers.items[0]->name)
                                             : "goes to the environment";
  return arena_printf(arena,
                      "'%s' %s, while '%s' waits for '%s', which no machine sends to it; send '%s' "
                      "to that object, or %s",
                      sent, fate, orphan.class->name, orphan.signal->name, orphan.signal->name,
                      model->is_open ? "draw it from an actor in a scenario if it is an input"
                                     : "give --open if it is an input");
}

static void survey(Traffic *traffic) {
  FOR_EACH (const UmlObject *object, traffic->model->objects) {
    UmlClass *class = object->type.referent;
    const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(traffic->counts, class));
    g_hash_table_insert(traffic->counts, class, GUINT_TO_POINTER(count + 1));
    if (count == 0 && uml_running_machine(object))
      LIST_PUSH(traffic->arena, traffic->classes, class);
  }
  FOR_EACH (const UmlClass *class, traffic->classes)
    note_machine(traffic, class);
  for (guint i = 0; traffic->strays.len > 0 && i < traffic->classes.len; i++)
    note_orphans(traffic, traffic->classes.items[i]);
}

/* NULL if none fits. */
static const Orphan *find_meant(const Traffic *traffic, const Send *send) {
  const Orphan *meant = NULL;
  guint best = 0;
  for (guint i = 0; i < traffic->orphans.len; i++) {
    const guint score = fit(traffic, send, traffic->orphans.items[i]);
    if (score > best)
      meant = &traffic->orphans.items[i];
    best = MAX(best, score);
  }
  return meant && !is_output(traffic->model, send) ? meant : NULL;
}

void doubt_sends(const Influence *influence) {
  const Inquiry *inquiry = influence->inquiry;
  g_autoptr(Arena) arena = arena_new();
  Traffic traffic = {.arena = arena,
                     .model = inquiry->probe.model,
                     .counts = arena_table(arena),
                     .served = names_new(arena),
                     .asked = names_new(arena)};
  survey(&traffic);
  traffic.strays.len = MIN(traffic.strays.len, MAX_PAIRS / MAX(traffic.orphans.len, 1));
  const Orphan **meant = ARENA_ARRAY(arena, const Orphan *, traffic.strays.len);
  ConcernList sites = {0};
  for (guint i = 0; i < traffic.strays.len; i++) {
    const Orphan *orphan = find_meant(&traffic, traffic.strays.items[i]);
    meant[i] = orphan && pass_depends_on(influence, *orphan) ? orphan : NULL;
    if (meant[i])
      LIST_PUSH(arena, sites, &traffic.strays.items[i]->site);
  }
  /* A run in which the environment stands in for the send need not come to the send itself. */
  const Reach *reach =
      sites.len > 0 && !inquiry->check.result->run ? find_reach(arena, inquiry, sites) : NULL;
  for (guint i = 0; i < traffic.strays.len; i++) {
    const Send *send = traffic.strays.items[i];
    if (meant[i] && (!reach || is_surely_reached(reach, &send->site)))
      result_add_doubt(inquiry->arena, inquiry->check.result,
                       (Doubt){DOUBT_SEND_NOT_TAKEN, send->stmt->place,
                               word_doubt(inquiry->arena, traffic.model, send, *meant[i]), NULL});
  }
}

/* The first of its message triggers that nothing sends, or NULL. `is_fed` tells whether something
 * sends another. */
static const UmlTrigger *first_unsent(const Influence *influence, const UmlMachine *machine,
                                      bool *is_fed) {
  const UmlTrigger *first = NULL;
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      const UmlSignal *signal = trigger->message.signal;
      if (trigger->kind == UML_TRIGGER_ANY || trigger->port ||
          g_hash_table_contains(influence->sent, signal))
        *is_fed = true;
      else if (!first && signal)
        first = trigger;
    }
  }
  return first;
}

/* Its sends may all wait for a message themselves. Such a design has few states. */
static bool never_sends(const Probe *probe) {
  g_autoptr(Arena) arena = arena_new();
  const Design *design = probe_design(arena, probe);
  if (!design)
    return false;
  ExprPool *pool = design->system->pool;
  ExprList any = {0};
  for (guint i = 0; i < design->system->processes.len; i++) {
    if (design->system->processes.items[i].capacity > 0)
      LIST_PUSH(arena, any, expr_not(pool, expr_is(pool, expr_length(pool, i), 0)));
  }
  const Query query = query_for(arena, &(Query){.system = design->system},
                                (Goal){.kind = GOAL_STATE, .condition = expr_any(pool, any)});
  const Answer answer =
      search_within(arena, &query, probe->budget, probe_state_limit(probe, false));
  return answer.finding == FINDING_ABSENT && answer.held_back == FINDING_ABSENT;
}

void doubt_silence(const Influence *influence) {
  const Inquiry *inquiry = influence->inquiry;
  const UmlModel *model = inquiry->probe.model;
  Result *result = inquiry->check.result;
  if (model->is_open || model->is_said_closed || result->run || result->doubts.len > 0)
    return;
  bool may_be_silent = true;
  FOR_EACH (const UmlClass *class, model->classes) {
    bool is_fed = false;
    const UmlTrigger *trigger = class->machine && g_hash_table_contains(influence->sources, class)
                                    ? first_unsent(influence, class->machine, &is_fed)
                                    : NULL;
    if (trigger && is_fed)
      may_be_silent = may_be_silent && never_sends(&inquiry->probe);
    if (!trigger || (is_fed && !may_be_silent))
      continue;
    result_add_doubt(
        inquiry->arena, result,
        (Doubt){
            DOUBT_NEVER_SENT, trigger->place,
            arena_printf(
                inquiry->arena,
                "nothing sends '%s' any message that it waits for, such as '%s'; draw the sender, "
                "or give --open to let the environment send them, or --closed if none should come",
                class->name, trigger->message.signal->name),
            NULL});
    return;
  }
}
