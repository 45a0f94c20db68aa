#include "observers/moves/builder.h"

#include "observers/moves/choice.h"
#include "observers/moves/complement.h"
#include "observers/moves/critical.h"
#include "observers/moves/loop.h"
#include "observers/moves/scope.h"
#include "observers/moves/sequence.h"
#include "observers/moves/simple.h"
#include "observers/moves/strict_loop.h"

static Node *node_of_kind(Builder *builder, const Term *term) {
  switch (term->kind) {
  case TERM_EMPTY: return node_new(builder, term);
  case TERM_ATOM: return node_atom(builder, term);
  case TERM_STAR: return node_star(builder, term);
  case TERM_SEQ:
  case TERM_STRICT:
  case TERM_PAR: return node_sequence(builder, term);
  case TERM_ALT: return node_choice(builder, term);
  case TERM_LOOP: return node_loop(builder, term);
  case TERM_SLOOP: return node_sloop(builder, term);
  case TERM_CRITICAL: return node_critical(builder, term);
  case TERM_SCOPE: return node_scope(builder, term);
  case TERM_NOT: return node_not(builder, term);
  case TERM_FINITE: return node_finite(builder, term);
  case TERM_PREFIX: return node_prefix(builder, term);
  case TERM_MONITOR: return node_monitor(builder, term);
  case TERM_NEG:
  case TERM_ASSERT: break; /* questions_of() takes them out */
  }
  g_assert_not_reached();
}

Builder builder_new(ObserverContext *context, const Alphabet *alphabet) {
  return (Builder){
      .context = context, .alphabet = alphabet, .node_of_kind = node_of_kind, .inexact = NO_INDEX};
}
