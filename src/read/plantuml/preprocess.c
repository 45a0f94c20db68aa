/* Runs the directives that start with '!'. A line keeps the place where it was
 * written, also in an included file. Only regular local files are read. */
#include "src/read/plantuml/macros.h"
#include "src/read/plantuml/reader.h"
#include "src/read/source.h"
#include "src/read/typography.h"

#include <string.h>
#include <sys/stat.h>

/* What one diagram, and all of them, may grow by through includes, macros and loops. */
enum { MAX_GROWTH = 32 << 20, MAX_TOTAL_GROWTH = 256 << 20, LINE_COST = 32 };

typedef struct {
  Reader *reader;
  Macros *globals;
  gssize budget;
  GHashTable *included; /* identity and selector -> whether it is being read now */
  guint depth;
  LineList out;
} Preprocessor;

static void run_lines(Preprocessor *pre, Macros *scope, LineList lines);

static LineList lines_between(LineList lines, guint first, guint end) {
  return (LineList){.items = lines.items + first, .len = end - first};
}

static bool scan_directive(Line line, const char **at, const char *words) {
  const char *end = line.text;
  if (!scan_text(&end, "!"))
    return false;
  while (scan_keyword(&end, "unquoted final"))
    ;
  if (!scan_keyword(&end, words))
    return false;
  *at = end;
  return true;
}

/* The next of the directives `stops` or `closers` that is not in a nested block; else lines.len. */
static guint block_end(Preprocessor *pre, LineList lines, guint start, const char *openers,
                       const char *stops, const char *closers) {
  guint depth = 0;
  for (guint i = start + 1; i < lines.len; i++) {
    const char *at = NULL;
    pre->budget--;
    if (scan_directive(lines.items[i], &at, openers))
      depth++;
    else if (scan_directive(lines.items[i], &at, closers)
                 ? depth-- == 0
                 : depth == 0 && scan_directive(lines.items[i], &at, stops))
      return i;
  }
  Line line = lines.items[start];
  show_line(pre->reader,
            diagnose_error(pre->reader->diagnostics, line.place, "this directive is never closed"),
            line);
  return lines.len;
}

/* ---- Includes ---- */

/* Why the file must not be opened, or NULL. */
static const char *file_problem(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0)
    return "there is no such file";
  if (!source_may_be_referred_to(path))
    return S_ISREG(status.st_mode) ? "it is empty" : "it is not a regular file";
  return status.st_size > MAX_GROWTH ? "it is too large" : NULL;
}

/* Each file is read once. NULL after an error. */
static const char *included_text(Reader *reader, const char *path, const char *identity) {
  if (!g_hash_table_contains(reader->included_texts, identity)) {
    g_autoptr(Source) source = source_load(reader->model, path, reader->diagnostics);
    const char *text = source ? g_array_index(source->texts, SourceText, 0).text : NULL;
    g_hash_table_insert(reader->included_texts, (gpointer)arena_strdup(reader->arena, identity),
                        (gpointer)(text ? typography_plain(reader->arena, text) : NULL));
  }
  return g_hash_table_lookup(reader->included_texts, identity);
}

static gssize cost_of(const char *text) {
  gssize cost = 0;
  for (const char *at = text; *at; at++)
    cost += *at == '\n' ? LINE_COST : 1;
  return cost;
}

/* Returns why it was not included, or NULL. */
static const char *include_file(Preprocessor *pre, Macros *scope, const char *name, Place place,
                                bool once) {
  Arena *arena = pre->reader->arena;
  if (name[0] == '<')
    return "PlantUML's library is not at hand";
  if (strstr(name, "://"))
    return "hugoc reads nothing from the network";
  const char *bang = strrchr(name, '!');
  const char *file = bang ? arena_strndup(arena, name, (gsize)(bang - name)) : name;
  g_autofree char *folder = g_path_get_dirname(place.file);
  bool as_written =
      g_path_is_absolute(file) || (strcmp(folder, ".") == 0 && strcmp(file, "-") != 0);
  const char *path = as_written ? file : arena_printf(arena, "%s/%s", folder, file);
  const char *problem = file_problem(path);
  g_autofree char *identity = problem ? NULL : source_identity(path);
  if (!identity)
    return problem ? problem : "there is no such file";
  gpointer key = (gpointer)arena_printf(arena, "%s%s", identity, bang ? bang : "");
  if (g_hash_table_lookup(pre->included, key))
    return "it includes itself";
  if (once && g_hash_table_contains(pre->included, key))
    return NULL;
  const char *text = included_text(pre->reader, path, identity);
  pre->budget -= text ? cost_of(text) : 0;
  if (!text || pre->budget < 0)
    return NULL;
  LineList lines = included_lines(pre->reader, path, text, bang ? bang + 1 : NULL);
  g_hash_table_insert(pre->included, key, key);
  run_lines(pre, scope, lines);
  g_hash_table_insert(pre->included, key, NULL);
  return bang && lines.len == 0 ? "the file has no such part" : NULL;
}

static void run_include(Preprocessor *pre, Macros *scope, Line line, const char *at) {
  Arena *arena = pre->reader->arena;
  Line operand = {.text = macros_expand(scope, skip_blanks(at))};
  const char *name = arena_strdup(arena, line_unwrap(arena, operand, '"').text);
  bool once = !scan_directive(line, &at, "include_many includesub");
  const char *problem = include_file(pre, scope, name, line.place, once);
  if (problem)
    diagnose_assumption(pre->reader->diagnostics, line.place, "'%s' is not included: %s", name,
                        problem);
}

/* ---- Definitions ---- */

/* "name" or "name(parameters)" */
static Macro *scan_definition(Preprocessor *pre, Line line, const char **at, MacroKind kind) {
  Arena *arena = pre->globals->arena;
  const char *name = scan_name(arena, at);
  if (!name) {
    line_not_understood(pre->reader, line, "the preprocessor");
    return NULL;
  }
  Macro *macro = macros_define(pre->globals, name, kind, "");
  const char *close = **at == '(' ? find_closing(*at) : NULL;
  macro->takes_arguments = close != NULL;
  macro->is_unquoted = !strstr(line.text, "procedure") && !strstr(line.text, "function");
  macro->is_unquoted |= g_str_has_prefix(line.text, "!unquoted");
  if (close) {
    macro->parameters = line_split(arena, line_slice(arena, line, *at + 1, close), ",");
    *at = close + 1;
  }
  return macro;
}

/* Returns the last line of the definition. A function that only returns a value can be used in
 * a line; any other is run as a procedure. */
static guint define_block(Preprocessor *pre, LineList lines, guint start, const char *at) {
  Macro *macro = scan_definition(pre, lines.items[start], &at, MACRO_PROCEDURE);
  guint end = start;
  if (!scan_keyword(&at, "!return return")) {
    end = block_end(pre, lines, start, "", "", "endprocedure endfunction enddefinelong end");
    if (macro)
      macro->body = lines_between(lines, start + 1, end);
    if (end != start + 2 || !scan_directive(lines.items[start + 1], &at, "return"))
      return end;
  }
  if (macro) {
    macro->kind = MACRO_FUNCTION;
    macro->value = at;
  }
  return end;
}

/* "!$name = value", "!$name ?= value" */
static bool run_assignment(Preprocessor *pre, Macros *scope, Line line) {
  const char *at = line.text + 1;
  bool is_local = scan_keyword(&at, "local");
  bool is_global = scan_keyword(&at, "global");
  const char *name = scan_name(scope->arena, &at);
  bool is_default = scan_text(&at, "?");
  if (!name || !scan_text(&at, "="))
    return false;
  if (is_default && macros_find(scope, name))
    return true;
  const char *value = macros_evaluate(scope, at);
  is_global |=
      !is_local && !g_hash_table_contains(scope->table, name) && macros_find(pre->globals, name);
  macros_define(is_global ? pre->globals : scope, name, MACRO_VARIABLE,
                value ? value : macros_expand(scope, skip_blanks(at)));
  return true;
}

/* ---- Conditions and loops ---- */

static bool condition_holds(Preprocessor *pre, Macros *scope, Line line) {
  const char *at = NULL;
  if (scan_directive(line, &at, "else"))
    return true;
  bool is_negated = scan_directive(line, &at, "ifndef");
  const char *value = NULL;
  if (is_negated || scan_directive(line, &at, "ifdef"))
    value = macros_are_defined(scope, at);
  else if (scan_directive(line, &at, "if elseif while"))
    value = macros_evaluate(scope, at);
  if (!value && pre->budget >= 0)
    show_line(pre->reader,
              diagnose_assumption(pre->reader->diagnostics, line.place,
                                  "this directive is not understood, and its block is left out"),
              line);
  return value && macro_value_is_true(value) != is_negated;
}

/* Each returns the last line of its block. */
static guint run_if(Preprocessor *pre, Macros *scope, LineList lines, guint start) {
  bool is_done = false;
  const char *at = NULL;
  while (start < lines.len && !scan_directive(lines.items[start], &at, "endif")) {
    guint end = block_end(pre, lines, start, "if ifdef ifndef", "else elseif", "endif");
    if (!is_done && condition_holds(pre, scope, lines.items[start])) {
      is_done = true;
      run_lines(pre, scope, lines_between(lines, start + 1, end));
    }
    start = end;
  }
  return start;
}

static guint run_loop(Preprocessor *pre, Macros *scope, LineList lines, guint start) {
  guint end = block_end(pre, lines, start, "while foreach", "", "endwhile endfor");
  while (pre->budget >= 0 && condition_holds(pre, scope, lines.items[start])) {
    pre->budget -= LINE_COST + (gssize)strlen(lines.items[start].text);
    run_lines(pre, scope, lines_between(lines, start + 1, end));
  }
  return end;
}

/* ---- Lines ---- */

/* Returns the last line that it used. */
static guint run_directive(Preprocessor *pre, Macros *scope, LineList lines, guint index) {
  Line line = lines.items[index];
  const char *at = NULL;
  if (scan_directive(line, &at, "if ifdef ifndef"))
    return run_if(pre, scope, lines, index);
  if (scan_directive(line, &at, "while foreach"))
    return run_loop(pre, scope, lines, index);
  if (scan_directive(line, &at, "procedure function definelong"))
    return define_block(pre, lines, index, at);
  if (scan_directive(line, &at, "include include_once include_many includesub includeurl")) {
    run_include(pre, scope, line, at);
  } else if (scan_directive(line, &at, "define")) {
    Macro *macro = scan_definition(pre, line, &at, MACRO_DEFINE);
    if (macro)
      macro->value = skip_blanks(at);
  } else if (scan_directive(line, &at, "undef")) {
    g_hash_table_remove(pre->globals->table, skip_blanks(at));
  } else if (!scan_directive(line, &at,
                             "pragma theme log assert dump_memory startsub endsub option") &&
             !run_assignment(pre, scope, line)) {
    line_not_understood(pre->reader, line, "the preprocessor");
  }
  return index;
}

static bool run_procedure(Preprocessor *pre, Macros *scope, Line line) {
  const char *at = line.text;
  const char *name = scan_name(scope->arena, &at);
  const Macro *macro = name ? macros_find(scope, name) : NULL;
  if (!macro || macro->kind != MACRO_PROCEDURE)
    return false;
  Macros *inner = macro->takes_arguments ? macros_scan_call(scope, macro, &at) : scope;
  if (!inner || !at_end(at))
    return false;
  run_lines(pre, inner, macro->body);
  return true;
}

static void run_lines(Preprocessor *pre, Macros *scope, LineList lines) {
  if (++pre->depth > MACROS_MAX_DEPTH)
    pre->budget = -1;
  for (guint i = 0; i < lines.len && pre->budget >= 0; i++) {
    Line line = lines.items[i];
    pre->budget -= LINE_COST + (gssize)strlen(line.text);
    if (line.text[0] == '!') {
      i = run_directive(pre, scope, lines, i);
    } else if (!run_procedure(pre, scope, line)) {
      line.text = macros_expand(scope, line.text);
      if (!at_end(line.text))
        LIST_PUSH(pre->reader->arena, pre->out,
                  line_slice(pre->reader->arena, line, line.text, NULL));
    }
  }
  pre->depth--;
}

LineList preprocess(Reader *reader, LineList lines) {
  if (reader->growth > MAX_TOTAL_GROWTH)
    return (LineList){0};
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(GHashTable) included = g_hash_table_new(g_str_hash, g_str_equal);
  Preprocessor pre = {.reader = reader, .budget = MAX_GROWTH, .included = included};
  FOR_EACH (Line line, lines)
    pre.budget += LINE_COST + 2 * (gssize)strlen(line.text);
  pre.globals = macros_new(scratch, NULL, &pre.budget);
  run_lines(&pre, pre.globals, lines);
  reader->growth += lines.len > 0 ? MAX(MAX_GROWTH - pre.budget, 0) : 0;
  if (pre.budget < 0)
    diagnose_error(
        reader->diagnostics, lines.items[0].place,
        "the preprocessor nests more than %d deep or makes more than %d MB of this diagram",
        MACROS_MAX_DEPTH, MAX_GROWTH >> 20);
  else if (reader->growth > MAX_TOTAL_GROWTH)
    diagnose_error(reader->diagnostics, lines.items[0].place,
                   "the preprocessor makes more than %d MB of all diagrams",
                   MAX_TOTAL_GROWTH >> 20);
  return pre.budget < 0 ? (LineList){0} : pre.out;
}
