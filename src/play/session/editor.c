#include "src/play/session/editor.h"

#include <dlfcn.h>
#include <histedit.h>
#include <locale.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

enum { REMEMBERED_LINES = 1000 };

#define LIBEDIT_FUNCTIONS(FUNCTION)                                                                \
  FUNCTION(el_init)                                                                                \
  FUNCTION(el_end)                                                                                 \
  FUNCTION(el_set)                                                                                 \
  FUNCTION(el_get)                                                                                 \
  FUNCTION(el_gets)                                                                                \
  FUNCTION(el_line)                                                                                \
  FUNCTION(el_insertstr)                                                                           \
  FUNCTION(el_source)                                                                              \
  FUNCTION(history_init)                                                                           \
  FUNCTION(history_end)                                                                            \
  FUNCTION(history)

typedef struct {
#define POINTER(name) __typeof__(name) *name;
  LIBEDIT_FUNCTIONS(POINTER)
} Libedit;

struct Editor {
  StringList words;
  const char *prompt;
  Libedit libedit;
  EditLine *line; /* NULL where lines are read plainly */
  History *history;
};

/* Debian numbers the library 2, and its authors 0. */
static bool load_libedit(Libedit *libedit) {
  void *library = dlopen("libedit.so.2", RTLD_LAZY);
  library = library ? library : dlopen("libedit.so.0", RTLD_LAZY);
  bool is_whole = library != NULL;
#define LOOK_UP(name)                                                                              \
  libedit->name = is_whole ? (__typeof__(libedit->name))dlsym(library, #name) : NULL;              \
  is_whole = libedit->name != NULL;
  LIBEDIT_FUNCTIONS(LOOK_UP)
  return is_whole;
}

/* A callback gets only `line`, and needs the library to find its editor. */
static Editor *editor_of(EditLine *line) {
  Libedit libedit;
  Editor *editor = NULL;
  if (!load_libedit(&libedit))
    g_assert_not_reached();
  libedit.el_get(line, EL_CLIENTDATA, &editor);
  return editor;
}

static const char *give_prompt(EditLine *line) { return editor_of(line)->prompt; }

/* Adds what all the words that begin like the one before the cursor have in common. */
static unsigned char complete(EditLine *line, int key) {
  (void)key;
  const Editor *editor = editor_of(line);
  const LineInfo *info = editor->libedit.el_line(line);
  const char *start = info->cursor;
  while (start > info->buffer && !strchr(" (!", start[-1]))
    start--;
  const gsize typed = (gsize)(info->cursor - start);
  g_autofree char *common = NULL;
  FOR_EACH (const char *word, editor->words) {
    if (strncmp(word, start, typed) != 0)
      continue;
    common = common ? common : g_strdup(word + typed);
    gsize length = 0;
    while (common[length] && common[length] == word[typed + length])
      length++;
    common[length] = '\0';
  }
  return common && editor->libedit.el_insertstr(line, common) == 0 ? CC_REFRESH : CC_ERROR;
}

static void end_editing(gpointer data) {
  const Editor *editor = data;
  editor->libedit.el_end(editor->line);
  editor->libedit.history_end(editor->history);
}

static void begin_editing(Arena *arena, Editor *editor) {
  const Libedit *libedit = &editor->libedit;
  (void)setlocale(LC_CTYPE, "");
  EditLine *line = editor->line = libedit->el_init("hugoc", stdin, stdout, stderr);
  if (!line)
    return;
  editor->history = libedit->history_init();
  libedit->history(editor->history, &(HistEvent){0}, H_SETSIZE, REMEMBERED_LINES);
  libedit->el_set(line, EL_CLIENTDATA, editor);
  libedit->el_set(line, EL_PROMPT, give_prompt);
  libedit->el_set(line, EL_EDITOR, "emacs");
  libedit->el_set(line, EL_SIGNAL, 1);
  libedit->el_set(line, EL_HIST, libedit->history, editor->history);
  libedit->el_set(line, EL_ADDFN, "complete", "Complete a word", complete);
  libedit->el_set(line, EL_BIND, "^I", "complete", NULL);
  libedit->el_source(line, NULL);
  arena_adopt(arena, editor, end_editing);
}

Editor *editor_new(Arena *arena, StringList words) {
  Editor *editor = ARENA_NEW(arena, Editor);
  editor->words = words;
  if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && load_libedit(&editor->libedit))
    begin_editing(arena, editor);
  return editor;
}

static char *read_plainly(const char *prompt) {
  if (isatty(STDIN_FILENO))
    g_printerr("%s", prompt);
  char *line = NULL;
  size_t size = 0;
  char *copy = getline(&line, &size, stdin) >= 0 ? g_strdup(line) : NULL;
  free(line);
  return copy;
}

char *editor_read(Editor *editor, const char *prompt) {
  if (!editor->line)
    return read_plainly(prompt);
  editor->prompt = prompt;
  int length = 0;
  const char *line = editor->libedit.el_gets(editor->line, &length);
  if (line && line[strspn(line, " \t\n")] != '\0')
    editor->libedit.history(editor->history, &(HistEvent){0}, H_ENTER, line);
  return g_strdup(line);
}
