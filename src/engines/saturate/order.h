/* Orders the parts of a system so that those which talk to each other lie close together. The size
 * of a decision diagram depends on little else. */
#ifndef HUGOC_ENGINES_SATURATE_ORDER_H
#define HUGOC_ENGINES_SATURATE_ORDER_H

#include "src/engines/tables/partition.h"

typedef struct {
  IndexList parts; /* the components but the observer, from the top of the diagram down */
  guint *degrees;  /* by component: how many others it surely has to do with */
} Order;

Order order_parts(Arena *arena, const Partition *partition);

#endif
