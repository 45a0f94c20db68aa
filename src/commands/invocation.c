#include "src/commands/invocation.h"

#include "src/console.h"
#include "src/overwrite.h"
#include "src/read/read.h"

void show_diagnostics(Invocation *invocation) {
  const DiagnosticList all = invocation->diagnostics->all;
  console_show_diagnostics(&invocation->options, all, invocation->diagnostics_shown,
                           invocation->results);
  invocation->diagnostics_shown = all.len;
}

void add_properties(UmlModel *model, const char *option, const char *const *texts,
                    UmlPropertyKind kind) {
  for (; texts && *texts; texts++) {
    UmlProperty *property = ARENA_NEW(model->arena, UmlProperty);
    const char *text = arena_adopt(model->arena, g_utf8_make_valid(*texts, -1), g_free);
    *property = (UmlProperty){
        .name = text, .formula = {text, {option, 0, 0}, NULL}, .is_required = true, .kind = kind};
    LIST_PUSH(model->arena, model->properties, property);
  }
}

void drop_options(Invocation *invocation) {
  invocation->options = (Options){.json = invocation->options.json};
}

void read_input(const Options *options, UmlModel *model, Diagnostics *diagnostics) {
  (options->reads_mermaid ? read_files_with_mermaid : read_files)(model, options->files,
                                                                  diagnostics);
}

/* A run that is under way can lengthen a queue, but not add objects or places on a link. */
static void fix_size_for_play(Invocation *invocation) {
  enum { AMPLE_SIZE = 16 };
  Options *options = &invocation->options;
  const bool plays = options->command == COMMAND_STEP || options->command == COMMAND_TESTS ||
                     options->simulate.runs > 0;
  if (plays && options->check.queue_size == 0 &&
      design_depends_on_size(invocation->model,
                             check_is_timed(invocation->model, &options->check, NULL)))
    options->check.queue_size = AMPLE_SIZE;
}

bool load_model(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  read_input(options, invocation->model, invocation->diagnostics);
  if (!outputs_spare_files(options, invocation->model->paths_read, error)) {
    drop_options(invocation);
    return false;
  }
  if (invocation->diagnostics->errors > 0)
    return false;
  add_properties(invocation->model, "--invariant", options->invariants, UML_PROPERTY_INVARIANT);
  add_properties(invocation->model, "--ltl", options->formulas, UML_PROPERTY_LTL);
  if (!uml_resolve(invocation->model, &options->resolve, invocation->diagnostics))
    return false;
  fix_size_for_play(invocation);
  return true;
}

void note_error(const Invocation *invocation, GError **error) {
  if (*error)
    diagnose_error(invocation->diagnostics, (Place){0}, "%s", (*error)->message);
  g_clear_error(error);
}

TextStyle style_of_output(const Options *options) {
  TextStyle style = options->output ? (TextStyle){0} : text_style_for(stdout);
  style.quiet = options->quiet;
  return style;
}
