/* What the resolved behaviours send, set, follow and compare. Variables are told apart only by
 * name in `uses`, which can only add to those of each. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_DATA_FLOW_H
#define HUGOC_UML_RESOLVE_ACTIONS_DATA_FLOW_H

#include "uml/resolve/symbols/links.h"
#include "uml/resolve/symbols/objects.h"
#include "uml/resolve/symbols/triggers.h"

/* The variable is read: compared with `bound`, or copied into `flows_to`, or neither. */
typedef struct {
  const ActionExpr *bound;
  Operator op;
  const char *flows_to;
  bool is_computed; /* with, on the way there */
} Use;

typedef struct {
  GHashTable *sent;         /* signals, and their generals; route_signals() adds those of ports */
  GHashTable *assigned;     /* attributes */
  GHashTable *dereferenced; /* attributes that are references */
  Names *uses;              /* of the attributes and parameters of a name */
} DataFlow;

/* Of the machines of the active classes. */
DataFlow analyse_data_flow(const Resolver *resolver, const Triggers *triggers,
                           const Objects *objects, const Links *links);

/* What a scenario or property asks for counts too, so those passes add to the result. */
void note_condition(const Resolver *resolver, DataFlow *flow, const ActionExpr *condition);
void note_pattern(const Resolver *resolver, DataFlow *flow, const UmlAttribute *parameter,
                  gint32 value);
void mark_sent(DataFlow *flow, const UmlSignal *signal);

#endif
