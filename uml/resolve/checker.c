/* Records and reports what is wrong with a text, and makes resolved nodes. */
#include "uml/resolve/checker.h"

#include <string.h>

enum { MAX_WORK = 500000, WORK_PER_TOKEN = 8, BYTES_PER_WORK = 64 };
enum { LONGEST_QUOTE = 48, LONGEST_CONTEXT = 200, FEWEST_FOREIGN_TEXTS = 5 };

/* Of guards and simple statements. */
typedef struct {
  guint understood, foreign;
  bool is_foreign;
} Tally;

G_GNUC_PRINTF(4, 0)
static void record(Checker *checker, const Syntax *at, bool is_error, const char *format,
                   va_list arguments) {
  if (checker->problem.at)
    return;
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  checker->problem = (Problem){
      .at = at, .is_error = is_error, .cause = arena_strdup(checker->resolver->scratch, cause)};
}

void *not_understood(Checker *checker, const Syntax *at, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record(checker, at, false, format, arguments);
  va_end(arguments);
  return NULL;
}

void *reject(Checker *checker, const Syntax *at, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record(checker, at, true, format, arguments);
  va_end(arguments);
  return NULL;
}

/* A behaviour that has only a word for a name is not code, so it cannot be misspelt. */
void *undeclared(Checker *checker, const Syntax *at, const char *meant) {
  if (checker->problem.at)
    return NULL;
  not_understood(checker, at, "'%s' is not declared", at->name);
  checker->problem.meant = meant;
  checker->problem.is_error = meant && (!checker->is_name || strpbrk(checker->text, ".=(+"));
  return NULL;
}

bool admit_syntax(Checker *checker, const Syntax *syntax, guint size) {
  Resolver *resolver = checker->resolver;
  const guint64 limit = MIN(MAX_WORK + (guint64)resolver->tokens * WORK_PER_TOKEN, G_MAXUINT);
  resolver->work = (guint)MIN((guint64)resolver->work + size, limit);
  if (resolver->work == limit)
    reject(checker, syntax, "expanding the design's texts adds more than %d operations", MAX_WORK);
  else if (syntax->kind == SYNTAX_TOO_DEEP)
    reject(checker, syntax, "it is nested more than %d deep", SYNTAX_MAX_DEPTH);
  else if (syntax->kind == SYNTAX_FOREIGN)
    not_understood(checker, syntax, "it is not in the action language");
  else
    return true;
  checker->problem.is_past_limit = syntax->kind != SYNTAX_FOREIGN;
  return false;
}

bool admit_text(Checker *checker, const Syntax *use, const char *text) {
  return admit_syntax(checker, use, (guint)(strlen(text) / BYTES_PER_WORK));
}

/* Only a text with a column stands in its file as it is. */
Place place_of(const Checker *checker, const Syntax *syntax) {
  Place place = checker->place;
  if (!syntax || place.column == 0)
    return place;
  place.line += syntax->position.line;
  place.column = (syntax->position.line == 0 ? place.column : 1) + syntax->position.column;
  return place;
}

static bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

const char *quote(const Checker *checker, const Syntax *syntax) {
  Arena *scratch = checker->resolver->scratch;
  const char *start = checker->text + syntax->start;
  gsize length = syntax->end - syntax->start;
  const bool is_long = length > LONGEST_QUOTE;
  if (is_long) {
    for (length = LONGEST_QUOTE; length > 0 && continues_character(start[length]);)
      length--;
  }
  const char *tidy = tidy_name(scratch, arena_strndup(scratch, start, length));
  return is_long ? arena_printf(scratch, "%s...", tidy ? tidy : "") : tidy ? tidy : "";
}

/* Of a very long line, only the part round the problem. */
static void set_excerpt(const Checker *checker, Diagnostic *diagnostic, const Syntax *at) {
  const char *start = checker->text + at->start;
  const char *line = start;
  while (line > checker->text && line[-1] != '\n' &&
         (start - line < LONGEST_CONTEXT || continues_character(*line)))
    line--;
  while (line < start && (*line == ' ' || *line == '\t'))
    line++;
  const char *end = start;
  while (!strchr("\r\n", *end) && (end - start < LONGEST_CONTEXT || continues_character(*end)))
    end++;
  diagnostic->excerpt =
      arena_strndup(checker->resolver->diagnostics->arena, line, (gsize)(end - line));
  diagnostic->excerpt_offset = (guint)(start - line);
  diagnostic->excerpt_length = MIN(at->end - at->start, (guint)(end - start));
}

static Tally *tally_of(const Checker *checker) {
  return table_entry(checker->resolver, checker->resolver->foreign, checker->class, sizeof(Tally));
}

/* Such a machine is written in some other language, where our rules for names and types do not
 * hold. */
bool mark_foreign_machines(const Resolver *resolver) {
  bool has_found = false;
  FOR_EACH (const UmlClass *class, resolver->active) {
    Tally *tally = table_entry(resolver, resolver->foreign, class, sizeof(Tally));
    const bool is_foreign =
        tally->foreign >= FEWEST_FOREIGN_TEXTS && tally->foreign > tally->understood;
    has_found = has_found || (is_foreign && !tally->is_foreign);
    *tally = (Tally){.is_foreign = is_foreign};
  }
  return has_found;
}

Diagnostic *report_problem(Checker *checker, const Syntax *statement, const char *outcome) {
  Problem problem = checker->problem;
  const Resolver *resolver = checker->resolver;
  checker->problem = (Problem){0};
  Tally *tally = tally_of(checker);
  if (!problem.at) {
    tally->understood +=
        checker->mode <= CHECK_GUARD && (!statement || statement->kind > SYNTAX_IF);
    return NULL;
  }
  if (checker->mode <= CHECK_GUARD) {
    tally->foreign += !problem.is_error;
    problem.is_error = problem.is_error && (problem.is_past_limit || !tally->is_foreign);
  }
  const Place place = place_of(checker, problem.at);
  Diagnostic *diagnostic = NULL;
  if (problem.is_error || !outcome)
    diagnostic =
        diagnose_error(resolver->diagnostics, place, "in %s: %s", checker->subject, problem.cause);
  else if (statement)
    diagnostic = diagnose_assumption(
        resolver->diagnostics, place, "'%s' in %s is not understood, and %s: %s",
        quote(checker, statement), checker->subject, outcome, problem.cause);
  else
    diagnostic =
        diagnose_assumption(resolver->diagnostics, place, "%s is not understood, and %s: %s",
                            checker->subject, outcome, problem.cause);
  if (diagnostic->is_assumption)
    diagnostic->topic =
        arena_printf(resolver->diagnostics->arena, "is not understood, and %s", outcome);
  set_excerpt(checker, diagnostic, problem.at);
  add_suggestion(resolver, diagnostic, problem.meant);
  return diagnostic->is_assumption ? diagnostic : NULL;
}

ActionExpr *new_action_expr(const Checker *checker, ActionExprKind kind, UmlType type) {
  ActionExpr *expr = ARENA_NEW(checker->resolver->arena, ActionExpr);
  *expr = (ActionExpr){.kind = kind, .place = checker->place, .type = type};
  return expr;
}

const ActionExpr *new_literal(const Checker *checker, UmlType type, gint32 value) {
  ActionExpr *literal = new_action_expr(checker, ACTION_LITERAL, type);
  literal->value = value;
  return literal;
}

const ActionExpr *new_object_literal(const Checker *checker, const UmlObject *object) {
  return new_literal(checker, object->type, (gint32)object->index + 1);
}

const ActionExpr *new_operation(const Checker *checker, Operator op, UmlType type,
                                const ActionExpr *first, const ActionExpr *second) {
  const gint32 second_value = second ? second->value : 0;
  const bool fails = (op == OP_DIVIDE || op == OP_REMAINDER) && second_value == 0;
  if (first->kind == ACTION_LITERAL && (!second || second->kind == ACTION_LITERAL) && !fails)
    return new_literal(checker, type, operator_apply(op, first->value, second_value));
  ActionExpr *operation = new_action_expr(checker, ACTION_OPERATOR, type);
  operation->op = op;
  operation->operands[0] = first;
  operation->operands[1] = second;
  return operation;
}

ActionStmt *new_action_stmt(const Checker *checker, ActionStmtKind kind, const Syntax *at) {
  Arena *arena = checker->resolver->arena;
  ActionStmt *stmt = ARENA_NEW(arena, ActionStmt);
  *stmt = (ActionStmt){.kind = kind, .place = checker->place, .text = ""};
  if (kind != ACTION_BLOCK && kind != ACTION_EITHER) {
    stmt->place = place_of(checker, at);
    stmt->text = arena_strdup(arena, quote(checker, at));
  }
  return stmt;
}

const ActionStmt *new_assignment(const Checker *checker, const Syntax *at, const ActionExpr *target,
                                 const ActionExpr *value) {
  ActionStmt *assignment = new_action_stmt(checker, ACTION_ASSIGN, at);
  assignment->target = target;
  assignment->value = value;
  return assignment;
}

const ActionExpr *new_variable(const Checker *checker, const char *name, UmlType type) {
  ActionExpr *variable = new_action_expr(checker, ACTION_PARAMETER, type);
  variable->name =
      arena_printf(checker->resolver->arena, "%s#%u", name, ++checker->resolver->variables);
  return variable;
}

void bind_variable(Checker *checker, const char *name, const ActionExpr *value, guint size) {
  Variable *variable = ARENA_NEW(checker->resolver->scratch, Variable);
  *variable = (Variable){name, value, size, checker->variables ? checker->variables->count + 1 : 1,
                         checker->variables};
  checker->variables = variable;
}
