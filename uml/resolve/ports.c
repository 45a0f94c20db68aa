/* A trigger may take a signal from one port only. Where that matters, the signal
 * arrives through that port as a special signal of the same name. */
#include "uml/resolve/resolver.h"

typedef struct {
  Resolver *resolver;
  Names *specials; /* in the scope of a port */
} Ports;

static const PeerList *peers_of(const Resolver *resolver, const UmlObject *object) {
  return table_entry(resolver, resolver->peers, object, sizeof(PeerList));
}

UmlSignal *find_signal_beyond(const Resolver *resolver, const UmlClass *class,
                              const UmlAttribute *port, const char *name) {
  FOR_EACH (const UmlObject *object, *objects_of(resolver, class)) {
    const PeerList *peers = peers_of(resolver, object);
    for (guint i = 0; i < peers->len; i++) {
      const Peer *peer = &peers->items[i];
      UmlSignal *signal = names_find(resolver->taken, peer->far_port, name);
      if (!signal)
        signal = names_find(resolver->taken, object_class(peer->object), name);
      if (signal && peer->port == port)
        return signal;
    }
  }
  return NULL;
}

static UmlSignal *find_special(const Ports *ports, const UmlAttribute *port,
                               const UmlSignal *signal) {
  FOR_EACH (UmlSignal *special, *names_all(ports->specials, port, "")) {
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
  return special;
}

/* Only a port of the same protocol can bring the same signal. */
static bool has_twin(const UmlClass *class, const UmlAttribute *port) {
  FOR_EACH (const UmlAttribute *other, class->attributes) {
    if (other->is_port && other != port && g_strcmp0(other->type.name, port->type.name) == 0)
      return true;
  }
  return false;
}

static void specialise(const Ports *ports, const UmlClass *class, const UmlTriggerList *triggers) {
  FOR_EACH (UmlTrigger *trigger, *triggers) {
    if (trigger->kind == UML_TRIGGER_MESSAGE && trigger->port && has_twin(class, trigger->port))
      trigger->message.signal = special_signal(ports, trigger->port, trigger->message.signal);
  }
}

static void add_routes(const Ports *ports, UmlObject *sender, const Peer *peer) {
  Resolver *resolver = ports->resolver;
  FOR_EACH (const UmlSignal *special, *names_all(ports->specials, peer->far_port, "")) {
    const UmlRoute route = {peer->port, special->generals.items[0], special};
    if (uml_arriving_signal(sender, route.port, route.signal) != route.signal)
      continue;
    LIST_PUSH(resolver->arena, sender->routes, route);
    if (g_hash_table_contains(resolver->sent, route.signal))
      mark_sent(resolver, special);
  }
}

void route_signals(Resolver *resolver) {
  const Ports ports = {resolver, names_new(resolver->scratch)};
  FOR_EACH (const UmlClass *class, resolver->active) {
    FOR_EACH (const UmlTransition *transition, class->machine->transitions)
      specialise(&ports, class, &transition->triggers);
    FOR_EACH (const UmlVertex *vertex, class->machine->vertices)
      specialise(&ports, class, &vertex->deferred);
  }
  FOR_EACH (UmlObject *object, resolver->model->objects) {
    const PeerList *peers = peers_of(resolver, object);
    for (guint i = 0; i < peers->len; i++)
      add_routes(&ports, object, &peers->items[i]);
  }
}
