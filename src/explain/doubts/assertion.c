/* The step system has lost the assertions that are true by their constants, so the searches here
 * are of variants of the model. */
#include "src/explain/doubts/assertion.h"

#include "base/names.h"
#include "src/explain/search/variant.h"
#include "statemachines/system/rewrite.h"
#include "uml/syntax/syntax.h"

/* As it is written: its copies in subclasses, submachines and callers are the same one. */
typedef struct {
  Place place;
  const char *text;
  bool is_reached;
} Assertion;

typedef struct {
  Allowance *allowance;
  const UmlModel *model;
  Arena *arena;
  LIST(Assertion) assertions;
  GHashTable *by_spelling; /* place and text -> its number plus 1 */
  GHashTable *numbers;     /* the text of each copy, by address -> the same */
} Audit;

/* ---- The assertions ---- */

static void list_in_stmt(Audit *audit, const ActionStmt *stmt) {
  if (!stmt)
    return;
  FOR_EACH (const ActionStmt *part, stmt->body) {
    list_in_stmt(audit, part);
  }
  if (stmt->kind != ACTION_ASSERT)
    return;
  const Place place = stmt->place;
  const char *key = arena_printf(audit->arena, "%s:%u:%u:%s", place.file ? place.file : "",
                                 place.line, place.column, stmt->text);
  if (!g_hash_table_contains(audit->by_spelling, key)) {
    /* `assert false` is meant not to be reached. */
    const bool is_excused = stmt->value->kind == ACTION_LITERAL && stmt->value->value == 0;
    LIST_PUSH(audit->arena, audit->assertions, ((Assertion){place, stmt->text, is_excused}));
    g_hash_table_insert(audit->by_spelling, (gpointer)key, GUINT_TO_POINTER(audit->assertions.len));
  }
  g_hash_table_insert(audit->numbers, (gpointer)stmt->text,
                      g_hash_table_lookup(audit->by_spelling, key));
}

static void list_in_machine(Audit *audit, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    list_in_stmt(audit, vertex->entry.stmt);
    list_in_stmt(audit, vertex->activity.stmt);
    list_in_stmt(audit, vertex->exit.stmt);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    list_in_stmt(audit, transition->effect.stmt);
  }
}

static guint number_of(const Audit *audit, const char *text) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(audit->numbers, text));
}

static bool all_are_reached(const Audit *audit) {
  FOR_EACH (const Assertion assertion, audit->assertions) {
    if (!assertion.is_reached)
      return false;
  }
  return true;
}

/* ---- Methods that nothing runs: they are resolved only where they are called ---- */

static bool is_listed(const Audit *audit, Place place, const char *text) {
  FOR_EACH (const Assertion assertion, audit->assertions) {
    /* A long text is listed by its beginning. */
    g_autofree char *beginning = g_strdup(assertion.text);
    if (g_str_has_suffix(beginning, "..."))
      *g_strrstr(beginning, "...") = '\0';
    if (assertion.place.line == place.line && g_strcmp0(assertion.place.file, place.file) == 0 &&
        g_str_has_prefix(text, beginning))
      return true;
  }
  return false;
}

static void doubt_in_method(const Audit *audit, const UmlSignal *operation, const Syntax *syntax) {
  if (syntax->kind != SYNTAX_ASSERT) {
    FOR_EACH (const Syntax *part, syntax->parts) {
      doubt_in_method(audit, operation, part);
    }
    return;
  }
  const Syntax *test = syntax->parts.items[0];
  const char *text =
      tidy_name(audit->arena, arena_strndup(audit->arena, operation->method.text + syntax->start,
                                            syntax->end - syntax->start));
  Place place = operation->method.place;
  place.line += place.column != 0 ? syntax->position.line : 0;
  if (text && !(test->kind == SYNTAX_BOOLEAN && !test->value) && !is_listed(audit, place, text))
    raise_doubt(audit->allowance->inquiry, DOUBT_UNREACHED, place, NULL,
                "`%s` is never reached in the method of '%s'; draw a behaviour that runs this "
                "method, or move the assertion into one",
                text, operation->name);
}

static void doubt_in_methods(const Audit *audit) {
  FOR_EACH (const UmlClass *class, audit->model->classes) {
    FOR_EACH (const UmlSignal *feature, class->features) {
      if (feature->method.text && !feature->method.is_name)
        doubt_in_method(audit, feature, parse_statements(audit->arena, feature->method.text));
    }
  }
}

/* ---- One short search finds most that are reached ---- */

static const ActionStmt *as_trace(const ActionStmt *assertion, void *data) {
  const Audit *audit = data;
  ActionStmt *trace = ARENA_NEW(audit->arena, ActionStmt);
  *trace = (ActionStmt){.kind = ACTION_TRACE, .place = assertion->place, .text = assertion->text};
  return trace;
}

typedef struct {
  const Audit *audit;
  System *system;
  guint *marks; /* by assertion; 0 for none */
} Marker;

static const Stmt *mark_assertions(const Stmt *stmt, void *data) {
  const Marker *marker = data;
  System *system = marker->system;
  if (stmt->kind == STMT_MARK)
    return stmt_nothing(system->pool);
  const guint number = stmt->kind == STMT_TRACE ? number_of(marker->audit, stmt->text) : 0;
  if (number == 0 || marker->audit->assertions.items[number - 1].is_reached)
    return stmt;
  guint *mark = &marker->marks[number - 1];
  if (*mark == 0) {
    *mark = system->mark_names.len;
    LIST_PUSH(system->arena, system->mark_names, "reached");
  }
  return stmt_new(system->pool, (Stmt){.kind = STMT_MARK, .index = *mark});
}

static void note_covered(Audit *audit) {
  const Probe *probe = &audit->allowance->inquiry->probe;
  Arena *arena = audit->arena;
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  Design *design = design_lower(
      arena, vary_assertions(arena, audit->model, as_trace, audit),
      &(DesignOptions){.queue_size = probe->queue_size, .is_timed = probe->is_timed}, unheard);
  if (!design)
    return;
  design->system->mark_names.len = MARK_FIRST_COVERAGE;
  Marker marker = {audit, design->system, ARENA_ARRAY(arena, guint, audit->assertions.len)};
  g_auto(Rewriter)
      rewriter = {.pool = design->system->pool, .stmt = mark_assertions, .data = &marker};
  rewrite_actions(&rewriter, design->system);
  const Query query =
      query_for(arena, &(Query){.system = design->system}, (Goal){.kind = GOAL_COVERAGE});
  const Answer answer = seek_goal(audit->allowance, arena, &query, probe_state_limit(probe, false));
  for (guint i = 0; answer.reached && i < audit->assertions.len; i++)
    audit->assertions.items[i].is_reached |=
        marker.marks[i] != 0 && answer.reached[marker.marks[i]];
}

/* ---- The others are made to fail, which also counts in a step that is never completed ---- */

/* Its line is its number, by which a run names it. */
static const ActionStmt *as_trap(const ActionStmt *assertion, void *data) {
  static const ActionExpr never = {.kind = ACTION_LITERAL, .type.kind = UML_TYPE_BOOLEAN};
  const Audit *audit = data;
  const guint number = number_of(audit, assertion->text);
  ActionStmt *trap = ARENA_NEW(audit->arena, ActionStmt);
  *trap = *assertion;
  trap->place.line = number;
  if (!audit->assertions.items[number - 1].is_reached)
    trap->value = &never;
  return trap;
}

/* Whether those that are left are proved to be out of reach. */
static bool rule_out_rest(Audit *audit) {
  while (!all_are_reached(audit)) {
    const SideCheck check = {.model = vary_assertions(audit->arena, audit->model, as_trap, audit),
                             .kind = CHECK_ASSERT};
    const Run *run = NULL;
    const Finding finding = seek_run(audit->allowance, check, &run);
    if (finding != FINDING_FOUND)
      return finding == FINDING_ABSENT;
    Assertion *sprung = &audit->assertions.items[LIST_LAST(run->steps).failure_place.line - 1];
    if (sprung->is_reached)
      break;
    sprung->is_reached = true;
  }
  return false;
}

void doubt_assertions(Allowance *allowance) {
  g_autoptr(Arena) arena = arena_new();
  Audit audit = {.allowance = allowance,
                 .model = allowance->inquiry->probe.model,
                 .arena = arena,
                 .by_spelling = arena_string_table(arena),
                 .numbers = arena_table(arena)};
  FOR_EACH (const UmlClass *class, audit.model->classes) {
    if (class->machine)
      list_in_machine(&audit, class->machine);
  }
  if (!all_are_reached(&audit))
    note_covered(&audit);
  const bool is_proved = rule_out_rest(&audit);
  FOR_EACH (const Assertion assertion, audit.assertions) {
    if (is_proved && !assertion.is_reached)
      raise_doubt(allowance->inquiry, DOUBT_UNREACHED, assertion.place, NULL,
                  "`%s` is never reached, and so checks nothing; draw what leads to it, or write "
                  "`assert false` if nothing may",
                  assertion.text);
  }
  doubt_in_methods(&audit);
}
