/* A sequence chart for the terminal: a row a step, the lifelines on the left
 * and what happened on the right.
 *
 *       atm               bank
 *    3   o--- verifyPIN --->|   atm   PINEntry -> Verification
 *    4   |                  o   bank  on verifyPIN: Idle -> Verifying
 *
 * A timed run has the time after the number, wherever it changes.
 *
 * As the width shrinks the lifelines move together, a name that no longer fits
 * its arrow moves to the right, and at last only the right side remains. */
#include "src/report/chart_text.h"

#include "base/escape.h"
#include "src/export/words.h"

enum {
  UNFOLDED_WIDTH = 110, /* what to lay out for when lines may be of any length */
  NARROWEST_NOTES = 28,
  NARROWEST_GAP = 2,
  ARROW_COLUMNS = 7, /* what an arrow needs beside its label */
  LONGEST_NAME = 16,
  /* Of a very long run only the two ends are shown. */
  LONGEST_RUN = 500,
  KEPT_STEPS = 200,
};

typedef struct {
  const char *lifeline, *step, *shaft, *dashes, *left, *right, *to_self, *cross;
} Glyphs;

static const Glyphs ascii_glyphs = {"|", "o", "-", ".", "<", ">", "@", "X"};
static const Glyphs unicode_glyphs = {"│", "●", "─", "╌", "◀", "▶", "↺", "✗"};

typedef struct {
  const char *glyph; /* NULL where the glyph before reaches over this cell */
  Ink ink;
} Cell;

typedef struct {
  Pen *pen;
  Arena *arena;
  const Chart *chart;
  const Glyphs *glyphs;
  guint lanes;               /* the lifelines drawn: all or none */
  guint gutter, first, gap;  /* in columns: the end of numbers and times; the lifelines */
  guint times;               /* the columns before that which hold times; often 0 */
  guint names, notes, width; /* in columns: where these begin; of a line */
  Cell *cells;               /* the row being drawn, up to `names` */
  bool *has_ended;           /* by lane */
} Canvas;

/* ---- Layout ---- */

static guint widest_label(const Canvas *canvas) {
  guint widest = text_columns(chart_blocked_signal(canvas->chart));
  FOR_EACH (ChartStep step, canvas->chart->steps) {
    FOR_EACH (const RunMessage *message, step.sends) {
      guint columns = text_columns(words_for_message(canvas->arena, message));
      widest = MAX(widest, columns);
    }
  }
  return widest;
}

static void lay_out(Canvas *canvas) {
  const Chart *chart = canvas->chart;
  guint width = canvas->pen->style->width > 0 ? canvas->pen->style->width : UNFOLDED_WIDTH;
  guint name_width = 0;
  FOR_EACH (const UmlObject *object, chart->lifelines) {
    guint columns = text_columns(object->name);
    name_width = MAX(name_width, columns);
  }
  name_width = MIN(name_width, MIN(LONGEST_NAME, width / 5)) + 2;

  canvas->width = width;
  canvas->gutter = text_columns(arena_printf(canvas->arena, "%5u", chart->steps.len));
  FOR_EACH (const ChartStep step, chart->steps) {
    const guint columns = step.time ? text_columns(step.time) + 2 : 0;
    canvas->times = MAX(canvas->times, columns);
  }
  canvas->gutter += canvas->times;
  canvas->first = canvas->gutter + 3;
  canvas->names = canvas->gutter + 2;
  guint gaps = chart->lifelines.len > 0 ? chart->lifelines.len - 1 : 0;
  guint taken = canvas->first + 4 + name_width;
  if (gaps > 0 && taken + gaps * NARROWEST_GAP + NARROWEST_NOTES <= width) {
    guint room = MIN(width - taken - NARROWEST_NOTES, (width - taken) * 3 / 5);
    guint wanted = MAX(widest_label(canvas) + ARROW_COLUMNS, name_width);
    canvas->lanes = gaps + 1;
    canvas->gap = MAX(MIN(wanted, room / gaps), NARROWEST_GAP);
    canvas->names = canvas->first + gaps * canvas->gap + 4;
  }
  canvas->notes = canvas->names + name_width;
  canvas->cells = ARENA_ARRAY(canvas->arena, Cell, canvas->names);
  canvas->has_ended = ARENA_ARRAY(canvas->arena, bool, chart->lifelines.len);
}

static guint lane_column(const Canvas *canvas, guint lane) {
  return canvas->first + lane * canvas->gap;
}

static guint object_column(const Canvas *canvas, const UmlObject *object) {
  return lane_column(canvas, canvas->chart->lifeline_of[object->index]);
}

/* ---- Rows ---- */

static void clear_row(Canvas *canvas) {
  for (guint column = 0; column < canvas->names; column++)
    canvas->cells[column] = (Cell){" ", INK_PLAIN};
  for (guint lane = 0; lane < canvas->lanes; lane++) {
    if (!canvas->has_ended[lane])
      canvas->cells[lane_column(canvas, lane)] = (Cell){canvas->glyphs->lifeline, INK_FAINT};
  }
}

static void put_text(Canvas *canvas, guint column, Ink ink, const char *text) {
  for (guint i = text_columns(text); i > 0; i--)
    canvas->cells[column + i - 1] = (Cell){i == 1 ? text : NULL, ink};
}

static void put_mark(Canvas *canvas, const UmlObject *object, Ink ink, const char *glyph) {
  if (canvas->lanes > 0 && object)
    put_text(canvas, object_column(canvas, object), ink, glyph);
}

typedef struct {
  const UmlObject *sender, *receiver;
  const char *label;
  bool is_dashed;
  Ink ink;
} Arrow;

/* Returns whether the label found room on it. */
static bool put_arrow(Canvas *canvas, Arrow arrow) {
  if (canvas->lanes == 0)
    return false;
  const Glyphs *glyphs = canvas->glyphs;
  guint from = object_column(canvas, arrow.sender);
  guint to = object_column(canvas, arrow.receiver);
  if (from == to) {
    put_text(canvas, from + 1, arrow.ink, glyphs->to_self);
    return false;
  }
  guint left = MIN(from, to);
  guint span = MAX(from, to) - left;
  for (guint column = left + 1; column < left + span; column++)
    put_text(canvas, column, arrow.ink, arrow.is_dashed ? glyphs->dashes : glyphs->shaft);
  put_text(canvas, from < to ? to - 1 : to + 1, arrow.ink,
           from < to ? glyphs->right : glyphs->left);

  guint columns = text_columns(arrow.label);
  if (columns + ARROW_COLUMNS - 2 > span)
    return false;
  put_text(canvas, left + (span - columns - (from < to ? 1 : 0)) / 2, arrow.ink,
           arena_printf(canvas->arena, " %s ", arrow.label));
  return true;
}

/* Neighbouring cells of one ink go out together. */
static void write_cells(Canvas *canvas) {
  g_autoptr(GString) stretch = g_string_new(NULL);
  for (guint column = 0; column < canvas->names; column++) {
    Cell cell = canvas->cells[column];
    g_string_append(stretch, cell.glyph ? cell.glyph : "");
    if (column + 1 == canvas->names || canvas->cells[column + 1].ink != cell.ink) {
      pen_write(canvas->pen, cell.ink, stretch->str);
      g_string_truncate(stretch, 0);
    }
  }
}

/* The lifelines go on beside a folded note. */
static const char *bare_lifelines(Canvas *canvas) {
  clear_row(canvas);
  g_autoptr(GString) margin = g_string_new(NULL);
  for (guint column = 0; column < canvas->names; column++)
    g_string_append(margin, canvas->cells[column].glyph);
  return arena_strdup(canvas->arena, margin->str);
}

static void write_row(Canvas *canvas, const char *name, Ink ink, const char *note) {
  Pen *pen = canvas->pen;
  write_cells(canvas);
  pen->margin = bare_lifelines(canvas);
  pen->indent = name ? canvas->notes : canvas->names;
  if (name) {
    pen_write(pen, INK_BOLD, name);
    pen_pad(pen, MAX(canvas->notes, pen->column + 1));
  }
  pen_write(pen, ink, note);
  pen_end_line(pen);
}

/* ---- The parts of a chart ---- */

/* A name that would run into the next one waits for a later line of the heading. */
static void write_heading(Canvas *canvas) {
  Pen *pen = canvas->pen;
  guint lines = 1;
  for (guint lane = 0; lane + 1 < canvas->lanes; lane++) {
    guint columns = text_columns(canvas->chart->lifelines.items[lane]->name);
    lines = MAX(lines, MIN(columns, LONGEST_NAME) / canvas->gap + 1);
  }
  for (guint line = 0; line < MIN(lines, canvas->lanes); line++) {
    for (guint lane = line; lane < canvas->lanes; lane += lines) {
      guint column = lane_column(canvas, lane);
      guint room = lane + lines < canvas->lanes ? lines * canvas->gap - 1 : canvas->width - column;
      pen_pad(pen, column);
      pen_write(pen, INK_BOLD,
                text_shorten(canvas->arena, canvas->chart->lifelines.items[lane]->name, room));
    }
    pen_end_line(pen);
  }
}

static void note_termination(Canvas *canvas, const ChartStep *step) {
  if (step->terminates)
    canvas->has_ended[canvas->chart->lifeline_of[step->actor->index]] = true;
}

static bool put_message(Canvas *canvas, const RunMessage *message) {
  return put_arrow(canvas, (Arrow){.sender = message->sender,
                                   .receiver = message->receiver,
                                   .label = words_for_message(canvas->arena, message),
                                   .is_dashed = message->is_reply,
                                   .ink = INK_ACCENT});
}

/* The first message goes on the step's row, and each other on a row of its own. */
static void write_step(Canvas *canvas, guint index) {
  Arena *arena = canvas->arena;
  const Glyphs *glyphs = canvas->glyphs;
  ChartStep step = canvas->chart->steps.items[index];
  RunMessageList sends = step.sends;
  note_termination(canvas, &step);

  put_text(canvas, 0, INK_FAINT,
           arena_printf(arena, "%*u", (int)(canvas->gutter - canvas->times), index + 1));
  if (step.time && (step.is_later || index == 0))
    put_text(canvas, canvas->gutter - text_columns(step.time), INK_ACCENT, step.time);
  put_mark(canvas, step.actor, step.trouble ? INK_BAD : INK_PLAIN,
           step.trouble || step.terminates ? glyphs->cross : glyphs->step);
  bool is_labelled = sends.len > 0 && put_message(canvas, sends.items[0]);
  step.sends.len = MIN(sends.len, 1);
  write_row(canvas, step.actor ? step.actor->name : NULL, step.trouble ? INK_BAD : INK_PLAIN,
            chart_step_text(arena, &step, !is_labelled || !*step.deed));

  for (guint i = 1; i < sends.len; i++) {
    const RunMessage *message = sends.items[i];
    write_row(canvas, "", INK_PLAIN,
              put_message(canvas, message) ? "" : words_for_sending(arena, message));
  }
}

static void write_rule(Canvas *canvas, const char *note) {
  for (guint column = canvas->gutter - 1; column + 1 < canvas->names; column++)
    put_text(canvas, column, INK_DOUBT, "=");
  write_row(canvas, NULL, INK_DOUBT, note);
}

static void write_blocked(Canvas *canvas) {
  const Occurrence *blocked = canvas->chart->blocked;
  const char *signal = chart_blocked_signal(canvas->chart);
  if (signal)
    put_arrow(canvas, (Arrow){blocked->sender, blocked->receiver, signal, true, INK_BAD});
  put_mark(canvas, chart_blocked_object(canvas->chart), INK_BAD, canvas->glyphs->cross);
  write_row(canvas, NULL, INK_BAD, arena_printf(canvas->arena, "cannot happen: %s", blocked->text));
}

void chart_write_text(Pen *pen, const Chart *chart) {
  g_autoptr(Arena) arena = arena_new();
  Canvas canvas = {.pen = pen,
                   .arena = arena,
                   .chart = chart,
                   .glyphs = pen->style->unicode ? &unicode_glyphs : &ascii_glyphs};
  lay_out(&canvas);
  clear_row(&canvas);
  write_heading(&canvas);

  guint count = chart->steps.len;
  guint loop = chart->run->loop;
  for (guint i = 0; i < count; i++) {
    if (i == loop)
      write_rule(&canvas, arena_printf(arena, "the cycle begins, at step %u", loop + 1));
    if (count <= LONGEST_RUN || i < KEPT_STEPS || i >= count - KEPT_STEPS) {
      write_step(&canvas, i);
      continue;
    }
    note_termination(&canvas, &chart->steps.items[i]);
    if (i == KEPT_STEPS)
      write_row(&canvas, NULL, INK_DOUBT,
                arena_printf(arena, "steps %u to %u are left out: --json has them", i + 1,
                             count - KEPT_STEPS));
  }
  if (loop != NO_LOOP)
    write_rule(&canvas, arena_printf(arena, "repeats from step %u for ever", loop + 1));
  if (chart->blocked)
    write_blocked(&canvas);
}
