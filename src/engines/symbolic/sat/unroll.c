/* Tseitin's translation, with a conjunction of any length or a multiplexer as
 * one gate. Constants are folded, which keeps the first frames small. */
#include "src/engines/symbolic/sat/unroll.h"

typedef struct {
  guint node;
  bool is_choice; /* then the node is the negation of operands 0 ? 1 : 2 */
  bool is_in_target;
  LiteralList operands;
} Gate;

struct Netlist {
  const Blasted *blasted;
  LIST(AigLatch) latches;
  LIST(Gate) gates; /* each before those that it reads */
};

typedef struct {
  Arena *arena;
  const Aig *aig;
  guint *uses; /* by node */
} Mapper;

static bool is_private_gate(const Mapper *mapper, Literal literal) {
  return aig_is_gate(mapper->aig, literal_node(literal)) &&
         mapper->uses[literal_node(literal)] == 1;
}

/* !(t & a) & !(!t & b) */
static bool find_choice(const Mapper *mapper, guint node, Literal found[3]) {
  const AigNode gate = mapper->aig->nodes.items[node];
  if (!literal_is_negated(gate.left) || !literal_is_negated(gate.right) ||
      !is_private_gate(mapper, gate.left) || !is_private_gate(mapper, gate.right))
    return false;
  const AigNode left = mapper->aig->nodes.items[literal_node(gate.left)];
  const AigNode right = mapper->aig->nodes.items[literal_node(gate.right)];
  const Literal first[] = {left.left, left.right};
  const Literal second[] = {right.left, right.right};
  for (guint i = 0; i < 4; i++) {
    found[0] = first[i / 2];
    found[1] = first[1 - i / 2];
    found[2] = second[1 - i % 2];
    if (found[0] == aig_not(second[i % 2]))
      return true;
  }
  return false;
}

static Gate map_gate(const Mapper *mapper, guint node) {
  Gate gate = {.node = node};
  Literal choice[3];
  gate.is_choice = find_choice(mapper, node, choice);
  for (guint i = 0; gate.is_choice && i < G_N_ELEMENTS(choice); i++)
    LIST_PUSH(mapper->arena, gate.operands, choice[i]);
  if (gate.is_choice)
    return gate;
  LIST_PUSH(mapper->arena, gate.operands, mapper->aig->nodes.items[node].left);
  LIST_PUSH(mapper->arena, gate.operands, mapper->aig->nodes.items[node].right);
  for (guint i = 0; i < gate.operands.len;) {
    const Literal operand = gate.operands.items[i];
    if (literal_is_negated(operand) || !is_private_gate(mapper, operand) ||
        find_choice(mapper, literal_node(operand), choice)) {
      i++;
      continue;
    }
    const AigNode inner = mapper->aig->nodes.items[literal_node(operand)];
    gate.operands.items[i] = inner.left;
    LIST_PUSH(mapper->arena, gate.operands, inner.right);
  }
  return gate;
}

const Netlist *netlist_new(Arena *arena, const Blasted *blasted) {
  if (circuit_must_stop(blasted->circuit))
    return NULL;
  const Aig *aig = blasted->aig;
  Netlist *netlist = ARENA_NEW(arena, Netlist);
  netlist->blasted = blasted;
  LiteralList roots = {0};
  LIST_PUSH(arena, roots, blasted->is_allowed);
  LIST_PUSH(arena, roots, blasted->is_busy);
  LIST_PUSH(arena, roots, blasted->is_pure);
  LIST_PUSH(arena, roots, blasted->saves);
  LIST_PUSH(arena, roots, blasted->any_recurs);
  FOR_EACH (Literal target, blasted->targets) {
    LIST_PUSH(arena, roots, target);
  }
  g_autofree bool *matters = aig_cone(aig, roots);
  FOR_EACH (AigLatch latch, aig->latches) {
    if (matters[literal_node(latch.now)]) {
      LIST_PUSH(arena, netlist->latches, latch);
      LIST_PUSH(arena, roots, latch.next);
    }
  }

  g_autofree guint *uses = g_new0(guint, aig->nodes.len);
  g_autofree bool *is_read = g_new0(bool, aig->nodes.len);
  for (guint node = 0; node < aig->nodes.len; node++) {
    uses[literal_node(aig->nodes.items[node].left)] += matters[node];
    uses[literal_node(aig->nodes.items[node].right)] += matters[node];
  }
  FOR_EACH (Literal root, roots) {
    uses[literal_node(root)]++;
    is_read[literal_node(root)] = true;
  }
  g_autofree bool *is_in_target = g_new0(bool, aig->nodes.len);
  FOR_EACH (Literal target, blasted->targets) {
    is_in_target[literal_node(target)] = true;
  }
  const Mapper mapper = {arena, aig, uses};
  for (guint node = aig->nodes.len; node-- > 0;) {
    if (circuit_must_stop(blasted->circuit))
      return NULL;
    if (!is_read[node] || !aig_is_gate(aig, node))
      continue;
    Gate gate = map_gate(&mapper, node);
    gate.is_in_target = is_in_target[node];
    LIST_PUSH(arena, netlist->gates, gate);
    FOR_EACH (Literal operand, gate.operands) {
      is_read[literal_node(operand)] = true;
      is_in_target[literal_node(operand)] |= gate.is_in_target;
    }
  }
  return netlist;
}

/* ---- Frames ---- */

static int translate(const Unrolling *unrolling, Literal literal) {
  const int value = unrolling->nodes[literal_node(literal)];
  return literal_is_negated(literal) ? -value : value;
}

/* `latches` has a literal for each latch of the netlist. Returns the targets. */
static SatList add_gates(Unrolling *unrolling, const int *latches, bool only_targets) {
  const Netlist *netlist = unrolling->netlist;
  for (guint i = 0; i < netlist->latches.len; i++)
    unrolling->nodes[literal_node(netlist->latches.items[i].now)] = latches[i];
  g_autoptr(Arena) scratch = arena_new();
  SatList operands = {0};
  for (guint i = netlist->gates.len; i-- > 0 && !solver_has_given_up(unrolling->solver);) {
    const Gate *gate = &netlist->gates.items[i];
    if (only_targets && !gate->is_in_target)
      continue;
    operands.len = 0;
    FOR_EACH (Literal operand, gate->operands) {
      LIST_PUSH(scratch, operands, translate(unrolling, operand));
    }
    unrolling->nodes[gate->node] =
        gate->is_choice && operands.len == 3
            ? -solver_if(unrolling->solver, operands.items[0], operands.items[1], operands.items[2])
            : solver_and(unrolling->solver, operands.items, operands.len);
  }
  SatList targets = {0};
  FOR_EACH (Literal target, netlist->blasted->targets) {
    LIST_PUSH(unrolling->arena, targets, translate(unrolling, target));
  }
  return targets;
}

static void add_frame(Unrolling *unrolling, const int *latches) {
  Arena *arena = unrolling->arena;
  const Netlist *netlist = unrolling->netlist;
  const Blasted *blasted = netlist->blasted;
  Frame frame = {0};
  FOR_EACH (Literal input, blasted->aig->inputs) {
    LIST_PUSH(arena, frame.inputs, solver_variable(unrolling->solver));
    unrolling->nodes[literal_node(input)] = LIST_LAST(frame.inputs);
  }
  frame.targets = add_gates(unrolling, latches, false);
  FOR_EACH (AigLatch latch, netlist->latches) {
    if (!latch.is_flag) {
      LIST_PUSH(arena, frame.state, translate(unrolling, latch.now));
      LIST_PUSH(arena, frame.next_state, translate(unrolling, latch.next));
    }
  }
  frame.recurs = translate(unrolling, blasted->any_recurs);
  frame.saves = translate(unrolling, blasted->saves);
  frame.is_allowed = translate(unrolling, blasted->is_allowed);
  frame.is_busy = translate(unrolling, blasted->is_busy);
  frame.is_pure = translate(unrolling, blasted->is_pure);
  LIST_PUSH(arena, unrolling->frames, frame);
}

Unrolling unrolling_new(Arena *arena, const Netlist *netlist, Effort *effort,
                        bool starts_anywhere) {
  Unrolling unrolling = {.arena = arena,
                         .netlist = netlist,
                         .solver = solver_new(arena, effort),
                         .nodes = ARENA_ARRAY(arena, int, netlist->blasted->aig->nodes.len)};
  unrolling.nodes[0] = SAT_FALSE;
  g_autofree int *latches = g_new(int, netlist->latches.len);
  for (guint i = 0; i < netlist->latches.len; i++)
    latches[i] = starts_anywhere ? solver_variable(unrolling.solver) : SAT_FALSE;
  add_frame(&unrolling, latches);
  return unrolling;
}

static const int *next_latches(const Unrolling *unrolling) {
  const Netlist *netlist = unrolling->netlist;
  int *latches = ARENA_ARRAY(unrolling->arena, int, netlist->latches.len);
  for (guint i = 0; i < netlist->latches.len; i++)
    latches[i] = translate(unrolling, netlist->latches.items[i].next);
  return latches;
}

void unrolling_extend(Unrolling *unrolling) {
  const guint last = unrolling->frames.len - 1;
  solver_assert(unrolling->solver, unrolling->frames.items[last].is_allowed);
  solver_assert(unrolling->solver, unrolling->frames.items[last].is_busy);
  if (last > 0)
    solver_assert(unrolling->solver, unrolling->frames.items[last - 1].is_pure);
  add_frame(unrolling, next_latches(unrolling));
}

SatList unrolling_finish(Unrolling *unrolling) {
  return add_gates(unrolling, next_latches(unrolling), true);
}

void unrolling_read_step(const Unrolling *unrolling, guint frame, Trace *trace) {
  const SatList inputs = unrolling->frames.items[frame].inputs;
  g_autofree bool *values = g_new(bool, inputs.len);
  for (guint i = 0; i < inputs.len; i++)
    values[i] = solver_value(unrolling->solver, inputs.items[i]);
  blasted_decode(unrolling->netlist->blasted, values, trace);
}

Trace unrolling_trace(const Unrolling *unrolling, Arena *arena) {
  Trace trace = {.arena = arena};
  for (guint frame = 0; frame + 1 < unrolling->frames.len; frame++)
    unrolling_read_step(unrolling, frame, &trace);
  return trace;
}
