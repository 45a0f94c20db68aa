/* A review for a terminal:
 *
 *   job.md:6:17: warning: from 'Retrying' no end can be reached [finish]
 *     run:  [*] -> Running
 *           on fail: Running -> Retrying
 */
#include "src/export/words.h"
#include "src/report/pen.h"
#include "src/report/review/review.h"

enum { INDENT = 2, TEXT_COLUMN = 8, MOST_STEPS = 8 };

static void write_line(Pen *pen, Arena *arena, Place place, Ink ink, const char *severity,
                       const char *message, const char *check) {
  const char *where = place.file ? words_for_place(arena, place) : "hugoc";
  if (place.line > 0 && place.column > 0)
    where = arena_printf(arena, "%s:%u", where, place.column);
  pen_write(pen, INK_BOLD, arena_printf(arena, "%s: ", where));
  pen_write(pen, ink, arena_printf(arena, "%s: ", severity));
  pen_write(pen, INK_PLAIN, message);
  if (check)
    pen_write(pen, INK_FAINT, arena_printf(arena, " [%s]", check));
  pen_end_line(pen);
}

static void write_entry(Pen *pen, const char *label, const char *text) {
  pen_write_entry(pen, INDENT, INK_ACCENT, label, TEXT_COLUMN, text);
  pen_end_line(pen);
}

static void write_details(Pen *pen, Arena *arena, const ReviewFinding *finding) {
  const guint first = finding->steps.len > MOST_STEPS ? finding->steps.len - MOST_STEPS + 1 : 0;
  if (first > 0)
    write_entry(pen,
                "run:", arena_printf(arena, "%s, then", words_for_count(arena, first, "step")));
  for (guint i = first; i < finding->steps.len; i++)
    write_entry(pen, i == 0 ? "run:" : "", finding->steps.items[i].text);
  if (finding->hint)
    write_entry(pen, "hint:", finding->hint);
}

void report_review_text(GString *out, const Review *review, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  const TextStyle unfolded = {.color = style->color};
  Pen pen = {.out = out, .style = &unfolded};
  guint open = 0;
  guint accepted = 0;
  guint unknown = 0;
  guint bound = 0;
  FOR_EACH (const Result *result, review->results) {
    const char *check = check_kind_name(result->kind);
    bound += result->kind == CHECK_SCENARIO;
    FOR_EACH (ReviewFinding finding, result->findings) {
      ++*(finding.accepted ? &accepted : &open);
      if (finding.accepted)
        continue;
      write_line(&pen, arena, finding.place, INK_BAD, "warning", finding.message, check);
      if (!style->quiet)
        write_details(&pen, arena, &finding);
    }
    if (result->verdict != VERDICT_UNKNOWN)
      continue;
    unknown++;
    write_line(&pen, arena, result->place, INK_DOUBT, "unknown", result->reason, check);
  }
  if (style->quiet)
    return;
  FOR_EACH (ReviewNote note, review->notes)
    write_line(&pen, arena, note.place, INK_ACCENT, "note", note.message, NULL);
  pen_write(&pen,
            open > 0      ? INK_BAD
            : unknown > 0 ? INK_DOUBT
                          : INK_GOOD,
            arena_printf(arena, "%s%s%s in %s: %s, %s (%u checked against a machine)",
                         words_for_count(arena, open, "finding"),
                         accepted > 0 ? arena_printf(arena, ", %u accepted", accepted) : "",
                         unknown > 0 ? arena_printf(arena, ", %u unknown", unknown) : "",
                         words_for_count(arena, review->files, "file"),
                         words_for_count(arena, review->machines, "state machine"),
                         words_for_count(arena, review->sequences, "sequence diagram"), bound));
  pen_end_line(&pen);
}
