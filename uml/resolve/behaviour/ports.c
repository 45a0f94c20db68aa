#include "uml/resolve/behaviour/ports.h"

#include "uml/resolve.h"

typedef struct {
  const Resolver *resolver;
  const Triggers *triggers;
  const Links *links;
  DataFlow *flow;
  Names *by_name;       /* the special signals, in the scope of a port */
  UmlSignalList plain;  /* the signals that there were before */
  GHashTable *drawn;    /* those that some scenario has */
  GHashTable *fed;      /* the ports that some machine's port leads to */
  Names *specials;      /* in the scope of a port, under the name "" */
  GHashTable *anything; /* port -> the general of all that it brings, for `all` on that port */
  UmlAttributeList told_apart;
} Ports;

static UmlSignal *find_special(const Ports *ports, const UmlAttribute *port,
                               const UmlSignal *signal) {
  FOR_EACH (UmlSignal *special, *names_all(ports->by_name, port, signal->name)) {
    if (special->generals.items[0] == signal)
      return special;
  }
  return NULL;
}

static UmlSignal *special_signal(const Ports *ports, const UmlAttribute *port, UmlSignal *signal) {
  UmlSignal *special = find_special(ports, port, signal);
  if (special)
    return special;
  UmlModel *model = ports->resolver->model;
  special = uml_add_signal(model, signal->name, signal->place);
  special->is_operation = signal->is_operation;
  special->is_assumed = true;
  special->owner = signal->owner;
  special->parameters = signal->parameters;
  special->result = signal->result;
  LIST_PUSH(model->arena, special->generals, signal);
  names_add(ports->specials, port, "", special);
  names_add(ports->by_name, port, special->name, special);
  return special;
}

static UmlSignal *any_signal(const Ports *ports, const UmlTrigger *trigger) {
  UmlSignal *any = g_hash_table_lookup(ports->anything, trigger->port);
  if (!any) {
    any = uml_add_signal(ports->resolver->model, "all", trigger->place);
    any->is_assumed = true;
    g_hash_table_insert(ports->anything, trigger->port, any);
  }
  return any;
}

static bool can_bring(const Ports *ports, const UmlAttribute *other, const UmlTrigger *trigger) {
  const UmlSignal *signal = trigger->message.signal;
  return trigger->kind == UML_TRIGGER_ANY ||
         g_strcmp0(other->type.name, trigger->port->type.name) == 0 ||
         names_find(ports->triggers->taken, other, signal->name) == signal ||
         (g_hash_table_contains(ports->fed, other) &&
          g_hash_table_contains(ports->flow->sent, signal));
}

/* Whether what the trigger waits for can come through another port too. */
static bool has_rival(const Ports *ports, const UmlClass *class, const UmlTrigger *trigger) {
  FOR_EACH (const UmlAttribute *other, class->attributes) {
    if (other->is_port && other != trigger->port && can_bring(ports, other, trigger))
      return true;
  }
  return false;
}

static void specialise(Ports *ports, const UmlClass *class, const UmlTriggerList *triggers) {
  FOR_EACH (UmlTrigger *trigger, *triggers) {
    UmlAttribute *port = trigger->port;
    const bool is_any = trigger->kind == UML_TRIGGER_ANY;
    if ((!is_any && trigger->kind != UML_TRIGGER_MESSAGE) || !port ||
        !has_rival(ports, class, trigger))
      continue;
    if (!names_find(ports->specials, port, "") && !g_hash_table_contains(ports->anything, port))
      LIST_PUSH(ports->resolver->scratch, ports->told_apart, port);
    trigger->message.signal =
        is_any ? any_signal(ports, trigger) : special_signal(ports, port, trigger->message.signal);
  }
}

static void add_general(const Ports *ports, UmlSignal *special, UmlSignal *general) {
  LIST_PUSH(ports->resolver->arena, special->generals, general);
}

/* A trigger on a port also takes the special cases of its signal, and `all` takes everything. */
static void generalise(const Ports *ports, const UmlAttribute *port) {
  ElementList awaited = {0};
  FOR_EACH (UmlSignal *special, *names_all(ports->specials, port, ""))
    LIST_PUSH(ports->resolver->scratch, awaited, special);
  UmlSignal *any = g_hash_table_lookup(ports->anything, port);
  FOR_EACH (UmlSignal *signal, ports->plain) {
    if (!g_hash_table_contains(ports->flow->sent, signal) &&
        !g_hash_table_contains(ports->drawn, signal) && !find_special(ports, port, signal))
      continue;
    FOR_EACH (UmlSignal *general, awaited) {
      const UmlSignal *plain = general->generals.items[0];
      if (plain != signal && uml_signal_is_a(signal, plain))
        add_general(ports, special_signal(ports, port, signal), general);
    }
    if (any)
      add_general(ports, special_signal(ports, port, signal), any);
  }
}

static void add_routes(const Ports *ports, UmlObject *sender, const Peer *peer) {
  FOR_EACH (const UmlSignal *special, *names_all(ports->specials, peer->far_port, "")) {
    const UmlRoute route = {peer->port, special->generals.items[0], special};
    if (!g_hash_table_contains(ports->flow->sent, route.signal))
      continue;
    const UmlSignal *arriving = uml_arriving_signal(sender, route.port, route.signal);
    if (arriving == route.signal) {
      LIST_PUSH(ports->resolver->arena, sender->routes, route);
      mark_sent(ports->flow, special);
    } else if (arriving != special) {
      diagnose_assumption(ports->resolver->diagnostics, peer->port->place,
                          "the port '%s' of '%s' leads to ports of different names; '%s' reaches "
                          "'%s' as if through the first",
                          shown(peer->port->name), sender->name, special->name, peer->object->name);
    }
  }
}

static void note_traffic(const Ports *ports) {
  const UmlModel *model = ports->resolver->model;
  FOR_EACH (const UmlObject *object, model->objects) {
    FOR_EACH (const Peer peer, *peers_of(ports->links, object))
      g_hash_table_add(ports->fed, (void *)peer.far_port);
  }
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    FOR_EACH (const UmlMessage *message, scenario->messages)
      g_hash_table_add(ports->drawn, message->signature.signal);
  }
}

PortSignals route_signals(const Resolver *resolver, const Triggers *triggers,
                          const Objects *objects, const Links *links, DataFlow *flow) {
  Arena *scratch = resolver->scratch;
  Ports ports = {.resolver = resolver,
                 .triggers = triggers,
                 .links = links,
                 .flow = flow,
                 .by_name = names_new(scratch),
                 .drawn = arena_table(scratch),
                 .fed = arena_table(scratch),
                 .specials = names_new(scratch),
                 .anything = arena_table(scratch)};
  FOR_EACH (UmlSignal *signal, resolver->model->signals)
    LIST_PUSH(scratch, ports.plain, signal);
  note_traffic(&ports);
  FOR_EACH (const UmlClass *class, objects->active) {
    FOR_EACH (const UmlTransition *transition, class->machine->transitions)
      specialise(&ports, class, &transition->triggers);
    FOR_EACH (const UmlVertex *vertex, class->machine->vertices)
      specialise(&ports, class, &vertex->deferred);
  }
  FOR_EACH (const UmlAttribute *port, ports.told_apart)
    generalise(&ports, port);
  FOR_EACH (UmlObject *object, resolver->model->objects) {
    FOR_EACH (const Peer peer, *peers_of(links, object))
      add_routes(&ports, object, &peer);
  }
  return (PortSignals){ports.by_name};
}
