/* Parses the lines of a case file that say how to run it and what to expect. */
#include "tests/support/case.h"

enum { DEFAULT_BOUND = 20 };

typedef struct {
  Arena *arena;
  const char *path;
  CaseRunList runs;
} Reader;

static CaseRun *start_run(Reader *reader) {
  CaseRun *run = ARENA_NEW(reader->arena, CaseRun);
  run->bound = DEFAULT_BOUND;
  run->status = -1;
  LIST_PUSH(reader->arena, run->files, arena_strdup(reader->arena, reader->path));
  LIST_PUSH(reader->arena, reader->runs, run);
  return run;
}

static char **split_words(const Reader *reader, const char *text) {
  char **words = NULL;
  if (!text[0])
    words = g_new0(char *, 1);
  else if (!g_shell_parse_argv(text, NULL, &words, NULL))
    g_error("%s: cannot split into words: %s", reader->path, text);
  return arena_adopt(reader->arena, words, (GDestroyNotify)g_strfreev);
}

static gint64 parse_number(const Reader *reader, const char *text) {
  gint64 number = 0;
  if (!text || !g_ascii_string_to_signed(text, 10, 0, G_MAXINT, &number, NULL))
    g_error("%s: expected a number", reader->path);
  return number;
}

static CaseCount parse_count(const Reader *reader, const char *text) {
  char **words = split_words(reader, text);
  if (g_strv_length(words) != 2)
    g_error("%s: expected a name and a number: %s", reader->path, text);
  return (CaseCount){words[0], parse_number(reader, words[1])};
}

static CaseDoubts parse_doubts(const Reader *reader, const char *text) {
  char **words = split_words(reader, text);
  if (g_strv_length(words) < 2)
    g_error("%s: expected a name, and kinds of doubt or 'none': %s", reader->path, text);
  CaseDoubts doubts = {.name = words[0]};
  for (char **word = words + 1; *word && !g_str_equal(*word, "none"); word++)
    LIST_PUSH(reader->arena, doubts.kinds, *word);
  return doubts;
}

/* The list for a keyword whose value is the rest of the line, or NULL. */
static StringList *texts_for(CaseRun *run, const char *keyword) {
  const struct {
    const char *keyword;
    StringList *texts;
  } lists[] = {{"trace", &run->traces},
               {"stdout", &run->in_output},
               {"no-stdout", &run->not_in_output},
               {"stderr", &run->in_errors},
               {"no-stderr", &run->not_in_errors}};
  for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
    if (g_str_equal(keyword, lists[i].keyword))
      return lists[i].texts;
  return NULL;
}

static void mark_proof(const Reader *reader, CaseRun *run, const char *name) {
  for (guint i = 0; i < run->verdicts.len; i++)
    if (g_str_equal(run->verdicts.items[i].name, name)) {
      run->verdicts.items[i].is_proof = true;
      return;
    }
  g_error("%s: 'proof %s' must follow its verdict", reader->path, name);
}

/* One word after a keyword that takes any number of them. */
static void add_word(const Reader *reader, CaseRun *run, const char *keyword, const char *word) {
  Arena *arena = reader->arena;
  bool is_shown = g_strv_contains(STRINGS("satisfiable", "violated"), keyword);
  if (is_shown || g_strv_contains(STRINGS("unsatisfiable", "holds", "unknown"), keyword)) {
    CaseVerdict verdict = {word, keyword, .is_proof = is_shown == g_str_equal(word, "coverage")};
    LIST_PUSH(arena, run->verdicts, verdict);
  } else if (g_str_equal(keyword, "proof")) {
    mark_proof(reader, run, word);
  } else if (g_str_equal(keyword, "args")) {
    LIST_PUSH(arena, run->arguments, word);
  } else if (g_str_equal(keyword, "engines")) {
    LIST_PUSH(arena, run->engines, test_engine_named(word));
  } else if (g_str_equal(keyword, "with")) {
    g_autofree char *folder = g_path_get_dirname(reader->path);
    LIST_PUSH(arena, run->files, arena_printf(arena, "%s/%s", folder, word));
  } else {
    g_error("%s: unknown keyword '%s'", reader->path, keyword);
  }
}

static void add_line(Reader *reader, const char *keyword, const char *rest) {
  bool starts_run = g_str_equal(keyword, "args");
  CaseRun *run = starts_run || !reader->runs.len ? start_run(reader) : LIST_LAST(reader->runs);
  StringList *texts = texts_for(run, keyword);
  if (texts) {
    LIST_PUSH(reader->arena, *texts, rest);
  } else if (g_str_equal(keyword, "status")) {
    run->status = (int)parse_number(reader, rest);
  } else if (g_str_equal(keyword, "bound")) {
    run->bound = (guint)parse_number(reader, rest);
  } else if (g_str_equal(keyword, "doubts")) {
    LIST_PUSH(reader->arena, run->doubts, parse_doubts(reader, rest));
  } else if (g_str_equal(keyword, "states")) {
    LIST_PUSH(reader->arena, run->states, parse_count(reader, rest));
  } else if (g_str_equal(keyword, "length")) {
    LIST_PUSH(reader->arena, run->lengths, parse_count(reader, rest));
  } else {
    if (!rest[0] && !starts_run)
      g_error("%s: nothing follows '%s'", reader->path, keyword);
    for (char **word = split_words(reader, rest); *word; word++)
      add_word(reader, run, keyword, *word);
  }
}

bool case_needs_json(const CaseRun *run) {
  return run->verdicts.len || run->states.len || run->lengths.len || run->doubts.len;
}

static void finish_run(const Reader *reader, CaseRun *run) {
  if (!case_needs_json(run) && run->status < 0 && !run->traces.len && !run->in_output.len &&
      !run->in_errors.len)
    g_error("%s: a run expects nothing", reader->path);
  if (!run->engines.len) {
    const char *names = run->verdicts.len      ? "unreduced explore spin bmc"
                        : case_needs_json(run) ? "unreduced"
                                               : "auto";
    for (char **name = split_words(reader, names); *name; name++)
      add_word(reader, run, "engines", *name);
  }
  bool states_checked = !run->states.len;
  bool lengths_checked = !run->lengths.len;
  FOR_EACH (const TestEngine *engine, run->engines) {
    states_checked |= engine->counts_all_states;
    lengths_checked |= engine->finds_shortest;
  }
  if (!states_checked || !lengths_checked)
    g_error("%s: 'states' and 'length' need the engine 'unreduced'", reader->path);
}

CaseRunList case_read(Arena *arena, const char *path) {
  Reader reader = {.arena = arena, .path = path};
  g_autofree char *bytes = test_read_file(path);
  g_autoptr(GRegex) pattern =
      g_regex_new("^[ \\t]*(?:(?:'|//) *test:|<\\?test) +([^\\s?]+) *(.*?) *(?:\\?>)?\\r?$",
                  G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(pattern, bytes, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL))
    add_line(&reader, arena_adopt(arena, g_match_info_fetch(match, 1), g_free),
             arena_adopt(arena, g_match_info_fetch(match, 2), g_free));
  if (!reader.runs.len)
    g_error("%s: no line starts with \"' test:\"", path);
  FOR_EACH (CaseRun *run, reader.runs) {
    finish_run(&reader, run);
  }
  return reader.runs;
}
