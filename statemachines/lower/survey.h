/* What the behaviours of a whole model do, known before any is lowered. */
#ifndef HUGOC_STATEMACHINES_LOWER_SURVEY_H
#define HUGOC_STATEMACHINES_LOWER_SURVEY_H

#include "statemachines/lower/design.h"
#include "statemachines/lower/referents.h"

/* A call that some object, or the environment, may make. */
typedef struct {
  const UmlObject *caller;
  const UmlSignal *operation;
  const UmlClass *callee; /* NULL for any */
} Call;

struct Survey {
  GHashTable *assigned;       /* the attributes that anything assigns */
  GHashTable *assigned_names; /* the parameters and local variables, by name */
  GHashTable *statics;        /* the AttributeLayout of each static attribute, once laid out */
  StringList object_names;    /* by value of a reference */
  const Referents *referents;
  LIST(Call) calls;
  IndexList *calls_to; /* by object: the numbers of the calls that may be for it, and some more */
  bool *is_caller;     /* by object */
  UmlSignalList *specials; /* by signal: it, and those that specialise it */
  guint max_arguments;
  UmlStimulusList stimuli;
  UmlStimulusList foreign_stimuli; /* their signals can come from the environment only */
};

Survey *survey_model(Arena *arena, const UmlModel *model, const UmlInteraction *scenario);

bool makes_call(const ActionStmt *stmt);

#endif
