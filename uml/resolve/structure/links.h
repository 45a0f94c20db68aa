/* Follows slots, links and connectors to the objects that references and ports point at. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_LINKS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_LINKS_H

#include "uml/resolve/symbols/links.h"
#include "uml/resolve/symbols/members.h"
#include "uml/resolve/symbols/mentions.h"
#include "uml/resolve/symbols/objects.h"

/* It needs the lengths of arrays, so it follows complete_attributes(). */
Links connect_objects(const Resolver *resolver, const Declarations *declarations,
                      const Members *members, const Mentions *mentions, const Objects *objects);

#endif
