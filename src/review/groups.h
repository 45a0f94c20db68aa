/* Sorts the machines of a file into those that belong together. */
#ifndef HUGOC_REVIEW_GROUPS_H
#define HUGOC_REVIEW_GROUPS_H

#include "uml/model.h"

typedef struct {
  IndexList machines; /* in model->machines, ascending */
  bool needs_classes;
} MachineGroup;
typedef LIST(MachineGroup) MachineGroupList;

/* Of a model that is not resolved. Two machines belong together if one includes the other, sends
 * what the other takes, or names the other's object in its code. */
MachineGroupList group_machines(Arena *arena, const UmlModel *model);

#endif
