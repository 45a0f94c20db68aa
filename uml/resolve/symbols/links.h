/* Where the references and ports of each object lead at the start. connect_objects() makes it. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_LINKS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_LINKS_H

#include "uml/resolve/resolver.h"

typedef struct {
  const UmlAttribute *attribute;
  UmlObject *target;
} Reference;
typedef LIST(Reference) ReferenceList;

/* What is sent through `port` arrives at `object`, by `far_port` if that is not NULL. */
typedef struct {
  const UmlAttribute *port, *far_port;
  const UmlObject *object;
} Peer;
typedef LIST(Peer) PeerList;

typedef struct {
  GHashTable *references; /* object -> ReferenceList */
  GHashTable *peers;      /* object -> PeerList */
  GHashTable *connected;  /* the ports that lead to some machine */
} Links;

/* Never NULL. */
const ReferenceList *references_of(const Links *links, const UmlObject *object);
const PeerList *peers_of(const Links *links, const UmlObject *object);

/* To a table from objects to their ReferenceList. */
void add_reference(const Resolver *resolver, GHashTable *table, const UmlObject *object,
                   const UmlAttribute *attribute, UmlObject *target);

#endif
