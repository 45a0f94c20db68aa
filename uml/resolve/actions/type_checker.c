#include "uml/resolve/actions/type_checker.h"

#include <string.h>

enum { MAX_WORK = 500000, WORK_PER_TOKEN = 8, WORK_PER_OBJECT = 1000, BYTES_PER_WORK = 64 };
enum { LONGEST_QUOTE = 48, LONGEST_CONTEXT = 200 };

G_GNUC_PRINTF(4, 0)
static void record(TypeChecker *checker, const Syntax *at, bool is_error, const char *format,
                   va_list arguments) {
  if (checker->problem.at)
    return;
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  checker->problem = (Problem){
      .at = at, .is_error = is_error, .cause = arena_strdup(checker->resolver->scratch, cause)};
}

void *not_understood(TypeChecker *checker, const Syntax *at, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record(checker, at, false, format, arguments);
  va_end(arguments);
  return NULL;
}

void *reject(TypeChecker *checker, const Syntax *at, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record(checker, at, true, format, arguments);
  va_end(arguments);
  return NULL;
}

/* A behaviour that has only a word for a name is not code, so it cannot be misspelt. */
void *undeclared(TypeChecker *checker, const Syntax *at, const char *meant) {
  if (checker->problem.at)
    return NULL;
  not_understood(checker, at, "'%s' is not declared", at->name);
  checker->problem.meant = meant;
  checker->problem.is_error = meant && (!checker->is_name || strpbrk(checker->text, ".=(+"));
  return NULL;
}

bool admit_syntax(TypeChecker *checker, const Syntax *syntax, guint size) {
  Quota *quota = checker->resolver->quota;
  const guint64 tokens = checker->symbols->mentions->tokens;
  const guint64 limit = MIN(MAX_WORK + tokens * WORK_PER_TOKEN +
                                (guint64)checker->resolver->model->objects.len * WORK_PER_OBJECT,
                            G_MAXUINT);
  quota->operations = (guint)MIN((guint64)quota->operations + size, limit);
  if (quota->operations == limit)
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

bool admit_text(TypeChecker *checker, const Syntax *use, const char *text) {
  return admit_syntax(checker, use, (guint)(strlen(text) / BYTES_PER_WORK));
}

/* Only a text with a column stands in its file as it is. */
Place place_of(const TypeChecker *checker, const Syntax *syntax) {
  Place place = checker->place;
  if (!syntax || place.column == 0)
    return place;
  place.line += syntax->position.line;
  place.column = (syntax->position.line == 0 ? place.column : 1) + syntax->position.column;
  return place;
}

static bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

const char *quote(const TypeChecker *checker, const Syntax *syntax) {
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
static void set_excerpt(const TypeChecker *checker, Diagnostic *diagnostic, const Syntax *at) {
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

static Tally *tally_of(const TypeChecker *checker) {
  return table_entry(checker->resolver, checker->round->tallies, checker->class, sizeof(Tally));
}

Diagnostic *report_problem(TypeChecker *checker, const Syntax *statement, const char *outcome) {
  Problem problem = checker->problem;
  const Resolver *resolver = checker->resolver;
  checker->problem = (Problem){0};
  Tally *tally = checker->round ? tally_of(checker) : NULL;
  if (!problem.at) {
    if (tally)
      tally->understood += !statement || statement->kind > SYNTAX_IF;
    return NULL;
  }
  if (tally) {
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

void bind_variable(TypeChecker *checker, const char *name, const ActionExpr *value, guint size) {
  Variable *variable = ARENA_NEW(checker->resolver->scratch, Variable);
  *variable = (Variable){name, value, size, checker->variables ? checker->variables->count + 1 : 1,
                         checker->variables};
  checker->variables = variable;
}

void infer_type(const TypeChecker *checker, const UmlAttribute *attribute, UmlType type) {
  Round *round = checker->round;
  if (round && settle_type(round->inference, attribute, type))
    round->inferences++;
}
