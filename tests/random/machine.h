/* A random, well-formed state machine. Its shape comes first, so that any guard
 * can then name any state of any object. */
#ifndef HUGOC_TESTS_RANDOM_MACHINE_H
#define HUGOC_TESTS_RANDOM_MACHINE_H

#include "tests/random/grammar.h"

typedef struct Region Region;
typedef struct Vertex Vertex;
typedef LIST(Vertex *) VertexList;
typedef LIST(Region *) RegionList;

struct Vertex {
  const char *name;
  const char *kind; /* its stereotype; NULL for a state */
  Region *region;   /* for an entry or exit point, that of its state */
  RegionList regions;
  VertexList points;
  bool is_submachine_state;
};

struct Region {
  const char *name;
  Vertex *state; /* NULL at the top */
  VertexList states, others;
};

typedef struct {
  Grammar *grammar;
  const char *name;
  bool is_submachine; /* it has the points `enter` and `leave` */
  RegionList regions;
  VertexList states; /* at every depth */
  guint names;       /* given so far */
} Machine;

/* It has about `size` states. */
Machine *machine_new(Grammar *grammar, const char *name, guint size, bool is_submachine);
Vertex *machine_add_vertex(Machine *machine, Region *region, const char *kind);
Vertex *machine_add_point(Machine *machine, Vertex *state, const char *kind);
void machine_write_shape(const Machine *machine, GString *out);

/* Adds pseudostates, transitions and behaviours, and appends the whole diagram. */
void machine_write(Machine *machine, GString *out);

#endif
