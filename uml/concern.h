/* What an assumption is about, from which follows which verdicts it can change. */
#ifndef HUGOC_UML_CONCERN_H
#define HUGOC_UML_CONCERN_H

#include "uml/model.h"

typedef enum {
  CONCERN_NOTHING,  /* what was assumed is exact */
  CONCERN_SCENARIO, /* how `scenario` is read */
  CONCERN_CLASS,    /* how the objects of `class` behave */
  CONCERN_OMISSION, /* a part of `class` is left out, which might have acted on any object */
  CONCERN_RECEIVER, /* where a send goes */
  CONCERN_STIMULI,  /* the environment sends to the objects of `class` */
  CONCERN_SAMPLES,  /* it tries only some arguments */
  /* Texts that are not understood */
  CONCERN_GUARD,     /* of `transition`, or its change event: it may be true or false */
  CONCERN_TEST,      /* of an `if`: likewise */
  CONCERN_STATEMENT, /* it does nothing */
  CONCERN_VALUE,     /* the first value of `attribute` */
} ConcernKind;

/* Each field may be NULL or empty, and then narrows nothing. */
struct Concern {
  ConcernKind kind;
  const UmlInteraction *scenario;
  const UmlClass *class;
  const UmlVertex *vertex;         /* of that class's machine: it counts once this is entered */
  const UmlTransition *transition; /* ... or once this is taken; a guard, once it is read */
  const UmlAttribute *attribute;

  /* Of a text; for a test, the rest after `quote` is about the branches. */
  const char *quote;
  StringList sets, sends; /* the names that it seems to assign, and to send or call */
  bool is_assertion;
  bool says_send, returns_result;
  const UmlClass *addressee; /* of the object on which it seems to call something */
  bool is_untaken;           /* of a send with no receiver: no object takes it */
};

#endif
