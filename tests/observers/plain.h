/* Scenarios as plain trees, and a matcher that follows the table of their
 * meanings by brute force. It shares nothing with observers/. */
#ifndef HUGOC_TESTS_OBSERVERS_PLAIN_H
#define HUGOC_TESTS_OBSERVERS_PLAIN_H

#include "uml/model.h"

enum { LIFELINES = 3, SIGNALS = 3, MOST_EVENTS = 9, ANY_ARGUMENT = 2, NO_GUARD = 0, ELSE = -1 };

/* A lifeline's object has one attribute, which is what conditions read. */
typedef struct Tree {
  UmlFragmentKind kind; /* UML_SEND stands for a whole message */
  guint from, to, signal, argument;
  guint lifelines; /* of an invariant, as bits: it says that all their attributes are true */
  guint signals;   /* as bits */
  guint min, max;
  LIST(struct Tree *) parts; /* operands; of UML_REF, which is an operand, its fragments */
  int guard;                 /* of an operand: NO_GUARD, ELSE, or lifelines as for an invariant */
} Tree;

typedef struct {
  bool is_send;
  guint from, to, signal, argument;
} PlainEvent;

/* A run with one event a step. */
typedef struct {
  guint length;
  PlainEvent events[MOST_EVENTS];
  guint truths[MOST_EVENTS + 1]; /* after so many events: the attributes that are true, as bits */
} PlainRun;

/* As bits: each `end` such that the events from `start` to just before it are a trace of `tree`
 * or, if it has a `neg`, violate one. */
guint plain_matches(const Tree *tree, const PlainRun *run, guint start);

#endif
