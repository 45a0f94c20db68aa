#include "src/commands/outputs.h"

#include "base/output.h"
#include "src/console.h"
#include "src/export/mermaid/run.h"
#include "src/report/review/review.h"

static void write_file(const Invocation *invocation, const char *path, const GString *contents) {
  g_autoptr(GError) error = NULL;
  /* A reader that has seen enough, as `head` does, is no error. */
  const bool is_standard = !path || g_str_equal(path, "-");
  if (!output_write(path, contents, &error) && !(is_standard && console_has_lost_reader()))
    note_error(invocation, &error);
}

/* After an error, there is something to report only if some check was made in spite of it. */
static bool is_in_vain(const Invocation *invocation) {
  FOR_EACH (const Result *result, invocation->results) {
    if (!result->is_unchecked)
      return false;
  }
  return invocation->diagnostics->errors > 0;
}

void write_reports(const Invocation *invocation) {
  const Options *options = &invocation->options;
  const Report report = {invocation->model, invocation->results, invocation->diagnostics,
                         options->fails_on_doubt};
  const bool has_failed = is_in_vain(invocation);
  const TextStyle style = style_of_output(options);
  const bool has_results = invocation->results.len > 0;
  if (options->command == COMMAND_DESCRIBE)
    (options->json ? describe_json(invocation->out, &report)
                   : describe_text(invocation->out, &report, &style));
  else if (invocation->review && options->json)
    report_review_json(invocation->out, invocation->review, invocation->diagnostics);
  else if (invocation->review && !has_failed)
    report_review_text(invocation->out, invocation->review, &style);
  else if (options->json && (has_results || has_failed))
    report_json(g_string_truncate(invocation->out, 0), &report);
  else if (has_results)
    report_text(invocation->out, &report, &style);
  else if (has_failed)
    g_string_truncate(invocation->out, 0);
  /* A failed run leaves the user's files as they were, but tells CI why it failed. */
  if (!has_failed || !options->output)
    write_file(invocation, options->output, invocation->out);
  g_autoptr(GString) text = g_string_new("");
  if (options->junit && (!has_failed || invocation->model->files.len > 0)) {
    report_junit(text, &report);
    write_file(invocation, options->junit, text);
  }
  if (options->html && !has_failed) {
    report_html(g_string_truncate(text, 0), &report,
                &(Budget){.memory_mb = options->check.engine_options.budget.memory_mb});
    write_file(invocation, options->html, text);
  }
  if (options->runs && !has_failed) {
    g_autoptr(GString) mermaid = g_string_new("");
    report_plantuml_runs(g_string_truncate(text, 0), &report);
    if (options->writes_mermaid)
      runs_write_mermaid(mermaid, text->str, !g_str_has_suffix(options->runs, ".mmd"));
    write_file(invocation, options->runs, options->writes_mermaid ? mermaid : text);
  }
  if (options->sarif) {
    report_sarif(g_string_truncate(text, 0), &report,
                 invocation->review ? invocation->review->notes : (ReviewNoteList){0});
    write_file(invocation, options->sarif, text);
  }
}
