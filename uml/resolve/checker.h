/* Checks one text of the action language in its scope, and builds its resolved
 * form. A function that returns NULL has recorded why in `problem`. */
#ifndef HUGOC_UML_RESOLVE_CHECKER_H
#define HUGOC_UML_RESOLVE_CHECKER_H

#include "uml/resolve/resolver.h"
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

typedef struct Checker {
  Resolver *resolver;
  CheckMode mode;
  const char *text;
  Place place;
  const char *subject; /* "the guard of the transition 'A -> B'" */
  bool is_name;        /* the text is only the name of a behaviour */

  /* The scope. Each may be NULL. */
  UmlClass *class;
  const ActionExpr *self;
  const UmlTransition *transition;
  const UmlVertex *state; /* whose entry or exit behaviour this is */
  bool is_exit;
  const UmlVertex *holder; /* likewise, or whose do-activity */
  const UmlInteraction *interaction;
  const UmlSignal *method;      /* whose body this is */
  const struct Checker *caller; /* of that method */
  const Variable *variables;

  /* Where a method leaves its result; the flag that an early `return` sets. */
  const ActionExpr *result, *has_returned;
  /* The call that an earlier statement makes for the expression at hand, and its result. */
  const Syntax *hoisted;
  const ActionExpr *hoisted_result;
  guint depth;   /* of methods and constants within each other */
  guint choices; /* uses of choose() so far */
  UmlObjectList named;
  Problem problem;
} Checker;

/* ---- checker.c ---- */

void *not_understood(Checker *checker, const Syntax *at, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void *reject(Checker *checker, const Syntax *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* An error if `meant` is given, and otherwise not understood. */
void *undeclared(Checker *checker, const Syntax *at, const char *meant);
/* Reports and clears the problem. `outcome` says what becomes of a text that is not
 * understood, and is NULL if that is an error too. `statement` may be NULL. Returns the
 * assumption that it makes, or NULL. */
Diagnostic *report_problem(Checker *checker, const Syntax *statement, const char *outcome);
/* Ends a round: from now on, errors are only warnings in a machine whose texts were mostly
 * not understood. False if no machine is newly so. */
bool mark_foreign_machines(const Resolver *resolver);
/* Counts a node against the limit. False, with a problem, for one that cannot be checked. */
bool admit_syntax(Checker *checker, const Syntax *syntax, guint size);
/* Likewise for the text of a method or constant, which is read anew at each use. */
bool admit_text(Checker *checker, const Syntax *use, const char *text);
Place place_of(const Checker *checker, const Syntax *syntax);
/* On one line, and shortened. */
const char *quote(const Checker *checker, const Syntax *syntax);

ActionExpr *new_action_expr(const Checker *checker, ActionExprKind kind, UmlType type);
const ActionExpr *new_literal(const Checker *checker, UmlType type, gint32 value);
const ActionExpr *new_object_literal(const Checker *checker, const UmlObject *object);
/* Folds literals. `second` may be NULL. */
const ActionExpr *new_operation(const Checker *checker, Operator op, UmlType type,
                                const ActionExpr *first, const ActionExpr *second);
ActionStmt *new_action_stmt(const Checker *checker, ActionStmtKind kind, const Syntax *at);
const ActionStmt *new_assignment(const Checker *checker, const Syntax *at, const ActionExpr *target,
                                 const ActionExpr *value);
const ActionExpr *new_variable(const Checker *checker, const char *name, UmlType type);
void bind_variable(Checker *checker, const char *name, const ActionExpr *value, guint size);

/* ---- concerns.c ---- */

/* About the transition or state whose text is being checked. */
Concern concern_of_text(const Checker *checker, ConcernKind kind);
/* Says that an assumption, which may be NULL, is about this guard, statement or whole `if`. */
void concern_text(const Checker *checker, Diagnostic *assumption, ConcernKind kind,
                  const Syntax *syntax);

/* ---- check_expression.c ---- */

/* `hint`, which may be NULL, settles what the text leaves open. */
const ActionExpr *check_expression(Checker *checker, const Syntax *syntax, const UmlType *hint);
const ActionExpr *check_typed(Checker *checker, const Syntax *syntax, UmlType type);
const ActionExpr *require_type(Checker *checker, const Syntax *syntax, const ActionExpr *expr,
                               UmlType type);
const ActionExpr *new_conditional(Checker *checker, const Syntax *at, const ActionExpr *test,
                                  const ActionExpr *chosen, const ActionExpr *other);
/* `value`, which fails if `part` does, whether or not it needs that. Either may be NULL. */
const ActionExpr *after_evaluating(Checker *checker, const Syntax *at, const ActionExpr *part,
                                   const ActionExpr *value);
/* `value`, which fails if `reference` is null. */
const ActionExpr *after_following(Checker *checker, const Syntax *at, const ActionExpr *reference,
                                  const ActionExpr *value);

/* ---- check_name.c ---- */

/* A name, a member or an element, which is read or, if `is_target`, set. */
const ActionExpr *check_access(Checker *checker, const Syntax *syntax, const UmlType *hint,
                               bool is_target);
/* What lies before a dot: a reference. Other languages give numbers and arrays members, so those
 * are an error only if what follows `needs_object`. */
const ActionExpr *check_owner(Checker *checker, const Syntax *syntax, bool needs_object);
const ActionExpr *check_state_test(Checker *checker, const Syntax *syntax);
/* Settles the type of an attribute or parameter that has none. */
void infer_type(const Checker *checker, const UmlAttribute *attribute, UmlType type);

/* ---- parameters.c ---- */

/* The triggers that can begin the compound transition of the text. */
UmlTriggerList triggers_in_scope(const Checker *checker);
/* The parameter of those triggers, or the attribute that they assign under this name. */
const UmlAttribute *find_trigger_parameter(const Checker *checker, const char *name);
/* For a text that more triggers can lead to: a parameter of any of the machine's. */
const UmlAttribute *find_distant_parameter(const Checker *checker, const char *name);
/* Either, for a name that is written as a member of the message. */
const UmlAttribute *find_message_parameter(const Checker *checker, const char *name);
/* For an attribute that an entry or exit behaviour reads by its bare name. */
void warn_of_hidden_parameter(const Checker *checker, const Syntax *name);

/* ---- check_statement.c ---- */

/* The whole text. NULL if it does nothing; problems are reported. */
const ActionStmt *check_behavior(Checker *checker);
/* Statements that only compute what they return. */
const ActionExpr *check_returned_value(Checker *checker, const Syntax *body, const UmlType *hint);

/* ---- check_message.c ---- */

/* SYNTAX_SEND or SYNTAX_EXPRESSION. */
const ActionStmt *check_message(Checker *checker, const Syntax *statement);
/* The operation that `syntax` calls for its result, if it takes a statement to get that. */
const UmlSignal *called_operation(Checker *checker, const Syntax *syntax);
const ActionStmt *check_call(Checker *checker, const Syntax *call, const ActionExpr *target);
/* A call within an expression: its method must only compute a value. */
const ActionExpr *check_query(Checker *caller, const Syntax *call);

/* ---- behaviors.c ---- */

/* With blanks for the brackets round it, if it has any. NULL if it says nothing. */
const char *strip_condition(const Resolver *resolver, const char *text);
bool says_else(const Resolver *resolver, const char *text);

/* ---- values.c ---- */

/* The value of a constant text of this type. */
bool evaluate_constant(Checker *checker, UmlType type, gint32 *value);
/* The default value of an attribute, as a literal. */
const ActionExpr *default_value(Checker *checker, const Syntax *at, const UmlAttribute *attribute,
                                guint index);

#endif
