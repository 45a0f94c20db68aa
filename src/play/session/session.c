#include "src/play/session/session.h"

#include "base/output.h"
#include "src/play/session/commands.h"
#include "src/play/session/editor.h"

#include <string.h>
#include <unistd.h>

/* Any beginning of a name will do, and the first in the list wins. */
static void dispatch(Session *session, char *line) {
  if (g_ascii_isdigit(*line)) {
    command_take(session, line);
    return;
  }
  const gsize length = strcspn(line, " \t");
  const char *argument = g_strchug(line + length + (line[length] != '\0'));
  line[length] = '\0';
  const Command *command = session_commands;
  while (command->name && !g_str_has_prefix(command->name, line))
    command++;
  if (!command->name)
    diagnose_error(session->diagnostics, (Place){0}, "there is no command '%s'", line)->hint =
        "'help' lists them";
  else if (*argument && !*command->argument)
    diagnose_error(session->diagnostics, (Place){0}, "'%s' takes no argument", command->name);
  else
    command->function(session, argument);
}

static void begin_command(Session *session) {
  const SessionOptions *options = session->options;
  session->diagnostics =
      arena_adopt(session->arena, diagnostics_new(false), (GDestroyNotify)diagnostics_free);
  session->budget = options->check->engine_options.budget;
  session->budget.deadline = 0;
  if (options->time_limit > 0)
    session->budget = budget_within(&session->budget, options->time_limit);
}

/* The model's warnings were shown at the start, and are not repeated. */
static void end_command(Session *session, Place place, Diagnostics *diagnostics) {
  session->is_over |= !output_write(NULL, session->pen.out, NULL);
  g_string_truncate(session->pen.out, 0);
  const bool is_fatal = !session->player || !isatty(STDIN_FILENO);
  FOR_EACH (Diagnostic *problem, session->diagnostics->all) {
    if (problem->severity != SEVERITY_ERROR)
      continue;
    session->is_over |= is_fatal;
    if (is_fatal) {
      problem->place = place.line > 0 ? place : problem->place;
      diagnostics_raise(diagnostics, &(DiagnosticList){&problem, 1, 1});
      continue;
    }
    g_autoptr(GString) text = g_string_new("");
    const TextStyle style = text_style_for(stderr);
    report_diagnostic(text, problem, &style);
    (void)fputs(text->str, stderr);
  }
}

static StringList words_to_complete(Arena *arena, const UmlModel *model) {
  StringList words = {0};
  for (const Command *command = session_commands; command->name; command++)
    LIST_PUSH(arena, words, command->name);
  FOR_EACH (const UmlObject *object, model->objects)
    LIST_PUSH(arena, words, object->name);
  FOR_EACH (const UmlClass *class, model->classes) {
    for (guint i = 0; class->machine && i < class->machine->vertices.len; i++)
      LIST_PUSH(arena, words, class->machine->vertices.items[i]->label);
  }
  return words;
}

bool run_session(Arena *arena, const UmlModel *model, const SessionOptions *options,
                 Diagnostics *diagnostics) {
  g_autoptr(GString) out = g_string_new("");
  TextStyle style = text_style_for(stdout);
  Session session = {.arena = arena,
                     .options = options,
                     .plan = {.model = model,
                              .designs = design_cache_new(arena, model),
                              .options = options->check},
                     .pen = {.out = out, .style = &style}};
  begin_command(&session);
  if (session_begin(&session, NULL) && options->starts_with_check)
    command_check(&session, "");
  if (session.player && (!options->starts_with_check || session.has_missed))
    session_show(&session);
  if (session.player && isatty(STDIN_FILENO))
    show_remark(&session.pen, INK_FAINT, "Type the number of a step, or 'help'.");
  Place place = {"<stdin>", 0, 0};
  end_command(&session, place, diagnostics);
  Editor *editor = editor_new(arena, words_to_complete(arena, model));
  while (!session.is_over) {
    g_autofree char *typed = editor_read(editor, "hugoc> ");
    if (!typed)
      break;
    g_autofree char *line = g_strstrip(g_utf8_make_valid(typed, -1));
    place.line++;
    if (!*line || *line == '#')
      continue;
    style = text_style_for(stdout);
    if (!isatty(STDIN_FILENO))
      show_remark(&session.pen, INK_FAINT, "hugoc> %s", line);
    begin_command(&session);
    dispatch(&session, line);
    end_command(&session, place, diagnostics);
  }
  if (!session.is_over && isatty(STDIN_FILENO))
    (void)fputs("\n", stderr);
  return !session.has_missed || isatty(STDIN_FILENO);
}
