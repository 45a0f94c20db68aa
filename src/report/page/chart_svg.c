/* A run as a sequence diagram in SVG. Each step is a band with what it leads
 * to, on its object's lifeline, and an arrow for each message that it sends. A
 * bar on the receiver's lifeline lasts as long as the message waits. The font
 * is monospaced, so that widths are known here. Each label has a row of its own,
 * but for those of initial steps, which share one if they fit their lanes. */
#include "base/escape.h"
#include "src/export/words.h"
#include "src/report/page/page.h"
#include "uml/duration.h"
#include "uml/faults.h"

#include <string.h>

/* In pixels, unless they are columns. */
enum {
  GUTTER = 40,
  PADDING = 8,
  LINE = 14,
  ARROW_ROW = 24,
  HEAD_HEIGHT = 38,
  NARROWEST_GAP = 90,
  LABEL_COLUMNS = 36,
  WIDEST = 1180,   /* what a window of 1440 pixels leaves */
  NARROWEST = 300, /* any label or banner fits */
};

typedef struct {
  Arena *arena;
  const Chart *chart;
  LandmarkList landmarks;
  GString *bands, *waits;
  int gutter; /* for the numbers and times of steps */
  int margin, gap, width, y;
  int *ends;          /* by lifeline: where its object terminates, or 0 */
  GHashTable *queued; /* message number -> where it was sent */
} Sheet;

/* The lines in a step's box. */
typedef struct {
  const char *style, *text;
} Line;
typedef LIST(Line) LineList;

static const char *clip(const Sheet *sheet, const char *text) {
  return text_shorten(sheet->arena, text, LABEL_COLUMNS);
}

/* A character of the chart's font is 0.6 of its 11 pixels wide. */
static int pixels(const char *text) {
  guint columns = text_columns(text);
  return (int)(MIN(columns, LABEL_COLUMNS) * 67 / 10);
}

/* "on go", "timeout after 5 s", "when n > 0"; with no text if the step has no trigger. */
static Line cause_of(Arena *arena, const RunStep *step) {
  const UmlTrigger *trigger = step->origin->trigger;
  if (step->consumed && step->origin->kind == STEP_FIRE)
    return (Line){"cause", arena_printf(arena, "on %s", words_for_message(arena, step->consumed))};
  if (!trigger || (trigger->kind != UML_TRIGGER_TIME && trigger->kind != UML_TRIGGER_CHANGE))
    return (Line){0};
  const char *text =
      trigger->expression.text ? words_on_one_line(arena, trigger->expression.text) : "";
  if (trigger->kind == UML_TRIGGER_CHANGE)
    return (Line){"cause", arena_printf(arena, "when %s", text)};
  const char *word = uml_time_word(trigger->time_kind);
  if (*text && !g_str_has_prefix(text, word))
    text = arena_printf(arena, "%s %s", word, text);
  return (Line){"timeout", arena_printf(arena, "timeout%s%s", *text ? " " : "", text)};
}

/* Without what links do, which the arrows tell. */
static const char *changes_of(const ChartStep *step) {
  const char *rest = step->changes + strlen(step->mishaps);
  return rest + strspn(rest, "; ");
}

/* The step has sent it, and it stays on its link for now. */
static bool is_delayed(const Sheet *sheet, const RunStep *step, const RunMessage *message) {
  const UmlModel *model = sheet->chart->run->model;
  const UmlFaults faults =
      uml_faults_between(model, message->sender, message->receiver, sheet->chart->run->parts > 0);
  return (faults.is_delayed || faults.is_unordered) && !message->is_reply &&
         message->signal != model->creation && message->signal != model->deletion &&
         step->origin->kind != STEP_DELIVER;
}

/* What its link does to it, which is also its style; else NULL. */
static const char *fate_of(const Sheet *sheet, const RunStep *step, const RunMessage *message) {
  if (message->is_lost || message->is_duplicate)
    return message->is_lost ? "lost" : "duplicate";
  return is_delayed(sheet, step, message) ? "delayed" : NULL;
}

static const char *label_of(const Sheet *sheet, const RunStep *step, const RunMessage *message) {
  const char *fate = fate_of(sheet, step, message);
  const char *words = words_for_message(sheet->arena, message);
  return fate ? arena_printf(sheet->arena, "%s: %s", fate, words) : words;
}

/* In two lines, so that a long message does not cut off what happens to it. */
static LineList lines_of_delivery(const Sheet *sheet, const RunMessage *message) {
  LineList lines = {0};
  LIST_PUSH(sheet->arena, lines, ((Line){"cause", words_for_message(sheet->arena, message)}));
  LIST_PUSH(sheet->arena, lines,
            ((Line){"changes", arena_printf(sheet->arena, "%s from %s",
                                            message->is_lost ? "does not arrive" : "arrives",
                                            message->sender->name)}));
  return lines;
}

static LineList lines_of(const Sheet *sheet, const ChartStep *step) {
  if (step->step->delivered && !step->trouble)
    return lines_of_delivery(sheet, step->step->delivered);
  const StepKind kind = step->step->origin->kind;
  const Line outcome = kind == STEP_LOSE      ? (Line){"loss", "is lost"}
                       : kind == STEP_OVERDUE ? (Line){"arrival", "waits for the call to return"}
                                              : (Line){"arrival", step->arrival};
  const Line candidates[] = {cause_of(sheet->arena, step->step),
                             outcome,
                             {"changes", changes_of(step)},
                             {"trouble", step->trouble}};
  LineList lines = {0};
  for (gsize i = 0; i < G_N_ELEMENTS(candidates); i++) {
    if (candidates[i].text && *candidates[i].text)
      LIST_PUSH(sheet->arena, lines, candidates[i]);
  }
  return lines;
}

static int box_width(LineList lines) {
  int widest = 0;
  FOR_EACH (Line line, lines)
    widest = MAX(widest, pixels(line.text));
  return widest + 2 * PADDING;
}

/* Lanes are as wide as their labels. If the chart would then be too wide, they shrink as far as
 * their heads allow, and labels reach over the neighbouring lifelines. */
static void lay_out(Sheet *sheet) {
  const Chart *chart = sheet->chart;
  int least = MAX(NARROWEST_GAP, pixels(chart_blocked_signal(chart)) + 4 * PADDING);
  FOR_EACH (const UmlObject *object, chart->lifelines)
    least = MAX(least, pixels(object->name) + 4 * PADDING);
  int half = least / 2;
  int gap = least;
  sheet->gutter = GUTTER;
  for (guint i = page_first_step(chart); i < chart->steps.len; i++) {
    const ChartStep *step = &chart->steps.items[i];
    if (step->time)
      sheet->gutter = MAX(sheet->gutter, GUTTER + pixels(step->time) + PADDING);
    half = MAX(half, box_width(lines_of(sheet, step)) / 2);
    FOR_EACH (const RunMessage *message, step->sends) {
      int label = pixels(label_of(sheet, step->step, message)) + 4 * PADDING;
      gap = MAX(gap, label);
      half = message->sender == message->receiver ? MAX(half, label) : half;
    }
  }
  const int gaps = MAX((int)chart->lifelines.len, 1) - 1;
  const int room = WIDEST - sheet->gutter - PADDING;
  gap = MAX(gap, half + 2 * PADDING);
  if (gaps * gap + 2 * half > room) {
    gap = MAX(least, room / (gaps + 1));
    half = gap / 2;
  }
  half = MAX(half, (NARROWEST - gaps * gap) / 2);
  sheet->gap = gap;
  sheet->margin = sheet->gutter + half;
  sheet->width = sheet->margin + gaps * gap + half + PADDING;
}

/* The nearest centre at which something of that width stays on the sheet. */
static int fit(const Sheet *sheet, int x, int width) {
  return MAX(sheet->gutter + width / 2, MIN(x, sheet->width - width / 2 - 2));
}

static int lane_x(const Sheet *sheet, guint lifeline) {
  return sheet->margin + (int)lifeline * sheet->gap;
}

static int object_x(const Sheet *sheet, const UmlObject *object) {
  return object ? lane_x(sheet, sheet->chart->lifeline_of[object->index])
                : (sheet->gutter + sheet->width) / 2;
}

/* ---- Shapes. Each is drawn at `sheet->y`, and moves it down. ---- */

static void draw_box(Sheet *sheet, GString *out, int x, LineList lines) {
  if (lines.len == 0)
    return;
  int width = box_width(lines);
  const int lifeline = x;
  x = fit(sheet, x, width);
  int height = (int)lines.len * LINE + 5;
  markup_printf(out, "<rect class=\"box\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"8\"/>",
                x - width / 2, sheet->y + 3, width, height);
  /* A box that covers other lifelines shows whose it is. */
  if (x != lifeline || width / 2 > sheet->gap - 2 * PADDING)
    markup_printf(out, "<circle class=\"actor\" cx=\"%d\" cy=\"%d\" r=\"3\"/>", lifeline,
                  sheet->y + 3);
  for (guint i = 0; i < lines.len; i++)
    markup_printf(out, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>", lines.items[i].style, x,
                  sheet->y + 2 + (int)(i + 1) * LINE, clip(sheet, lines.items[i].text));
  sheet->y += height + 6;
}

static void draw_arrow(Sheet *sheet, GString *out, const char *style, int from, int to,
                       const char *label) {
  int y = sheet->y + ARROW_ROW - PADDING;
  int barb = from < to ? -PADDING : PADDING;
  markup_printf(out, "<g class=\"message %s\">", style);
  /* A lost message ends in a cross, short of the lifeline. */
  const bool is_lost = strcmp(style, "lost") == 0;
  const int end = is_lost ? to + barb * 3 / 2 : to;
  if (from == to)
    markup_printf(out, "<path class=\"shaft\" d=\"M%d %dh20v10H%d\"/>", from, y - 10, end);
  else
    markup_printf(out, "<path class=\"shaft\" d=\"M%d %dH%d\"/>", from, y, end);
  if (is_lost)
    markup_printf(out, "<path class=\"tip\" d=\"M%d %dl8 8m0 -8l-8 8\"/>", end - 4, y - 4);
  else
    markup_printf(out, "<path class=\"tip\" d=\"M%d %dL%d %dL%d %d\"/>", to + barb, y - 4, to, y,
                  to + barb, y + 4);
  /* The label stays near the sender, however far the arrow goes. */
  int reach = from == to ? 3 * PADDING + pixels(label) / 2
                         : MAX(sheet->gap / 2, PADDING + pixels(label) / 2);
  markup_printf(out, "<text x=\"%d\" y=\"%d\">%s</text></g>",
                fit(sheet, from + (from <= to ? reach : -reach), pixels(label)), y - 7,
                clip(sheet, label));
  sheet->y += ARROW_ROW;
}

static void draw_cross(Sheet *sheet, GString *out, int x) {
  markup_printf(out, "<path class=\"cross\" d=\"M%d %dl14 14m0 -14l-14 14\"/>", x - 7,
                sheet->y + 2);
  sheet->y += LINE + 4;
}

static void draw_wait(Sheet *sheet, const RunMessage *message) {
  void *sent = NULL;
  if (g_hash_table_steal_extended(sheet->queued, GUINT_TO_POINTER(message->number), NULL, &sent))
    markup_printf(sheet->waits, "<path class=\"wait\" d=\"M%d %dV%d\"/>\n",
                  object_x(sheet, message->receiver), GPOINTER_TO_INT(sent), sheet->y + 3);
}

/* ---- Bands ---- */

static const char *message_style(const RunMessage *message) {
  if (message->is_reply)
    return "reply";
  return message->signal->is_operation ? "call" : "signal";
}

static void begin_wait(Sheet *sheet, const RunMessage *message) {
  g_hash_table_insert(sheet->queued, GUINT_TO_POINTER(message->number),
                      GINT_TO_POINTER(sheet->y - PADDING));
}

static void draw_message(Sheet *sheet, GString *out, const RunStep *step,
                         const RunMessage *message) {
  const char *fate = fate_of(sheet, step, message);
  draw_arrow(sheet, out, fate ? fate : message_style(message), object_x(sheet, message->sender),
             object_x(sheet, message->receiver), label_of(sheet, step, message));
  begin_wait(sheet, message);
}

static void draw_events(Sheet *sheet, GString *out, const ChartStep *step) {
  FOR_EACH (RunEvent event, step->step->events) {
    if (event.kind == EVENT_RECEIVE)
      draw_wait(sheet, event.message);
  }
  draw_box(sheet, out, object_x(sheet, step->actor), lines_of(sheet, step));
  if (step->step->delivered && !step->step->delivered->is_lost)
    begin_wait(sheet, step->step->delivered);
  FOR_EACH (RunEvent event, step->step->events) {
    int *end = &sheet->ends[sheet->chart->lifeline_of[event.object->index]];
    if (event.kind == EVENT_SEND) {
      draw_message(sheet, out, step->step, event.message);
    } else if (event.kind == EVENT_TERMINATE) {
      *end = sheet->y + 9;
      draw_cross(sheet, out, object_x(sheet, event.object));
    } else if (!step->step->after.items[event.object->index]->is_terminated) {
      *end = 0; /* a new object may have the place of one that has ended */
    }
  }
  FOR_EACH (const RunMessage *message, step->step->duplicates)
    draw_message(sheet, out, step->step, message);
}

static void write_band(Sheet *sheet, const char *style, int top, const char *title,
                       const GString *shapes) {
  sheet->y = MAX(sheet->y, top + ARROW_ROW);
  markup_printf(sheet->bands,
                "<g class=\"%s\"><title>%s</title>"
                "<rect class=\"band\" y=\"%d\" width=\"%d\" height=\"%d\"/>",
                style, title, top, sheet->width, sheet->y - top);
  g_string_append_printf(sheet->bands, "%s</g>\n", shapes->str);
}

/* A row for each landmark at that step. */
static void draw_landmarks(Sheet *sheet, GString *out, guint step) {
  FOR_EACH (Landmark landmark, sheet->landmarks) {
    if (landmark.step != step)
      continue;
    markup_printf(out,
                  "<g class=\"landmark %s\"><rect y=\"%d\" width=\"%d\" height=\"%d\"/>"
                  "<text class=\"banner\" x=\"%d\" y=\"%d\">%s %s</text></g>",
                  landmark.kind, sheet->y, sheet->width, LINE + 4, PADDING, sheet->y + LINE - 1,
                  step > 0 ? "▲" : "at the start:", landmark.label);
    sheet->y += LINE + 4;
  }
}

static void draw_number(const Sheet *sheet, GString *out, guint index, const char *number) {
  const ChartStep *step = &sheet->chart->steps.items[index];
  const int y = sheet->y + LINE + 2;
  markup_printf(out, "<text class=\"number\" x=\"%d\" y=\"%d\">%s</text>", GUTTER - 4, y, number);
  if (step->is_later)
    markup_printf(out, "<path class=\"later\" d=\"M0 %dH%d\"/>", sheet->y, sheet->width);
  if (step->time && (step->is_later || index == page_first_step(sheet->chart)))
    markup_printf(out, "<text class=\"time\" x=\"%d\" y=\"%d\">%s</text>", GUTTER + 4, y,
                  clip(sheet, step->time));
}

static void draw_step(Sheet *sheet, guint index) {
  const ChartStep *step = &sheet->chart->steps.items[index];
  int top = sheet->y;
  g_autoptr(GString) shapes = g_string_new(NULL);
  draw_number(sheet, shapes, index, arena_printf(sheet->arena, "%u", index + 1));
  draw_events(sheet, shapes, step);
  sheet->y = MAX(sheet->y, top + ARROW_ROW);
  draw_landmarks(sheet, shapes, index + 1);
  write_band(sheet, step->trouble ? "step stuck" : "step", top,
             chart_timed_step_text(sheet->arena, step), shapes);
}

/* It only leaves an initial pseudostate, and its box fits its lane. */
static bool may_fold(const Sheet *sheet, guint index) {
  const ChartStep *step = &sheet->chart->steps.items[index];
  const Origin *origin = step->step->origin;
  FOR_EACH (Landmark landmark, sheet->landmarks) {
    if (landmark.step == index + 1)
      return false;
  }
  return origin->kind == STEP_FIRE && origin->transitions.len > 0 &&
         origin->transitions.items[0]->source->kind == UML_INITIAL && step->step->events.len == 0 &&
         !step->trouble && !step->is_later && index < sheet->chart->run->loop &&
         box_width(lines_of(sheet, step)) <= sheet->gap - 4;
}

/* The index after the steps from `first` on that can share a row, each in its own lane. */
static guint end_of_fold(const Sheet *sheet, guint first) {
  g_autoptr(GHashTable) actors = g_hash_table_new(NULL, NULL);
  guint end = first;
  while (end < sheet->chart->steps.len && may_fold(sheet, end) &&
         g_hash_table_add(actors, (gpointer)sheet->chart->steps.items[end].actor))
    end++;
  return end;
}

static void draw_fold(Sheet *sheet, guint first, guint end) {
  const int top = sheet->y;
  int bottom = top + ARROW_ROW;
  const char *range = arena_printf(sheet->arena, "%u–%u", first + 1, end);
  draw_number(sheet, sheet->bands, first,
              pixels(range) <= GUTTER - 4 ? range : arena_printf(sheet->arena, "%u…", first + 1));
  for (guint i = first; i < end; i++) {
    const ChartStep *step = &sheet->chart->steps.items[i];
    const int x = object_x(sheet, step->actor);
    g_autoptr(GString) box = g_string_new(NULL);
    sheet->y = top;
    draw_box(sheet, box, x, lines_of(sheet, step));
    markup_printf(sheet->bands,
                  "<g class=\"step folded\"><title>%u: %s</title>"
                  "<rect class=\"band\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>",
                  i + 1, chart_timed_step_text(sheet->arena, step), x - sheet->gap / 2, top,
                  sheet->gap, sheet->y - top);
    g_string_append_printf(sheet->bands, "%s</g>\n", box->str);
    bottom = MAX(bottom, sheet->y);
  }
  sheet->y = bottom;
}

/* A band across the chart that is no step. */
static void draw_banner(Sheet *sheet, GString *shapes, const char *style, int top,
                        const char *text) {
  markup_printf(shapes, "<text class=\"banner\" x=\"%d\" y=\"%d\">%s</text>", PADDING,
                sheet->y + LINE + 2, text);
  sheet->y += ARROW_ROW;
  write_band(sheet, style, top, sheet->chart->blocked ? sheet->chart->blocked->text : text, shapes);
}

static void draw_cycle_mark(Sheet *sheet, const char *text) {
  g_autoptr(GString) shapes = g_string_new(NULL);
  draw_banner(sheet, shapes, "cycle", sheet->y, text);
}

static void draw_blocked(Sheet *sheet) {
  const Occurrence *blocked = sheet->chart->blocked;
  const char *signal = chart_blocked_signal(sheet->chart);
  int top = sheet->y;
  g_autoptr(GString) shapes = g_string_new(NULL);
  if (signal) {
    draw_arrow(sheet, shapes, "reply", object_x(sheet, blocked->sender),
               object_x(sheet, blocked->receiver), signal);
    sheet->y -= PADDING + 9;
  }
  draw_cross(sheet, shapes, object_x(sheet, chart_blocked_object(sheet->chart)));
  draw_banner(sheet, shapes, "stuck blocked", top, "stuck: this cannot happen next");
}

static void draw_bands(Sheet *sheet) {
  const Chart *chart = sheet->chart;
  guint loop = chart->run->loop;
  if (page_first_step(chart) == 0)
    draw_landmarks(sheet, sheet->bands, 0);
  for (guint i = page_first_step(chart), end; i < chart->steps.len; i = end) {
    if (i == loop)
      draw_cycle_mark(sheet, "the cycle begins");
    end = end_of_fold(sheet, i);
    end = MAX(end, i + 1);
    if (end > i + 1)
      draw_fold(sheet, i, end);
    else
      draw_step(sheet, i);
  }
  if (loop != NO_LOOP)
    draw_cycle_mark(sheet,
                    arena_printf(sheet->arena, "repeats from step %u%s", loop + 1,
                                 sheet->chart->flooded ? ", and the queue grows" : " for ever"));
  if (chart->blocked)
    draw_blocked(sheet);
  RunConfiguration reached = run_final_configuration(chart->run);
  FOR_EACH (const RunObject *object, reached) {
    for (guint i = 0; !object->is_terminated && i < object->input.len; i++)
      draw_wait(sheet, object->input.items[i]);
  }
  sheet->y += PADDING;
}

static void write_heads(const Sheet *sheet, GString *out) {
  markup_printf(out, "<svg class=\"heads\" width=\"%d\" height=\"%d\">\n", sheet->width,
                HEAD_HEIGHT);
  for (guint i = 0; i < sheet->chart->lifelines.len; i++) {
    const char *name = sheet->chart->lifelines.items[i]->name;
    int width = pixels(name) + 3 * PADDING;
    markup_printf(out,
                  "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"3\"/>"
                  "<text x=\"%d\" y=\"%d\">%s</text>\n",
                  lane_x(sheet, i) - width / 2, PADDING, width, HEAD_HEIGHT - PADDING - 1,
                  lane_x(sheet, i), PADDING + LINE + 4, clip(sheet, name));
  }
  g_string_append(out, "</svg>\n");
}

void page_write_chart(GString *out, const Chart *chart, LandmarkList landmarks) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GString) bands = g_string_new(NULL);
  g_autoptr(GString) waits = g_string_new(NULL);
  g_autoptr(GHashTable) queued = g_hash_table_new(NULL, NULL);
  Sheet sheet = {.arena = arena, .chart = chart, .bands = bands, .waits = waits, .queued = queued};
  sheet.ends = ARENA_ARRAY(arena, int, chart->lifelines.len + 1);
  sheet.landmarks = landmarks;
  sheet.y = PADDING;
  lay_out(&sheet);
  draw_bands(&sheet);

  write_heads(&sheet, out);
  markup_printf(out, "<svg class=\"steps\" width=\"%d\" height=\"%d\">\n", sheet.width, sheet.y);
  for (guint i = 0; i < chart->lifelines.len; i++)
    markup_printf(out, "<path class=\"lifeline\" d=\"M%d 0V%d\"/>\n", lane_x(&sheet, i),
                  sheet.ends[i] > 0 ? sheet.ends[i] : sheet.y);
  g_string_append_printf(out, "%s%s</svg>\n", waits->str, bands->str);
}
