/* The kinds of UML element that the reader tells apart. */
#ifndef HUGOC_READ_XMI_METACLASS_H
#define HUGOC_READ_XMI_METACLASS_H

typedef enum {
  META_OTHER,
  META_PROFILE,
  /* Structure */
  META_CLASS,
  META_INTERFACE,
  META_ENUMERATION,
  META_LITERAL,
  META_DATA_TYPE,
  META_SIGNAL,
  META_PROPERTY,
  META_PORT,
  META_OPERATION,
  META_RECEPTION,
  META_ASSOCIATION,
  META_GENERALIZATION,
  META_COLLABORATION,
  META_CONNECTOR,
  META_INSTANCE,
  META_CONSTRAINT,
  META_TIME_CONSTRAINT,
  /* State machines */
  META_MACHINE,
  META_REGION,
  META_STATE,
  META_FINAL_STATE,
  META_PSEUDOSTATE,
  META_POINT_REFERENCE,
  META_TRANSITION,
  META_TRIGGER,
  META_ANY_EVENT,
  META_TIME_EVENT,
  META_CHANGE_EVENT,
  META_DESTRUCTION_EVENT,
  META_ACTIVITY,
  META_ACTIVITY_GRAPH, /* of UML 1, where it is a kind of state machine */
  /* Interactions */
  META_INTERACTION,
  META_LIFELINE,
  META_MESSAGE,
  META_OCCURRENCE,
  META_DESTRUCTION,
  META_EXECUTION,
  META_GATE,
  META_COMBINED_FRAGMENT,
  META_OPERAND,
  META_INTERACTION_USE,
  META_STATE_INVARIANT,
  META_GENERAL_ORDERING,
} Metaclass;

/* `type` has no namespace prefix. */
Metaclass metaclass_of(const char *type);

/* The type that an element of this feature has where none is written, or "". */
const char *implied_type(const char *feature);

#endif
