/* Checks one text of the action language where it stands, and builds its resolved form
 * (uml/action.h). This header has the state of that work, and its problems; the others in this
 * folder have a part of the language each. A function that returns NULL has recorded why in
 * `problem`. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_TYPE_CHECKER_H
#define HUGOC_UML_RESOLVE_ACTIONS_TYPE_CHECKER_H

#include "uml/resolve/symbols/links.h"
#include "uml/resolve/symbols/symbols.h"
#include "uml/syntax/syntax.h"

typedef enum {
  CHECK_BEHAVIOR,
  CHECK_GUARD,
  CHECK_CONSTANT, /* attributes stand for their first values */
  CHECK_CONDITION,
  CHECK_PROPERTY,
} CheckMode;

typedef struct {
  const Syntax *at; /* NULL if there is no problem */
  bool is_error;    /* otherwise the text is only not understood */
  bool is_past_limit;
  const char *cause, *meant;
} Problem;

typedef struct Variable {
  const char *name;
  const ActionExpr *value; /* NULL if that was not understood */
  guint size;              /* of `value` as a tree */
  guint count;             /* this one and those round it */
  const struct Variable *outer;
} Variable;

/* The choices that are made before the statement at hand, since an expansion reads them twice. */
typedef struct {
  const Syntax *at;
  const Variable *scope;
  const ActionStmt *assignment;
} Pin;
typedef LIST(Pin) PinList;

/* How many of a machine's guards and simple statements are in the action language. */
typedef struct {
  guint understood, foreign;
  bool is_foreign; /* an earlier round found that most are not: its errors are only warnings */
} Tally;

/* One round over the texts of all machines. Only these send messages and assign, so only they
 * need the links, and may declare signals and settle types. */
typedef struct {
  const Links *links;
  Signals *signals;
  Inference *inference;
  GHashTable *tallies; /* class -> Tally; it lasts from round to round */
  guint inferences;    /* types, signals and parameters settled so far */
  guint variables;     /* local ones made so far */
} Round;

typedef struct TypeChecker {
  const Resolver *resolver;
  const Symbols *symbols;
  Round *round; /* NULL unless the text belongs to a machine, or a machine calls it */
  CheckMode mode;
  const char *text;
  Place place;
  const char *subject; /* "the guard of the transition 'A -> B'" */
  bool is_name;        /* the text is only the name of a behaviour */

  /* Where the text stands. Each may be NULL. */
  UmlClass *class;
  const ActionExpr *self;
  const UmlTransition *transition;
  const UmlVertex *state; /* whose entry or exit behaviour this is */
  bool is_exit;
  const UmlVertex *holder; /* likewise, or whose do-activity */
  const UmlInteraction *interaction;
  const UmlSignal *method;          /* whose body this is */
  const struct TypeChecker *caller; /* of that method */
  const Variable *variables;

  /* Where a method leaves its result; the flag that an early `return` sets. */
  const ActionExpr *result, *has_returned;
  /* The call that an earlier statement makes for the expression at hand, and its result. */
  const Syntax *hoisted;
  const ActionExpr *hoisted_result;
  /* The flags that `break` or `continue` sets, and that only `break` sets, in the loop at hand. */
  const ActionExpr *has_left_round, *has_left_loop;
  /* The member for which a send to this collection is being checked. */
  const Syntax *collection;
  const ActionExpr *member;
  const ActionExpr *iterated; /* the object whose attributes go unqualified in `forAll(n > 0)` */
  PinList *pins;              /* of the statement at hand */
  guint pinning;              /* if not 0, a choice is pinned */
  guint dead;                 /* if not 0, a constant test says that this is never evaluated */
  guint depth;                /* of methods and constants within each other */
  guint temporal;             /* operators round the part at hand */
  guint choices;              /* uses of choose() so far */
  UmlObjectList named;
  Problem problem;
} TypeChecker;

void *not_understood(TypeChecker *checker, const Syntax *at, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void *reject(TypeChecker *checker, const Syntax *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* An error if `meant` is given, and otherwise not understood. */
void *undeclared(TypeChecker *checker, const Syntax *at, const char *meant);
/* Reports and clears the problem. `outcome` says what becomes of a text that is not
 * understood, and is NULL if that is an error too. `statement` may be NULL. Returns the
 * assumption that it makes, or NULL. */
Diagnostic *report_problem(TypeChecker *checker, const Syntax *statement, const char *outcome);
/* Counts a node against the limit. False, with a problem, for one that cannot be checked. */
bool admit_syntax(TypeChecker *checker, const Syntax *syntax, guint size);
/* Likewise for the text of a method or constant, which is read anew at each use. */
bool admit_text(TypeChecker *checker, const Syntax *use, const char *text);
Place place_of(const TypeChecker *checker, const Syntax *syntax);
/* On one line, and shortened. */
const char *quote(const TypeChecker *checker, const Syntax *syntax);

void bind_variable(TypeChecker *checker, const char *name, const ActionExpr *value, guint size);
/* Settles the type of an attribute or parameter that has none. */
void infer_type(const TypeChecker *checker, const UmlAttribute *attribute, UmlType type);

#endif
