#include "src/engines/spin/promela/statements.h"

#include "src/engines/spin/promela/expressions.h"
#include "src/engines/spin/promela/text.h"

/* Spin holds 64 KB of an inline, with its macros put in, and 16 nested calls.
 * It also compares every name with every inline. A block past these bounds
 * becomes a macro. */
enum { INLINE_EXPANDED = 600, INLINE_NESTING = 8, MAX_INLINES = 300 };

static void print_stmt(Printer *printer, const Stmt *stmt);

static void print_if(Printer *printer, const Stmt *stmt) {
  print_line(printer, "if");
  for (guint i = 0; i < 2; i++) {
    const char *test = i == 0 ? expr_text(printer, stmt->value) : "else";
    const bool is_empty = stmt_facts(printer, stmt->body.items[i])->length == 0;
    print_open(printer, ":: %s%s", test, is_empty ? "" : " ->");
    print_stmt(printer, stmt->body.items[i]);
    printer->indent--;
  }
  print_line(printer, "fi;");
}

static void print_send(Printer *printer, const Stmt *stmt) {
  const Process *receiver = &printer->system->processes.items[stmt->index];
  if (!printer->queues[stmt->index]) {
    print_line(printer, "hold_back();");
    return;
  }
  g_autoptr(GString) fields = g_string_new(NULL);
  for (guint i = 0; i < stmt->fields.len; i++) {
    if (!range_is_constant(receiver->fields.items[i]))
      g_string_append_printf(fields, "%s%s", fields->len > 0 ? ", " : "",
                             field_text(printer, i, stmt->fields.items[i]));
  }
  print_line(printer, "%s_send(%s);", printer->queues[stmt->index], fields->str);
}

static void print_queue_operation(Printer *printer, const Stmt *stmt, const char *operation) {
  if (printer->queues[stmt->index])
    print_line(printer, "%s_%s;", printer->queues[stmt->index], operation);
  else
    print_line(printer, "skip;");
}

/* The statement itself, even if it has a name. */
static void print_definition(Printer *printer, const Stmt *stmt) {
  const StringList marks = printer->system->mark_names;
  switch (stmt->kind) {
  case STMT_SEQUENCE:
  case STMT_BLOCK: FOR_EACH (const Stmt *part, stmt->body) { print_stmt(printer, part);
    }
    break;
  case STMT_IF: print_if(printer, stmt); break;
  case STMT_ASSIGN:
    print_line(printer, "%s = %s;", printer->variables[stmt->index],
               value_text(printer, stmt->index, stmt->value));
    break;
  case STMT_SEND: print_send(printer, stmt); break;
  case STMT_TAKE: print_queue_operation(printer, stmt, "take()"); break;
  case STMT_DEFER: print_queue_operation(printer, stmt, "defer()"); break;
  case STMT_FLUSH: print_queue_operation(printer, stmt, "deferred = 0"); break;
  case STMT_FAIL:
    print_line(printer, "fail(%s);%s",
               stmt->failure == FAILURE_ASSERT ? "FAILED_ASSERT" : "FAILED_ERROR",
               remark(printer, stmt->text));
    break;
  case STMT_MARK:
    print_line(printer, "mark(%u);%s", stmt->index,
               remark(printer, stmt->index < marks.len ? marks.items[stmt->index] : NULL));
    break;
  case STMT_EMIT:
    print_line(printer, "emit(%s);", field_text(printer, FIELD_LETTER, stmt->value));
    break;
  case STMT_EVENT:
  case STMT_TRACE: break;
  }
}

static void print_stmt(Printer *printer, const Stmt *stmt) {
  const NodeFacts *facts = stmt_facts(printer, stmt);
  if (facts->name)
    print_line(printer, "%s();", facts->name);
  else if (facts->length > 0)
    print_definition(printer, stmt);
}

void print_body(Printer *printer, const Stmt *body) {
  /* They are hidden, so they hold what some other step of the search left there. */
  const IndexList *temporaries = stmt_facts(printer, body)->temporaries;
  for (guint i = 0; temporaries && i < temporaries->len; i++)
    print_line(printer, "%s = 0;", printer->variables[temporaries->items[i]]);
  print_stmt(printer, body);
}

void print_option(Printer *printer, DStepTag tag, const char *guard, const Stmt *body,
                  const char *ending) {
  const guint64 length = body_length(printer, body);
  const bool is_long = length > printer->d_step_length;
  print_d_step(printer, ":: ", tag);
  print_line(printer, "%s%s", guard, length > 0 || ending ? " ->" : "");
  if (is_long) {
    print_line(printer, "skip");
    print_close(printer, "};");
    printer->indent++;
  }
  print_body(printer, body);
  if (ending)
    print_line(printer, "%s", ending);
  if (is_long)
    printer->indent--;
  else
    print_close(printer, "}");
}

void print_shared_statements(Printer *printer) {
  guint inlines = 0;
  for (guint id = 0; id < printer->stmt_count; id++) {
    const NodeFacts *facts = &printer->stmts[id];
    const Stmt *stmt = facts->node;
    if (!facts->name)
      continue;
    print_gap(printer);
    if (stmt->kind == STMT_BLOCK)
      print_element(printer, stmt->text, stmt->place);
    if (facts->expanded <= INLINE_EXPANDED && facts->nesting < INLINE_NESTING &&
        inlines++ < MAX_INLINES) {
      print_open(printer, "inline %s() {", facts->name);
      print_definition(printer, stmt);
      print_close(printer, "}");
    } else {
      print_macro(printer, arena_printf(printer->arena, "%s()", facts->name));
      print_definition(printer, stmt);
      print_macro_end(printer, "skip");
    }
  }
}
