#include "src/engines/spin/promela/printer.h"

bool action_is_live(const Action *action) { return !expr_is_constant(action->guard, 0); }

const NodeFacts *stmt_facts(const Printer *printer, const Stmt *stmt) {
  static const NodeFacts nothing;
  return stmt ? &printer->stmts[stmt->id] : &nothing;
}

guint64 body_length(const Printer *printer, const Stmt *body) {
  const NodeFacts *facts = stmt_facts(printer, body);
  return facts->length + (facts->temporaries ? facts->temporaries->len : 0);
}
