/* The action language after resolution: every name is bound and every type
 * checked. `x++` and `x += e` have become assignments, local variables hidden
 * parameters, and what was not understood is gone or ACTION_UNKNOWN. */
#ifndef HUGOC_UML_ACTION_H
#define HUGOC_UML_ACTION_H

#include "uml/model.h"
#include "uml/operator.h"

typedef enum {
  ACTION_LITERAL,   /* `value`, also for null, an object's name and a constant */
  ACTION_THIS,      /* never in a scenario or property */
  ACTION_ATTRIBUTE, /* `attribute` of operands[0] (NULL if static), at index operands[1] or NULL */
  /* The parameter `name` of the message that began the compound transition; 0 if that has none.
   * A local variable is a parameter that no signal has, under a name unique in the class. */
  ACTION_PARAMETER,
  ACTION_IN_STATE, /* operands[0] is in `state`, a vertex of the machine of that object's class */
  ACTION_OPERATOR, /* `op` on one, two or three operands */
  ACTION_CHOOSE,   /* any integer from operands[0] to operands[1], both literals; in statements */
  ACTION_UNKNOWN,  /* true or false: only as a whole guard, condition, or test of an `if` */
  ACTION_ELSE,     /* only as a whole guard */
  ACTION_IS_ALIVE, /* operands[0] is not null, and has been created and has not ended */
  /* Only in properties; temporal operators lie only under each other, NOT, AND and OR. */
  ACTION_DEADLOCK,
  ACTION_ALWAYS,
  ACTION_EVENTUALLY,
  ACTION_UNTIL,
} ActionExprKind;

struct ActionExpr {
  ActionExprKind kind;
  Place place;
  UmlType type;
  gint32 value;
  Operator op;
  const ActionExpr *operands[3];
  const UmlAttribute *attribute;
  const UmlVertex *state;
  const char *name;
  /* Of `&&` and `||`, or NULL. The copies that a quantifier or a class's invariant makes of one
   * operator in a text have the same. It is only for comparing. */
  const void *source;
};

typedef enum {
  ACTION_BLOCK,  /* `body` in order */
  ACTION_EITHER, /* any one of `body` */
  ACTION_ASSIGN, /* `target`, an attribute or parameter, becomes `value` */
  ACTION_IF,     /* `value`; body.items[0], else body.items[1] if there is one */
  ACTION_ASSERT, /* `value` */
  ACTION_TRACE,  /* `text` */
  /* `signal` to `receiver`, with an argument for each parameter (0 for an opaque one).
   * For an operation this is a call, whose result goes to `target` unless that is NULL. */
  ACTION_SEND,
  ACTION_RETURN, /* `value` is the result of the call being served; the behaviour goes on */
  ACTION_CREATE, /* `target`, a parameter, becomes a new object of its class */
  ACTION_DELETE, /* the object `value` ends, unless it is null or has ended */
} ActionStmtKind;

struct ActionStmt {
  ActionStmtKind kind;
  Place place;
  const char *text; /* as written, for messages; the label of a trace() */
  LIST(const ActionStmt *) body;
  const ActionExpr *target, *value, *receiver;
  const UmlSignal *signal;
  LIST(const ActionExpr *) arguments;
};

#endif
