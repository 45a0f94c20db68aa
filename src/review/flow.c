#include "src/review/flow.h"

typedef struct {
  Arena *arena;
  Flow flow;
  IndexList *broken; /* the nodes that leave the innermost loop by a `break` */
} Builder;

/* No node: every way has left by a `break`. */
#define NO_NODE G_MAXUINT

static guint add_node(Builder *builder, IndexList after, FlowNode node) {
  bool is_reached = false;
  FOR_EACH (guint earlier, after) {
    if (earlier == NO_NODE)
      continue;
    LIST_PUSH(builder->arena, builder->flow.items[earlier].next, builder->flow.len);
    is_reached = true;
  }
  LIST_PUSH(builder->arena, builder->flow, node);
  return is_reached ? builder->flow.len - 1 : NO_NODE;
}

static guint add_operand(Builder *builder, const UmlOperand *operand, const Nest *nest, guint last);

static guint add_fragment(Builder *builder, const UmlFragment *fragment, const Nest *outer,
                          guint last) {
  const UmlFragmentKind kind = fragment->kind;
  const bool is_loop = kind == UML_LOOP || kind == UML_SLOOP;
  IndexList ends = {0};
  IndexList *broken = builder->broken;
  builder->broken = is_loop ? &ends : broken;
  guint end = last;
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    Nest *nest = ARENA_NEW(builder->arena, Nest);
    *nest = (Nest){fragment, operand, outer, outer ? outer->depth + 1 : 1};
    end = add_operand(builder, operand, nest, kind == UML_ALT ? last : end);
    if (kind == UML_ALT)
      LIST_PUSH(builder->arena, ends, end);
  }
  builder->broken = broken;
  if (kind == UML_BREAK) {
    LIST_PUSH(builder->arena, *broken, end);
    return last;
  }
  LIST_PUSH(builder->arena, ends, end);
  if (kind == UML_OPT || (kind == UML_ALT && fragment->operands.len == 1))
    LIST_PUSH(builder->arena, ends, last);
  return add_node(builder, ends, (FlowNode){.nest = outer});
}

static guint add_operand(Builder *builder, const UmlOperand *operand, const Nest *nest,
                         guint last) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    const UmlFragmentKind kind = fragment->kind;
    if (kind == UML_RECEIVE || kind == UML_DESTRUCTION ||
        (kind == UML_SEND && fragment->message && !fragment->message->receiver))
      last = add_node(builder, (IndexList){.items = &last, .len = 1},
                      (FlowNode){.event = fragment, .nest = nest});
    else if (fragment->operands.len > 0 && kind != UML_NEG && kind != UML_NOT)
      last = add_fragment(builder, fragment, nest, last);
  }
  return last;
}

Flow flow_of(Arena *arena, const UmlInteraction *interaction) {
  Builder builder = {.arena = arena, .broken = &(IndexList){0}};
  LIST_PUSH(arena, builder.flow, (FlowNode){0});
  add_operand(&builder, &interaction->body, NULL, 0);
  return builder.flow;
}

bool lie_apart(const FlowNode *a, const FlowNode *b, UmlFragmentKind kind) {
  const Nest *first = a->nest;
  const Nest *second = b->nest;
  while (first && second && first != second) {
    if (first->fragment == second->fragment)
      return first->fragment->kind == kind;
    if (first->depth >= second->depth)
      first = first->outer;
    else
      second = second->outer;
  }
  return false;
}
