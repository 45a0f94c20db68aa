/* The messages and destructions of a sequence diagram from top to bottom, and which can follow
 * which. A loop counts as one round. */
#ifndef HUGOC_REVIEW_FLOW_H
#define HUGOC_REVIEW_FLOW_H

#include "uml/model.h"

/* The operand in which something lies, and those round it. */
typedef struct Nest Nest;
struct Nest {
  const UmlFragment *fragment;
  const UmlOperand *operand;
  const Nest *outer;
  guint depth;
};

typedef struct {
  /* A message's receive, or its send if it is lost; a destruction; or NULL where branches meet. */
  const UmlFragment *event;
  const Nest *nest;
  IndexList next; /* each greater than its own */
} FlowNode;
typedef LIST(FlowNode) Flow;

/* What lies in a `neg` or `not` is left out, since it is drawn as what does not happen. */
Flow flow_of(Arena *arena, const UmlInteraction *interaction);
/* Whether the two lie in different operands of one fragment of that kind. */
bool lie_apart(const FlowNode *a, const FlowNode *b, UmlFragmentKind kind);

#endif
