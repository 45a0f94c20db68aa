#include "src/read/held.h"

Diagnostics *diagnostics_hold(Diagnostics **diagnostics) {
  Diagnostics *outer = *diagnostics;
  *diagnostics = diagnostics_new(false);
  return outer;
}

void diagnostics_release(Diagnostics **diagnostics, Diagnostics *outer, Arena *arena,
                         DiagnosticList *errors) {
  g_autoptr(Diagnostics) held = *diagnostics;
  *diagnostics = outer;
  DiagnosticList reported = {0};
  Diagnostics kept = {0};
  FOR_EACH (Diagnostic *diagnostic, held->all) {
    DiagnosticList *list = errors && diagnostic->severity == SEVERITY_ERROR ? &kept.all : &reported;
    LIST_PUSH(held->arena, *list, diagnostic);
  }
  diagnostics_raise(outer, &reported);
  if (errors)
    diagnostics_defer(&kept, arena, errors);
}
