/* The parts of the Promela printer. Texts that they return live in its arena. */
#ifndef HUGOC_ENGINES_SPIN_PRINTER_H
#define HUGOC_ENGINES_SPIN_PRINTER_H

#include "src/engines/spin/promela.h"

/* Of Spin's 255: for whole objects, and for further parts of large ones. */
enum { MAX_PROCESSES_FOR_OBJECTS = 200, MAX_PROCESSES_FOR_PARTS = 50 };

/* What is known of an expression or statement that the model uses. */
typedef struct {
  const void *node; /* NULL if it is not used */
  const char *name; /* of its definition; NULL if it is written in place */
  bool is_stored;   /* the name is that of a variable */
  guint uses;
  guint size, height;           /* as written, where a name counts as one */
  guint64 expanded;             /* its size once Spin has put in all the definitions */
  const IndexList *temporaries; /* those it reads, ascending; may be NULL */
  /* Of a statement: upper bounds, with all the definitions put in */
  guint64 length; /* in Promela statements; 0 if it does nothing */
  guint64 letters, marks;
  guint nesting; /* of definitions */
} NodeFacts;

typedef struct {
  Arena *arena;
  const Query *query;
  const System *system;
  Promela *promela;
  Pacer pacer;

  guint d_step_length; /* the most statements that one can hold */
  guint indent;
  bool in_macro; /* lines end in a backslash */

  NodeFacts *exprs, *stmts; /* by id */
  guint expr_count, stmt_count;
  ExprList stored;                /* each after its parts */
  const char **variables;         /* names; NULL for one that needs no storage */
  const char **queues;            /* by process: how its names begin; NULL if it has no queue */
  guint64 max_letters, max_marks; /* in one step */
} Printer;

/* ---- text.c ---- */

void print_line(Printer *printer, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A line, after which the indentation grows; a line before which it shrinks. */
void print_open(Printer *printer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void print_close(Printer *printer, const char *text);
/* An empty line. */
void print_gap(Printer *printer);
/* A line that is a comment, whatever the text. Not for use in a macro. */
void print_comment(Printer *printer, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A comment with the name and the place of a UML element. */
void print_element(Printer *printer, const char *name, Place place);
/* Between these, the lines are the body of a macro. */
void print_macro(Printer *printer, const char *head);
void print_macro_end(Printer *printer, const char *last_line);
/* Opens a d_step, and records what it stands for. */
void print_d_step(Printer *printer, const char *prefix, Landmark landmark);
/* A space and a comment that can stand inside a line; "" for NULL. */
const char *remark(Printer *printer, const char *text);
/* "v12_atm_tries", with only what is safe of `text`. */
const char *identifier(Printer *printer, char prefix, guint number, const char *text);

/* Deals a long run of statements into as many d_steps as it takes. */
typedef struct {
  Printer *printer;
  guint64 length; /* of the d_step that is open */
} Chain;

/* Makes room for statements of that length. */
void chain_reserve(Chain *chain, guint64 length);

/* ---- sharing.c ---- */

/* Fills in the facts, names what is shared, and chooses the eager actions. */
void find_sharing(Printer *printer);
bool action_is_live(const Action *action);
/* Also of NULL, which does nothing. */
const NodeFacts *stmt_facts(const Printer *printer, const Stmt *stmt);
/* Its expanded size, from those of its operands. */
guint64 expr_expansion(const Printer *printer, const Expr *expr);

/* ---- conditions.c ---- */

/* Chooses what is stored, and brings the expanded sizes of conditions up to date.
 * Returns the expanded size of all that print_storing() prints. */
guint64 store_shared_conditions(Printer *printer);
void print_storing(Printer *printer);

/* ---- storage.c ---- */

void name_variable(Printer *printer, guint variable);
void name_queues(Printer *printer);
/* One variable, or an array of `count` unless that is 0. */
void print_declaration(Printer *printer, const char *name, Range range, guint64 count,
                       gint32 initial);
void print_variables(Printer *printer);
void print_queues(Printer *printer);
/* The statements that it takes to remove a message from its queue. */
guint take_length(const Process *owner);
/* Sets every variable and queue to 0. */
void print_clearing(Chain *chain);
/* The macro for a field of the first input message, or "0". */
const char *head_text(Printer *printer, guint process, guint field);

/* ---- expressions.c ---- */

const char *number_text(Printer *printer, gint32 value);
const char *expr_text(Printer *printer, const Expr *expr);
/* The expression itself, even if it has a name. */
const char *definition_text(Printer *printer, const Expr *expr);
/* As an operand of `&&`. */
const char *conjunct_text(Printer *printer, const Expr *expr);
/* With the name of a constant, as a value of a variable; as a signal or letter. */
const char *value_text(Printer *printer, guint variable, const Expr *value);
const char *field_text(Printer *printer, guint field, const Expr *value);
/* That `subject` is one of the ascending `values`. */
const char *among_text(Printer *printer, const char *subject, IndexList values);
/* How many times the text of an operator repeats its second operand. */
guint second_operand_copies(const Expr *expr);
void print_shared_expressions(Printer *printer);

/* ---- statements.c ---- */

/* The body of a step or move, which first sets the temporaries that it reads to 0. */
void print_body(Printer *printer, const Stmt *body);
guint64 body_length(const Printer *printer, const Stmt *body);
/* An option of an `if`: the body runs atomically, followed by `ending` unless that is NULL. */
void print_option(Printer *printer, Landmark landmark, const char *guard, const Stmt *body,
                  const char *ending);
void print_shared_statements(Printer *printer);

/* ---- instrumentation.c ---- */

void print_instrumentation(Printer *printer);
/* The variable that the assertion of a goal names. */
const char *goal_flag(Printer *printer, guint goal);
/* Meets the goals of a kind where `condition` holds; a GOAL_FAILURE has its own. */
void print_goals_met(Printer *printer, GoalKind kind, const char *condition);

/* ---- objects.c, observer.c ---- */

void print_objects(Printer *printer);
void print_observer(Printer *printer);

#endif
