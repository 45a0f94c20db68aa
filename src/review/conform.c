/* A branch is followed with the set of all configurations that the machine may then be in. It
 * breaks the protocol where that set becomes empty. */
#include "src/review/conform.h"

#include "src/review/sketch.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WORK = 20000000, LONGEST_COUNTED_LOOP = 100 };

typedef struct Trail Trail;
struct Trail {
  FindingStep step;
  const Trail *earlier;
};

typedef struct {
  IndexList nodes; /* ascending */
  const Trail *trail;
  bool has_begun; /* something has been checked */
} Branch;
typedef LIST(Branch) BranchList;

typedef struct {
  Arena *arena, *scratch;
  Binding binding;
  const Space *space;
  Result *result;
  ReviewNoteList *notes;
  BranchList *broken; /* those that leave the innermost loop by a `break` */
  guint *seen_in;     /* by node: the latest set that has it */
  guint sets;
  guint64 work;
} Walk;

/* ---- Sets of configurations ---- */

static void include(Walk *walk, IndexList *set, guint node) {
  walk->work++;
  if (walk->seen_in[node] != walk->sets)
    LIST_PUSH(walk->scratch, *set, node);
  walk->seen_in[node] = walk->sets;
}

static int compare_nodes(const void *a, const void *b) {
  return (*(const guint *)a > *(const guint *)b) - (*(const guint *)a < *(const guint *)b);
}

static const UmlSignal *sent_by(const Walk *walk, SpaceEdge edge) {
  return space_origin(walk->space, edge)->kind == STEP_SEND
             ? walk->space->nodes.items[edge.target].waiting
             : NULL;
}

/* With all that the machine can do by itself, or on an event that it does not name. */
static IndexList settled(Walk *walk, IndexList from) {
  IndexList set = {0};
  walk->sets++;
  FOR_EACH (guint node, from)
    include(walk, &set, node);
  FOR_EACH (guint node, set) {
    const SpaceEdgeList edges = space_edges(walk->space, node);
    if (walk->space->nodes.items[node].is_open && walk->space->cut_short)
      walk->result->reason = walk->space->cut_short;
    FOR_EACH (SpaceEdge edge, edges) {
      if (space_origin(walk->space, edge)->kind != STEP_SEND || is_some_event(sent_by(walk, edge)))
        include(walk, &set, edge.target);
    }
  }
  if (set.len > 0)
    qsort(set.items, set.len, sizeof *set.items, compare_nodes);
  return set;
}

static IndexList anywhere(Walk *walk) {
  IndexList set = {0};
  for (guint node = 0; node < walk->space->nodes.len; node++) {
    if (!walk->space->nodes.items[node].waiting)
      LIST_PUSH(walk->scratch, set, node);
  }
  return settled(walk, set);
}

static bool has_element(const ElementList *elements, const void *wanted) {
  FOR_EACH (const void *element, *elements) {
    if (element == wanted)
      return true;
  }
  return false;
}

/* After one of the signals has fired a transition, or been deferred. */
static IndexList after_taking(Walk *walk, IndexList from, const ElementList *signals) {
  IndexList waiting = {0};
  IndexList taken = {0};
  walk->sets++;
  FOR_EACH (guint node, from) {
    const SpaceEdgeList edges = space_edges(walk->space, node);
    FOR_EACH (SpaceEdge edge, edges) {
      if (!walk->space->nodes.items[node].waiting && has_element(signals, sent_by(walk, edge)))
        include(walk, &waiting, edge.target);
    }
  }
  FOR_EACH (guint node, waiting) {
    const SpaceEdgeList edges = space_edges(walk->space, node);
    FOR_EACH (SpaceEdge edge, edges) {
      const Origin *origin = space_origin(walk->space, edge);
      if (origin->object != walk->binding.protocol->object)
        continue;
      if (!origin_reads_queue(origin))
        include(walk, &waiting, edge.target);
      else if (origin->kind != STEP_DISCARD)
        LIST_PUSH(walk->scratch, taken, edge.target);
    }
  }
  return settled(walk, taken);
}

static IndexList where_active(Walk *walk, IndexList from, const ElementList *states) {
  IndexList set = {0};
  FOR_EACH (guint node, from) {
    FOR_EACH (const UmlVertex *state, *states) {
      if (space_is_active(walk->space, node, walk->binding.protocol->object, state))
        LIST_PUSH(walk->scratch, set, node);
    }
  }
  return settled(walk, set);
}

/* ---- Findings ---- */

/* "is in 'New'", "has ended" */
static const char *whereabouts(const Walk *walk, IndexList nodes) {
  StringList states = {0};
  FOR_EACH (guint node, nodes) {
    const UmlVertex *state = space_innermost(walk->space, node, walk->binding.protocol->object);
    if (state && state->kind == UML_STATE)
      string_list_add_once(walk->arena, &states, state->label);
  }
  if (states.len == 1 && g_str_equal(states.items[0], "not started"))
    return "has not started";
  return states.len > 0
             ? arena_printf(walk->arena, "is in %s", quote_some(walk->arena, states, "or"))
             : "has ended";
}

static void report(Walk *walk, Branch branch, FindingStep last, const char *what) {
  Arena *arena = walk->arena;
  FOR_EACH (ReviewFinding known, walk->result->findings) {
    if (known.place.line == last.place.line)
      return;
  }
  if (walk->result->reason)
    return;
  ReviewFinding finding = {
      .place = last.place,
      .message = arena_printf(arena, "%s: the machine '%s' %s here", what,
                              walk->binding.protocol->name, whereabouts(walk, branch.nodes)),
      .hint = branch.has_begun ? NULL
                               : "if the diagram begins later in the machine's life, begin it with "
                                 "a note that names the state"};
  FindingStepList backwards = {0};
  for (const Trail *trail = branch.trail; trail; trail = trail->earlier)
    LIST_PUSH(walk->scratch, backwards, trail->step);
  for (guint i = backwards.len; i-- > 0;)
    LIST_PUSH(arena, finding.steps, backwards.items[i]);
  LIST_PUSH(arena, finding.steps, last);
  add_finding(arena, walk->result, finding);
}

/* A free message may tell of a state, as "Response(REFUSED)" does, that the machine cannot be in.
 */
static void note_mention(Walk *walk, Branch branch, const UmlMessage *message) {
  const Protocol *protocol = walk->binding.protocol;
  const char *label = message->signature.name;
  const char *open = label ? strchr(label, '(') : NULL;
  const ElementList *states = open ? protocol_states(walk->scratch, protocol, open) : NULL;
  if (!states || states->len == 0 || where_active(walk, branch.nodes, states).len > 0)
    return;
  const char *state = ((const UmlVertex *)states->items[0])->name;
  const char *trigger =
      message->receiver == walk->binding.lifeline
          ? arena_printf(walk->arena, ", or make '%.*s' a trigger", (int)(open - label), label)
          : "";
  add_review_note(
      walk->arena, walk->notes,
      (ReviewNote){"unchecked", message->place,
                   arena_printf(walk->arena,
                                "%s tells of the state '%s', which '%s' cannot be in here, but it "
                                "fires no trigger and is not checked; to check it, add the note "
                                "'%s' over '%s' below it%s",
                                quote_message(walk->arena, message), state, protocol->name, state,
                                walk->binding.lifeline->name, trigger)});
}

/* ---- Branches ---- */

/* False if the list has its like already. */
static bool add_branch(Walk *walk, BranchList *branches, Branch branch) {
  FOR_EACH (Branch known, *branches) {
    walk->work++;
    if (known.has_begun == branch.has_begun && known.nodes.len == branch.nodes.len &&
        memcmp(known.nodes.items, branch.nodes.items, branch.nodes.len * sizeof(guint)) == 0)
      return false;
  }
  LIST_PUSH(walk->scratch, *branches, branch);
  return true;
}

static void add_branches(Walk *walk, BranchList *branches, BranchList more) {
  FOR_EACH (Branch branch, more)
    add_branch(walk, branches, branch);
}

static Branch extended(Walk *walk, Branch branch, FindingStep step, IndexList nodes) {
  Trail *trail = ARENA_NEW(walk->scratch, Trail);
  *trail = (Trail){step, branch.trail};
  return (Branch){nodes, trail, true};
}

/* Its `nodes` are empty if the branch breaks the protocol here. */
static Branch after_leaf(Walk *walk, const UmlFragment *leaf, Branch branch) {
  Arena *arena = walk->arena;
  const Protocol *protocol = walk->binding.protocol;
  const char *name = walk->binding.lifeline->name;
  if (leaf->kind == UML_REF)
    return (Branch){anywhere(walk), branch.trail, branch.has_begun};
  if (leaf->kind == UML_INVARIANT) {
    const ElementList *states = protocol_states(walk->scratch, protocol, leaf->condition.text);
    if (states->len == 0)
      return branch;
    const char *state = quote_vertex(arena, states->items[0]);
    const FindingStep step = {leaf->place, arena_printf(arena, "%s is in %s", name, state)};
    IndexList nodes = where_active(walk, branch.nodes, states);
    /* A note above all else says where the diagram begins. */
    if (nodes.len == 0 && !branch.has_begun)
      nodes = where_active(walk, anywhere(walk), states);
    if (nodes.len == 0)
      report(walk, branch, step, arena_printf(arena, "'%s' cannot be in %s", name, state));
    return extended(walk, branch, step, nodes);
  }
  if (!leaf->message)
    return branch;
  const ElementList *signals = protocol_signals(walk->scratch, protocol, leaf->message);
  if (signals->len == 0)
    note_mention(walk, branch, leaf->message);
  if (signals->len == 0 || leaf->kind != UML_RECEIVE)
    return branch;
  const FindingStep step = step_of_message(arena, leaf->message);
  const IndexList nodes = after_taking(walk, branch.nodes, signals);
  if (nodes.len == 0)
    report(walk, branch, step,
           arena_printf(arena, "'%s' cannot take %s", name, quote_message(arena, leaf->message)));
  return extended(walk, branch, step, nodes);
}

static BranchList after_operand(Walk *walk, const UmlOperand *operand, BranchList branches);

/* A loop without bounds is drawn for what it does, so it has at least one round. */
static BranchList after_loop(Walk *walk, const UmlFragment *loop, BranchList branches) {
  const bool is_counted = loop->max <= LONGEST_COUNTED_LOOP;
  const guint least = is_counted ? loop->min : CLAMP(loop->min, 1, LONGEST_COUNTED_LOOP);
  BranchList ends = {0};
  BranchList seen = {0};
  BranchList *outer = walk->broken;
  walk->broken = &ends;
  for (guint round = 0; branches.len > 0; round++) {
    BranchList fresh = {0};
    FOR_EACH (Branch branch, branches) {
      if (round < least || add_branch(walk, &seen, branch))
        LIST_PUSH(walk->scratch, fresh, branch);
    }
    if (round == loop->max)
      break;
    branches = after_operand(walk, loop->operands.items[0], fresh);
  }
  walk->broken = outer;
  add_branches(walk, &ends, seen);
  return ends;
}

/* The operands of a `par` are taken whole, in the order drawn and in its reverse. */
static BranchList after_fragment(Walk *walk, const UmlFragment *fragment, BranchList branches) {
  const UmlFragmentKind kind = fragment->kind;
  const guint count = fragment->operands.len;
  if (kind == UML_NEG || kind == UML_NOT)
    return branches;
  if (kind == UML_LOOP || kind == UML_SLOOP)
    return after_loop(walk, fragment, branches);
  BranchList ends = {0};
  BranchList forwards = branches;
  BranchList backwards = kind == UML_PAR && count > 1 ? branches : (BranchList){0};
  for (guint i = 0; i < count; i++) {
    forwards =
        after_operand(walk, fragment->operands.items[i], kind == UML_ALT ? branches : forwards);
    backwards = after_operand(walk, fragment->operands.items[count - 1 - i], backwards);
    if (kind == UML_ALT || i + 1 == count)
      add_branches(walk, kind == UML_BREAK ? walk->broken : &ends, forwards);
  }
  add_branches(walk, &ends, backwards);
  if (kind == UML_OPT || kind == UML_BREAK || (kind == UML_ALT && count == 1))
    add_branches(walk, &ends, branches);
  return ends;
}

static bool covers(const UmlFragment *fragment, const UmlLifeline *lifeline) {
  FOR_EACH (const UmlLifeline *covered, fragment->covered) {
    if (covered == lifeline)
      return true;
  }
  return false;
}

static BranchList after_operand(Walk *walk, const UmlOperand *operand, BranchList branches) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (++walk->work > MOST_WORK)
      walk->result->reason = "it has too many branches";
    if (branches.len == 0 || walk->work > MOST_WORK)
      return (BranchList){0};
    if (fragment->operands.len > 0) {
      branches = after_fragment(walk, fragment, branches);
    } else if (covers(fragment, walk->binding.lifeline)) {
      BranchList next = {0};
      FOR_EACH (Branch branch, branches) {
        branch = after_leaf(walk, fragment, branch);
        if (branch.nodes.len > 0)
          add_branch(walk, &next, branch);
      }
      branches = next;
    }
  }
  return branches;
}

bool check_conformance(Arena *arena, const UmlInteraction *interaction, Binding binding,
                       Result *result, ReviewNoteList *notes) {
  g_autoptr(Arena) scratch = arena_new();
  const Space *space = binding.protocol->space;
  BranchList broken = {0};
  Walk walk = {.arena = arena,
               .scratch = scratch,
               .binding = binding,
               .space = space,
               .result = result,
               .notes = notes,
               .broken = &broken,
               .seen_in = ARENA_ARRAY(scratch, guint, space->nodes.len)};
  /* One shared message is too little to say that the diagram shows the machine's whole life. */
  const bool is_excerpt = !binding.is_named && binding.messages < 2;
  const bool starts_anywhere =
      interaction->start == UML_ANYWHERE || (interaction->start == UML_START_UNSAID && is_excerpt);
  Branch start = {.nodes = starts_anywhere
                               ? anywhere(&walk)
                               : settled(&walk, (IndexList){.items = &(guint){0}, .len = 1}),
                  .has_begun = interaction->start == UML_FROM_START};
  const BranchList ends =
      after_operand(&walk, &interaction->body, (BranchList){.items = &start, .len = 1});
  return ends.len + broken.len > 0;
}
