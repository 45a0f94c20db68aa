#include "uml/resolve/structure/links.h"

#include "uml/resolve/symbols/types.h"

/* An object, or one of its ports. */
typedef struct Socket {
  UmlObject *object;
  const UmlAttribute *port;
  LIST(struct Socket *) outer, inner; /* connected outside its object, and among its parts */
  struct Socket *visitor;
} Socket;
typedef LIST(Socket *) SocketList;

/* One direction of a link that does not say which attribute it fills. */
typedef struct {
  Place place;
  const UmlObject *object;
  UmlObject *target;
} LooseEnd;
typedef LIST(LooseEnd) LooseEndList;

typedef struct {
  const Resolver *resolver;
  const Declarations *declarations;
  const Members *members;
  const Mentions *mentions;
  const Objects *objects;
  Links *links;
  LooseEndList loose;
  GHashTable *sockets; /* object -> SocketList */
  SocketList all;
  bool has_faults;
} Wiring;

/* The resolver leaves out instances that nothing can reach. */
static UmlObject *if_admitted(const Resolver *resolver, const Objects *objects, UmlObject *object) {
  object = canonical_object(objects, object);
  const UmlObjectList *all = &resolver->model->objects;
  return object && object->index < all->len && all->items[object->index] == object ? object : NULL;
}

typedef enum { REFERS_ALREADY, HAS_ROOM, IS_FULL } Room;

static Room room_for(const Links *links, const UmlObject *object, const UmlAttribute *attribute,
                     const UmlObject *target) {
  guint count = 0;
  FOR_EACH (const Reference reference, *references_of(links, object)) {
    if (reference.attribute == attribute && reference.target == target)
      return REFERS_ALREADY;
    count += reference.attribute == attribute;
  }
  return count < MAX(attribute->length, 1) ? HAS_ROOM : IS_FULL;
}

static void warn_of_no_room(const Resolver *resolver, const Mentions *mentions, Place place,
                            const UmlObject *object, const UmlAttribute *attribute,
                            const UmlObject *target) {
  if (is_mentioned(mentions, attribute))
    diagnose_assumption(resolver->diagnostics, place,
                        "'%s.%s' has no room for the object '%s' too, which is left out",
                        object->name, attribute->name, target->name);
}

static bool can_refer(const UmlAttribute *attribute, const UmlObject *target) {
  return attribute->type.kind == UML_TYPE_REFERENCE && !attribute->is_port &&
         type_accepts(attribute->type, target->type);
}

static void link_one_way(Wiring *wiring, Place place, const UmlObject *object, UmlObject *target,
                         const char *role) {
  const Resolver *resolver = wiring->resolver;
  const UmlAttribute *attribute =
      names_find(wiring->members->attributes, object_class(object), role);
  if (attribute && attribute->type.referent && !can_refer(attribute, target))
    diagnose_error(resolver->diagnostics, place,
                   "the link gives '%s.%s', which is %s, the object '%s'", object->name, role,
                   describe_type(resolver, attribute->type), target->name);
  if (!attribute)
    attribute = names_find(wiring->members->attributes, object_class(object),
                           target->population ? target->population->name : target->name);
  if (!attribute || !can_refer(attribute, target)) {
    if (!role)
      LIST_PUSH(resolver->scratch, wiring->loose, ((LooseEnd){place, object, target}));
    return;
  }
  const Room room = room_for(wiring->links, object, attribute, target);
  if (room == HAS_ROOM)
    add_reference(resolver, wiring->links->references, object, attribute, target);
  else if (room == IS_FULL)
    warn_of_no_room(resolver, wiring->mentions, place, object, attribute, target);
}

static bool refers_to(const Links *links, const UmlObject *object, const UmlObject *target) {
  FOR_EACH (const Reference reference, *references_of(links, object)) {
    if (reference.target == target)
      return true;
  }
  return false;
}

static bool has_written_value(const UmlObject *object, const UmlAttribute *attribute) {
  FOR_EACH (const UmlSlot slot, object->slots) {
    if (slot.attribute == attribute && slot.values.len > 0)
      return true;
  }
  return false;
}

static void fill_first_free(const Wiring *wiring, LooseEnd end) {
  const UmlAttribute *full = NULL;
  FOR_EACH (const UmlAttribute *attribute, object_class(end.object)->attributes) {
    if (!can_refer(attribute, end.target) || has_written_value(end.object, attribute))
      continue;
    if (room_for(wiring->links, end.object, attribute, end.target) == HAS_ROOM) {
      add_reference(wiring->resolver, wiring->links->references, end.object, attribute, end.target);
      return;
    }
    full = attribute;
  }
  if (full && !refers_to(wiring->links, end.object, end.target))
    warn_of_no_room(wiring->resolver, wiring->mentions, end.place, end.object, full, end.target);
}

/* A link may only show again what a slot or another link says, so such a one comes last. */
static void tie_loose_ends(const Wiring *wiring) {
  LooseEndList repeated = {0};
  FOR_EACH (const LooseEnd end, wiring->loose) {
    if (refers_to(wiring->links, end.object, end.target))
      LIST_PUSH(wiring->resolver->scratch, repeated, end);
    else
      fill_first_free(wiring, end);
  }
  FOR_EACH (const LooseEnd end, repeated)
    fill_first_free(wiring, end);
}

static Socket *socket_of(Wiring *wiring, UmlObject *object, const UmlAttribute *port) {
  Arena *scratch = wiring->resolver->scratch;
  SocketList *sockets = table_entry(wiring->resolver, wiring->sockets, object, sizeof(SocketList));
  FOR_EACH (Socket *socket, *sockets) {
    if (socket->port == port)
      return socket;
  }
  Socket *socket = ARENA_NEW(scratch, Socket);
  *socket = (Socket){.object = object, .port = port};
  LIST_PUSH(scratch, *sockets, socket);
  LIST_PUSH(scratch, wiring->all, socket);
  return socket;
}

/* `whole` owns the connector, and is NULL for a link. */
static UmlObjectList objects_at(const Wiring *wiring, UmlObject *whole, const UmlLinkEnd *end) {
  const Resolver *resolver = wiring->resolver;
  UmlObjectList found = {0};
  const UmlAttribute *part = canonical(wiring->declarations, end->part);
  if (!part && whole)
    part = names_find(wiring->members->attributes, object_class(whole), end->name);
  if (whole && part) {
    FOR_EACH (const Reference reference, *references_of(wiring->links, whole)) {
      if (reference.attribute == part)
        LIST_PUSH(resolver->scratch, found, reference.target);
    }
  }
  const UmlPopulation *population =
      end->object ? g_hash_table_lookup(wiring->objects->expanded, end->object)
      : part      ? NULL
                  : names_find(wiring->objects->populations, NULL, end->name);
  if (population)
    return population->members;
  UmlObject *object = whole;
  if (end->object)
    object = if_admitted(resolver, wiring->objects, end->object);
  else if (part)
    object = names_only(wiring->objects->by_role, part, "");
  else if (end->name)
    object = names_find(wiring->objects->by_name, NULL, end->name);
  if (found.len == 0 && object)
    LIST_PUSH(resolver->scratch, found, object);
  return found;
}

static void join_sockets(const Wiring *wiring, const UmlObject *whole, Socket *from, Socket *to) {
  if (from->object == whole)
    LIST_PUSH(wiring->resolver->scratch, from->inner, to);
  else
    LIST_PUSH(wiring->resolver->scratch, from->outer, to);
}

static bool has_role(const UmlLink *link) { return link->ends[0].role || link->ends[1].role; }

/* Whether each of the objects has an array or set with room for all the targets. */
static bool can_hold_all(const Wiring *wiring, UmlObjectList objects, UmlObjectList targets,
                         const char *role) {
  const UmlObject *object = objects.items[0];
  if (!object->population || (!object->population->drawn && !role))
    return false;
  FOR_EACH (const UmlAttribute *attribute, object_class(object)->attributes) {
    if (attribute->length >= targets.len && can_refer(attribute, targets.items[0]) &&
        is_mentioned(wiring->mentions, attribute) &&
        (role ? g_strcmp0(attribute->name, role) == 0 : !has_slot(object, attribute)))
      return true;
  }
  return false;
}

static bool has_pair_of_machines(UmlObjectList first, UmlObjectList second) {
  FOR_EACH (const UmlObject *one, first) {
    for (guint i = 0; uml_running_machine(one) && i < second.len; i++) {
      if (second.items[i] != one && uml_running_machine(second.items[i]))
        return true;
    }
  }
  return false;
}

static void add_wires(Wiring *wiring, const UmlLink *link, UmlObjectList first,
                      UmlObjectList second) {
  const Resolver *resolver = wiring->resolver;
  const UmlObjectList sides[] = {first, second};
  UmlObjectList kept[2] = {{0}, {0}};
  for (guint side = 0; side < 2; side++) {
    FOR_EACH (UmlObject *object, sides[side])
      LIST_PUSH(resolver->arena, kept[side], object);
  }
  for (guint side = 0; side < 2; side++)
    LIST_PUSH(resolver->arena, resolver->model->wires,
              ((UmlWire){.senders = kept[side],
                         .receivers = kept[1 - side],
                         .faults = link->faults,
                         .is_way_back = has_role(link) && !link->ends[1 - side].role}));
  wiring->has_faults |= link->faults != NULL;
  if (link->faults && !has_pair_of_machines(first, second))
    diagnose_assumption(resolver->diagnostics, link->place,
                        "this link does not join two objects with state machines, so it never "
                        "fails");
}

static void wire_association(Wiring *wiring, UmlAssociation *association) {
  UmlObjectList sides[2] = {{0}, {0}};
  for (guint side = 0; side < 2; side++) {
    association->ends[side] = canonical(wiring->declarations, association->ends[side]);
    FOR_EACH (UmlObject *object, *objects_of(wiring->objects, association->ends[side]))
      LIST_PUSH(wiring->resolver->scratch, sides[side], object);
  }
  add_wires(wiring, &(UmlLink){.place = association->faults->place, .faults = association->faults},
            sides[0], sides[1]);
}

static UmlClass *class_at(const Wiring *wiring, const UmlLinkEnd *end, UmlObjectList objects) {
  if (objects.len > 0)
    return object_class(objects.items[0]);
  const UmlAttribute *part = canonical(wiring->declarations, end->part);
  UmlClass *class = end->object ? end->object->type.referent : part ? part->type.referent : NULL;
  return class && class->is_created ? class : NULL;
}

/* A connector to a role that only `new` fills can be about no particular object. */
static bool becomes_association(const Wiring *wiring, const UmlLink *link, UmlObjectList first,
                                UmlObjectList second) {
  UmlModel *model = wiring->resolver->model;
  const UmlAssociation association = {
      {class_at(wiring, &link->ends[0], first), class_at(wiring, &link->ends[1], second)},
      link->faults};
  if (!link->faults || (first.len > 0 && second.len > 0) || !association.ends[0] ||
      !association.ends[1])
    return false;
  FOR_EACH (const UmlAssociation known, model->associations) {
    if (known.faults == link->faults)
      return true;
  }
  LIST_PUSH(model->arena, model->associations, association);
  return true;
}

/* UML 2.5.1, 11.2.3.4, the topologies of connectors. Ends with equally many objects are paired;
 * otherwise each meets each. A link that names only one role leads only that way. */
static void connect(Wiring *wiring, UmlObject *whole, const UmlLink *link) {
  const UmlLinkEnd *ends = link->ends;
  const UmlObjectList first = objects_at(wiring, whole, &ends[0]);
  const UmlObjectList second = objects_at(wiring, whole, &ends[1]);
  if (becomes_association(wiring, link, first, second))
    return;
  add_wires(wiring, link, first, second);
  const bool is_paired = first.len == second.len &&
                         !(first.len > 1 && (can_hold_all(wiring, first, second, ends[1].role) ||
                                             can_hold_all(wiring, second, first, ends[0].role)));
  /* Within a population, such a link only says that its members talk to each other. */
  if (is_paired && first.len > 0 && first.items == second.items && !has_role(link) &&
      !ends[0].port && !ends[1].port)
    return;
  for (guint i = 0; i < first.len; i++) {
    for (guint j = is_paired ? i : 0; j < (is_paired ? i + 1 : second.len); j++) {
      Socket *a = socket_of(wiring, first.items[i], canonical(wiring->declarations, ends[0].port));
      Socket *b = socket_of(wiring, second.items[j], canonical(wiring->declarations, ends[1].port));
      join_sockets(wiring, whole, a, b);
      join_sockets(wiring, whole, b, a);
      if (!a->port && (ends[1].role || !has_role(link)))
        link_one_way(wiring, link->place, a->object, b->object, ends[1].role);
      if (!b->port && (ends[0].role || !has_role(link)))
        link_one_way(wiring, link->place, b->object, a->object, ends[0].role);
    }
  }
}

static bool comes_from_inside(const Socket *socket, const Socket *from) {
  FOR_EACH (const Socket *inner, socket->inner) {
    if (inner == from)
      return true;
  }
  return false;
}

/* UML 2.5.1, 11.3.3.1, ports. A port that is connected on both sides is a relay. */
static void follow(const Wiring *wiring, Socket *origin, const Socket *from, Socket *socket,
                   SocketList *peers) {
  if (socket->visitor == origin)
    return;
  socket->visitor = origin;
  const bool goes_out = from ? comes_from_inside(socket, from) : socket->outer.len > 0;
  const guint count = goes_out ? socket->outer.len : socket->inner.len;
  if (from && (count == 0 || !socket->port)) {
    if (object_class(socket->object)->machine)
      LIST_PUSH(wiring->resolver->scratch, *peers, socket);
    return;
  }
  for (guint i = 0; i < count; i++)
    follow(wiring, origin, socket, goes_out ? socket->outer.items[i] : socket->inner.items[i],
           peers);
}

static void find_peers(const Wiring *wiring, Socket *socket) {
  const Resolver *resolver = wiring->resolver;
  SocketList peers = {0};
  follow(wiring, socket, NULL, socket, &peers);
  if (peers.len == 0)
    return;
  const Socket *peer = peers.items[0];
  if (peers.len > MAX(socket->port->length, 1) && is_mentioned(wiring->mentions, socket->port))
    diagnose_assumption(resolver->diagnostics, socket->port->place,
                        "the port '%s' of '%s' leads to several objects; it sends only to '%s'",
                        shown(socket->port->name), socket->object->name, peer->object->name);
  g_hash_table_add(wiring->links->connected, (void *)socket->port);
  PeerList *known = table_entry(resolver, wiring->links->peers, socket->object, sizeof(PeerList));
  FOR_EACH (const Socket *each, peers) {
    add_reference(resolver, wiring->links->references, socket->object, socket->port, each->object);
    LIST_PUSH(resolver->scratch, *known, ((Peer){socket->port, each->port, each->object}));
  }
}

static void follow_slots(const Wiring *wiring, const UmlObject *object) {
  const Resolver *resolver = wiring->resolver;
  FOR_EACH (const UmlSlot slot, object->slots) {
    guint count = 0;
    FOR_EACH (UmlObject *value, slot.objects) {
      UmlObject *target = if_admitted(resolver, wiring->objects, value);
      if (!target || !slot.attribute || slot.attribute->type.kind == UML_TYPE_OPAQUE)
        continue;
      if (++count > MAX(slot.attribute->length, 1))
        warn_of_no_room(resolver, wiring->mentions, slot.place, object, slot.attribute, target);
      if (type_accepts(slot.attribute->type, target->type))
        add_reference(resolver, wiring->links->references, object, slot.attribute, target);
      else
        diagnose_error(resolver->diagnostics, slot.place,
                       "the slot gives '%s.%s', which is %s, the object '%s' of the class '%s'",
                       object->name, shown(slot.attribute->name),
                       describe_type(resolver, slot.attribute->type), target->name,
                       object_class(target)->name);
    }
  }
}

static void check_link_ends(const Resolver *resolver, const Objects *objects, const UmlLink *link) {
  for (guint i = 0; i < 2; i++) {
    const UmlLinkEnd *end = &link->ends[i];
    if (end->object || end->part || names_find(objects->by_name, NULL, end->name) ||
        names_find(objects->populations, NULL, end->name))
      continue;
    const char *meant = names_suggest(objects->by_name, NULL, end->name);
    if (meant)
      add_suggestion(resolver,
                     diagnose_error(resolver->diagnostics, link->place,
                                    "the link names '%s', which is no object", end->name),
                     meant);
  }
}

static void connect_all(Wiring *wiring, UmlObject *whole, const UmlLinkList *drawn,
                        bool with_role) {
  FOR_EACH (const UmlLink link, *drawn) {
    if (has_role(&link) == with_role)
      connect(wiring, whole, &link);
  }
}

static GHashTable *references_to_parts(const Resolver *resolver, const Objects *objects) {
  GHashTable *references = arena_table(resolver->scratch);
  FOR_EACH (const UmlObject *whole, resolver->model->objects) {
    const ReferenceList *parts = g_hash_table_lookup(objects->parts, whole);
    ReferenceList *copy = table_entry(resolver, references, whole, sizeof(ReferenceList));
    for (guint i = 0; parts && i < parts->len; i++)
      LIST_PUSH(resolver->scratch, *copy, parts->items[i]);
  }
  return references;
}

Links connect_objects(const Resolver *resolver, const Declarations *declarations,
                      const Members *members, const Mentions *mentions, const Objects *objects) {
  Links links = {.references = references_to_parts(resolver, objects),
                 .peers = arena_table(resolver->scratch),
                 .connected = arena_table(resolver->scratch)};
  g_autoptr(GHashTable) sockets = g_hash_table_new(NULL, NULL);
  Wiring wiring = {.resolver = resolver,
                   .declarations = declarations,
                   .members = members,
                   .mentions = mentions,
                   .objects = objects,
                   .links = &links,
                   .sockets = sockets};
  const UmlModel *model = resolver->model;
  FOR_EACH (const UmlObject *object, model->objects)
    follow_slots(&wiring, object);
  FOR_EACH (const UmlLink link, model->links)
    check_link_ends(resolver, objects, &link);
  /* A link with no role fills the attribute named after its far end, else one that is left free. */
  for (guint round = 0; round < 2; round++) {
    connect_all(&wiring, NULL, &model->links, round == 0);
    FOR_EACH (UmlObject *object, model->objects)
      connect_all(&wiring, object, &object_class(object)->connectors, round == 0);
  }
  tie_loose_ends(&wiring);
  const guint first_of_association = model->wires.len;
  for (guint i = 0; i < model->associations.len; i++)
    wire_association(&wiring, &model->associations.items[i]);
  for (guint i = first_of_association; i < model->wires.len; i++)
    model->wires.items[i].is_of_association = true;
  if (!wiring.has_faults)
    resolver->model->wires.len = 0;
  FOR_EACH (Socket *socket, wiring.all) {
    if (socket->port && object_class(socket->object)->machine)
      find_peers(&wiring, socket);
  }
  return links;
}
