#include "src/report/play/screen.h"

#include "base/escape.h"
#include "src/export/words.h"
#include "src/report/chart_text.h"
#include "src/report/crowd.h"

enum { INDENT = 2, WIDEST_NAME = 24, STEP_COLUMN = 7 };

static const char *arrow_for(const Pen *pen) { return pen->style->unicode ? "→" : "->"; }

/* Constants, and references that are as they began, are told only where one object is asked for. */
static const char *words_for_object(Arena *arena, const RunObject *object, const RunObject *start,
                                    bool in_full) {
  StringList parts = {0};
  LIST_PUSH(arena, parts, words_for_status(arena, object));
  for (guint i = 0; i < object->attributes.len; i++) {
    const RunValue *value = &object->attributes.items[i];
    bool is_fixture = value->attribute->is_constant;
    FOR_EACH (RunValue first, start->attributes)
      is_fixture |= first.attribute == value->attribute &&
                    first.attribute->type.kind == UML_TYPE_REFERENCE &&
                    g_str_equal(value->text, first.text);
    if (in_full || !is_fixture)
      LIST_PUSH(arena, parts, arena_printf(arena, "%s = %s", value->attribute->name, value->text));
  }
  add_words_for_queues(arena, &parts, object);
  return string_list_join(arena, parts, "; ");
}

void show_configuration(Pen *pen, const Run *run, const UmlObject *object, bool only_changed) {
  g_autoptr(Arena) arena = arena_new();
  const RunConfiguration now = run_final_configuration(run);
  const RunConfiguration before =
      run->steps.len > 1 ? run->steps.items[run->steps.len - 2].after : run->start;
  CrowdList crowds = {0};
  if (!object)
    crowds = find_crowds(arena, now, run->start, before);
  else if (uml_running_machine(object))
    LIST_PUSH(arena, crowds, ((Crowd){object->name, 1, now.items[object->index]}));
  guint widest = 0;
  FOR_EACH (Crowd crowd, crowds)
    widest = MAX(widest, text_columns(crowd.names));
  FOR_EACH (Crowd crowd, crowds) {
    const guint index = crowd.object->object->index;
    const bool has_changed = now.items[index] != before.items[index];
    if (only_changed && !has_changed)
      continue;
    pen_write(pen, INK_ACCENT, has_changed ? "*" : "");
    pen_write_entry(pen, INDENT, INK_BOLD, crowd.names,
                    2 * INDENT + MIN(widest, (guint)WIDEST_NAME),
                    words_for_object(arena, crowd.object, run->start.items[index], object != NULL));
    pen_end_line(pen);
  }
}

void show_last_step(Pen *pen, const Run *run, Ink ink, const char *label) {
  g_autoptr(Arena) arena = arena_new();
  Run last = *run;
  last.start = run->steps.len > 1 ? run->steps.items[run->steps.len - 2].after : run->start;
  last.steps.items += run->steps.len - 1;
  last.steps.len = 1;
  const RunStep *step = &last.steps.items[0];
  const char *text = NULL;
  if (step->origin->kind == STEP_WAIT) {
    text = arena_printf(arena, "time passes until %s", run_spell_time(arena, run, step->time));
  } else {
    const ChartStep *told = &chart_new(arena, &last, NULL, arrow_for(pen))->steps.items[0];
    text = arena_printf(arena, "%s: %s", told->actor->name, chart_step_text(arena, told, true));
  }
  pen_write_entry(pen, INDENT, ink, label, STEP_COLUMN, text);
  pen_end_line(pen);
}

void show_remark(Pen *pen, Ink ink, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  pen_write(pen, ink, text);
  pen_end_line(pen);
}

void show_chart(Pen *pen, const Run *run) {
  g_autoptr(Arena) arena = arena_new();
  chart_write_text(pen, chart_new(arena, run, NULL, arrow_for(pen)));
}
