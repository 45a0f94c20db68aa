#include "src/explain/assumptions.h"

static void add_assumptions(const Inquiry *inquiry, DiagnosticList diagnostics) {
  FOR_EACH (const Diagnostic *diagnostic, diagnostics) {
    if (diagnostic->is_assumption)
      LIST_PUSH(inquiry->arena, inquiry->check.result->assumptions, diagnostic);
  }
}

void find_assumptions(const Inquiry *inquiry, DiagnosticList raised) {
  add_assumptions(inquiry, raised);
  add_assumptions(inquiry, inquiry->diagnostics->all);
}
