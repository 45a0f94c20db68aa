/* Safra's trees, with Piterman's compact names (From Nondeterministic Büchi and Streett Automata
 * to Deterministic Parity Automata, 2006). They refine the subset construction, so that it can
 * tell whether an infinite word is accepted: it is if the least priority that recurs is even. */
#ifndef HUGOC_OBSERVERS_MOVES_SAFRA_H
#define HUGOC_OBSERVERS_MOVES_SAFRA_H

#include "base/index_set.h"

/* Of a move that neither marks nor removes a node. It is odd. */
#define PRIORITY_NONE G_MAXUINT

typedef struct {
  guint parent; /* the root's is 0 */
  IndexSet states;
} SafraNode;

/* Oldest first, so the root, which has all states, is the first. */
typedef LIST(SafraNode) SafraTree;

/* A tree of one node is spelt as its states. */
IndexList safra_spell(Arena *arena, SafraTree tree);
SafraTree safra_read(Arena *arena, IndexList spelling);

/* Before a letter: each node gets a child for its states that are among `recurrent`. */
SafraTree safra_spawn(Arena *arena, SafraTree tree, IndexSet recurrent);
/* After it, when each node has the successors of its states. The first `old` nodes were there
 * before safra_spawn(). Returns the priority of the move. */
guint safra_merge(Arena *arena, SafraTree *tree, guint old);

#endif
