/* The bit-array form of a term. A node owns a span of registers that say which
 * traces are still left of its term: a bit for each event to come, a counter for
 * the rounds of a loop. When all are 0 only the empty trace is left, so clearing
 * them ends a node, and nothing stale remains of one that has ended.
 *
 * Weak sequencing is decided late. An event on a lifeline makes the fragments
 * above it leave that lifeline: each must have a trace left that does without
 * it, and keeps only those. */
#ifndef HUGOC_OBSERVERS_MOVES_NODE_H
#define HUGOC_OBSERVERS_MOVES_NODE_H

#include "observers/terms/term.h"

/* Something that a move asks of another node: `test` must hold, and `then` is done. */
typedef struct {
  const Expr *test;
  const Stmt *then; /* may be NULL */
} GuardedCommand;

typedef struct {
  const Term *term;
  Span span; /* the initial values of its registers are the whole term */
  MoveList moves;
  const Expr *is_final;  /* the empty trace is left */
  const Expr *lasts;     /* it has made progress in going on for ever, and owes nothing else */
  GuardedCommand *leave; /* for each key of its term */
} Node;

typedef struct {
  IndexSet lifelines;
  GuardedCommand make_way; /* for an event that is not its own */
} Critical;

typedef struct Subsets Subsets; /* observers/moves/subsets.h */

/* The variables that a node can use. */
typedef struct Scope {
  UmlVariableList variables;
  const Binding *bindings;
  const struct Scope *outer;
} Scope;

/* What the nodes of one automaton share. */
typedef struct Builder Builder;
struct Builder {
  ObserverContext *context;
  const Alphabet *alphabet;
  /* Terms nest, so a kind builds its parts through this, and need not know the other kinds. */
  Node *(*node_of_kind)(Builder *builder, const Term *term);
  guint inexact;  /* a register, set once a loop is only approximated; NO_INDEX if none may be */
  bool may_last;  /* something in the automaton may go on for ever */
  guint windows;  /* how many loops with a window lie round the node being built */
  IndexList seen; /* the registers that record progress */
  LIST(Critical) criticals;
  StmtList refresh; /* to be run after every move and every step */
  const Subsets *monitor;
  const Scope *scope;
  bool is_explicit; /* its registers will be unfolded, so it leaves variables to the subsets */
};

/* The node of a whole automaton, whose moves keep out of critical regions. */
Node *node_build_root(Builder *builder, const Term *term);

/* ---- For the kinds of node ---- */

Node *node_build(Builder *builder, const Term *term);
/* With no move, final, and free to leave every key. Its span starts at the next register. */
Node *node_new(Builder *builder, const Term *term);
/* Leaves out a move whose guard is false. */
void node_add_move(Builder *builder, Node *node, Move move);
GuardedCommand node_leave(const Builder *builder, const Node *node, guint key);

/* Both at once, where neither changes what the other reads. */
GuardedCommand command_both(ObserverContext *context, GuardedCommand first, GuardedCommand second);
/* One after the other. */
GuardedCommand command_then(ObserverContext *context, GuardedCommand first, GuardedCommand second);
/* `move`, after `command`, which does not change what its guard reads. */
Move move_after(ObserverContext *context, GuardedCommand command, Move move);

#endif
