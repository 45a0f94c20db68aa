/* Elements of a resolved model in the user's words. Results live in `arena`. */
#ifndef HUGOC_UML_SPELL_H
#define HUGOC_UML_SPELL_H

#include "uml/model.h"

/* "3", "true", "RED", "bank", "null" */
const char *uml_spell_value(Arena *arena, const UmlModel *model, UmlType type, gint32 value);
/* "event [guard] / effect" on one line; empty if it has none of them */
const char *uml_spell_label(Arena *arena, const UmlTransition *transition);
/* "Idle -> Busy on event [guard]" */
const char *uml_spell_transition(Arena *arena, const UmlTransition *transition);

#endif
