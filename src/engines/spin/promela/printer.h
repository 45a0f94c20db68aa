/* The state that the parts of the Promela printer share. sharing.c fills it in and the others
 * print from it; texts that they return live in its arena. Calls point one way: from generate.c
 * through the processes, statements, expressions and storage to text.c. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_PRINTER_H
#define HUGOC_ENGINES_SPIN_PROMELA_PRINTER_H

#include "src/engines/spin/promela/promela.h"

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

/* A sum that stops growing long before it could wrap. */
static inline guint64 add_sizes(guint64 a, guint64 b) { return MIN(a + b, (guint64)G_MAXUINT32); }

bool action_is_live(const Action *action);
/* Also of NULL, which does nothing. */
const NodeFacts *stmt_facts(const Printer *printer, const Stmt *stmt);
/* In Promela statements, with those that set its temporaries to 0. */
guint64 body_length(const Printer *printer, const Stmt *body);

#endif
