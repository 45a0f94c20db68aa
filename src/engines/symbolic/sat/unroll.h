/* Copies of a graph in a SAT solver, one for each step of a run. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SAT_UNROLL_H
#define HUGOC_ENGINES_SYMBOLIC_SAT_UNROLL_H

#include "src/engines/symbolic/bits/blast.h"
#include "src/engines/symbolic/sat/solver.h"

/* The part of a graph that matters, in gates larger than its own. */
typedef struct Netlist Netlist;
/* NULL if the circuit's pacer stops. */
const Netlist *netlist_new(Arena *arena, const Blasted *blasted);

/* A state, and the step that leaves it. Nothing is asserted of either. */
typedef struct {
  SatList state, next_state; /* the latches that matter to later steps */
  SatList inputs, targets;
  int recurs; /* some target does, in this state */
  int saves;  /* as in Blasted */
  int is_allowed, is_busy, is_pure;
} Frame;

typedef struct {
  Arena *arena;
  const Netlist *netlist;
  Solver *solver;
  LIST(Frame) frames;
  int *nodes; /* of the last frame */
} Unrolling;

/* Lives in `arena`. It has one frame: the initial state, unless it `starts_anywhere`. */
Unrolling unrolling_new(Arena *arena, const Netlist *netlist, Effort *effort, bool starts_anywhere);
/* Asserts that the last frame has a step and that all before it were taken, and adds a frame. */
void unrolling_extend(Unrolling *unrolling);
/* The targets after the last frame's step, at less cost than a frame. No frame may follow. */
SatList unrolling_finish(Unrolling *unrolling);
/* Appends the step that the solver's assignment has in `frame`. */
void unrolling_read_step(const Unrolling *unrolling, guint frame, Trace *trace);
/* The steps of the solver's assignment, up to the last frame. */
Trace unrolling_trace(const Unrolling *unrolling, Arena *arena);

#endif
