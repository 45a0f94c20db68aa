/* Turns what the readers found into a model that can be checked. */
#ifndef HUGOC_UML_RESOLVE_H
#define HUGOC_UML_RESOLVE_H

#include "uml/model.h"

typedef enum { UML_OPEN_IF_NEEDED, UML_OPEN, UML_CLOSED } UmlOpenness;

typedef struct {
  UmlOpenness openness;
  const char *const *end_states;  /* "OBJECT.STATE" or "Class.STATE", NULL-terminated; or NULL */
  const char *const *machines;    /* "NAME" or "Class.NAME", to be run by its class; likewise */
  const char *const *definitions; /* "NAME=VALUE" or "Class.NAME=VALUE" of constants; likewise */
  const char *network;            /* "lossy 2,delayed", in place of the model's; or NULL */
} UmlResolveOptions;

/* Fills every "Resolved" field of the model. Returns false if there are
 * errors, and then the model may only be described.
 *
 * Afterwards each class's machine is well formed: no final state, terminate or
 * state of a submachine is left unexpanded or has a transition that UML forbids;
 * a region has at most one initial pseudostate; an internal transition has its
 * source as its target; no generalisation is cyclic. */
bool uml_resolve(UmlModel *model, const UmlResolveOptions *options, Diagnostics *diagnostics);

/* Whether resting in `state` is no deadlock for this object. */
bool uml_is_end_state(const UmlObject *object, const UmlVertex *state);

/* What arrives when `sender` sends `signal` through its `port`: a special
 * signal of the same name where the receiver's triggers tell its ports apart,
 * else `signal`. */
const UmlSignal *uml_arriving_signal(const UmlObject *sender, const UmlAttribute *port,
                                     const UmlSignal *signal);

#endif
