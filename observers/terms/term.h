/* A scenario as a term over few operators, with what can be known of each
 * subterm before any event. Terms are never changed, and may be shared.
 *
 * A key is something that orders events: a lifeline, or an ordering such as
 * "sent before received". An ordering is given by its first event and awaited by
 * its second, and is no key of a term that holds both. Orderings are numbered
 * after the lifelines. */
#ifndef HUGOC_OBSERVERS_TERMS_TERM_H
#define HUGOC_OBSERVERS_TERMS_TERM_H

#include "observers/terms/alphabet.h"

typedef enum {
  TERM_EMPTY,
  TERM_ATOM, /* one event, or `condition` */
  TERM_STAR, /* any number of ignored `letters` */
  TERM_SEQ,
  TERM_STRICT,
  TERM_PAR,
  TERM_ALT,
  /* These have one part. */
  TERM_LOOP,
  TERM_SLOOP,
  TERM_CRITICAL,
  TERM_SCOPE, /* its part, with new `variables` */
  TERM_NOT,
  TERM_FINITE,  /* its finite traces */
  TERM_PREFIX,  /* any beginning of a trace of it */
  TERM_MONITOR, /* the same, followed in all ways at once: the start of an `assert` */
  TERM_NEG,
  TERM_ASSERT,
} TermKind;

typedef struct Term Term;
typedef LIST(const Term *) TermList;

struct Term {
  TermKind kind;
  const UmlFragment *source; /* of a `neg` or `assert` */
  TermList parts;
  const Drawn *drawn;
  const Expr *condition;
  UmlVariableList variables;
  bool has_variable; /* of an atom */
  guint min, max;    /* as in UmlFragment */
  bool is_endless;   /* a loop or `not` that may go on for ever */
  bool surrounds;    /* a star beside the way to a `neg` or `assert` */
  IndexSet covered;  /* the lifelines of a critical region; the letters that a monitor reads */

  /* Of the whole subterm */
  IndexSet lifelines, keys, awaits, letters;
  IndexSet needs;             /* the keys that every trace has */
  IndexSet drawn_letters;     /* those not only ignored */
  IndexSet drawn_lifelines;   /* likewise */
  IndexSet endless_lifelines; /* those of what may go on for ever */
  bool may_last;              /* something in it may */
  bool is_optional;           /* it has the empty trace */
  bool can_be_silent;         /* it has a trace without an event */
  bool has_condition;
  bool has_question; /* a `neg` or `assert` */
  guint weight;      /* its atoms, with the shared ones counted each time */
  guint depth;
};

typedef struct {
  ObserverContext *context;
  const Alphabet *alphabet;
  bool endless;          /* --endless */
  bool skips_conditions; /* each may be true or false */
  bool skips_variables;  /* each matches any value, and a condition on one may be true or false */
  bool asks_nothing;     /* an `assert` is its operand, and a `neg` an `opt` */
} Terms;

/* These simplify. */
const Term *term_empty(const Terms *terms);
const Term *term_event(const Terms *terms, const Drawn *drawn, IndexSet letters, IndexSet gives,
                       IndexSet awaits);
const Term *term_condition(const Terms *terms, const Drawn *drawn, const Expr *meaning,
                           IndexSet lifelines);
const Term *term_star(const Terms *terms, IndexSet letters);
/* A seq, strict, par or alt. */
const Term *term_join(const Terms *terms, TermKind kind, TermList parts);
const Term *term_pair(const Terms *terms, TermKind kind, const Term *first, const Term *second);
/* `shape` gives the kind and its own fields. */
const Term *term_wrap(const Terms *terms, Term shape, const Term *part);
/* Like `loop`, with other bounds and another body. */
const Term *term_repeat(const Terms *terms, const Term *loop, guint min, guint max,
                        const Term *body);

/* The bound of a loop that has one round less. */
static inline guint one_less(guint bound) { return bound == UML_UNBOUNDED ? bound : bound - 1; }

#endif
