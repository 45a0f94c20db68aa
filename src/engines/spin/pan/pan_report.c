/* pan prints "errors: 0" also after it has passed its depth limit or run out of
 * memory, so a proof is a whole summary with no complaint before it. */
#include "src/engines/spin/pan/pan_report.h"

#include <string.h>

enum { QUOTE_LENGTH = 120 };

/* The number after `label`, or -1. Large counts come as 1.23e+07. */
static double number_after(const char *line, const char *label) {
  const char *at = strstr(line, label);
  if (!at)
    return -1;
  char *end = NULL;
  const double number = g_ascii_strtod(at + strlen(label), &end);
  return end != at + strlen(label) && number >= 0 && number < 1e18 ? number : -1;
}

static void note_surprise(PanReport *report, const char *line) {
  if (report->surprise)
    return;
  g_autofree char *start = g_strndup(line, QUOTE_LENGTH);
  g_autofree char *printable = g_strescape(start, "\"");
  report->surprise = arena_strdup(report->arena, printable);
}

/* "pan:1: assertion violated g0_deadlock_seen (at depth 7)", "pan: wrote model.pml.trail" */
static void read_announcement(PanReport *report, const char *line) {
  const char *text = line + strlen("pan:");
  if (g_str_has_prefix(text, " wrote ") && !strchr(text, '/'))
    LIST_PUSH(report->arena, report->trails, arena_strdup(report->arena, text + strlen(" wrote ")));
  else if (strstr(text, ": assertion violated g") || strstr(text, ": acceptance cycle"))
    report->errors++;
  else if (!g_str_has_prefix(text, " resizing hashtable") &&
           !g_str_has_prefix(text, " elapsed time") && !g_str_has_prefix(text, " rate "))
    note_surprise(report, line);
}

static void read_summary(PanReport *report, const char *line) {
  if (g_str_has_prefix(line, "Warning: Search not completed")) {
    report->is_incomplete = true;
  } else if (g_str_has_prefix(line, "Full statespace search")) {
    report->is_full = true;
  } else if (g_str_has_prefix(line, "State-vector ")) {
    report->summaries++;
    report->counts_agree = number_after(line, "errors: ") == report->errors;
  } else if (strstr(line, " states, stored") && number_after(line, "") >= 1) {
    report->progress.states = (guint64)number_after(line, "");
    report->has_states = true;
  }
}

static bool tells_of_memory(const char *line) {
  return strstr(line, "pan: out of memory") || strstr(line, "pan: reached -DMEMLIM bound");
}

bool pan_report_read(PanReport *report, const char *line) {
  /* What goes wrong while pan grows its table is printed on the line that announces that. */
  const char *next = g_str_has_prefix(line, "pan: resizing") ? strstr(line + 1, "pan:") : NULL;
  if (next)
    line = next;
  if (tells_of_memory(line)) {
    report->is_out_of_memory = true;
    return false;
  }
  if (g_str_has_prefix(line, "Depth=")) {
    report->progress.depth = (guint64)MAX(number_after(line, "Depth="), 0);
    report->progress.states = (guint64)MAX(number_after(line, "States="), 0);
    report->progress.memory_mb = (guint64)MAX(number_after(line, "Memory="), 0);
    return true;
  }
  if (g_str_has_prefix(line, SAYS_MARK)) {
    const double mark = number_after(line, SAYS_MARK);
    if (mark >= 0 && mark < report->mark_count)
      report->reached[(guint)mark] = true;
  } else if (g_str_equal(line, SAYS_HELD_BACK)) {
    report->held_back = true;
  } else if (g_str_equal(line, SAYS_GAVE_UP)) {
    report->gave_up = true;
  } else if (g_str_has_prefix(line, "pan:")) {
    read_announcement(report, line);
  } else if (g_str_has_prefix(line, "error: max search depth too small")) {
    report->is_too_deep = true;
  } else if (g_str_has_prefix(line, "error") || g_str_has_prefix(line, "Interrupted")) {
    note_surprise(report, line);
  } else {
    read_summary(report, line);
  }
  return false;
}

char *pan_report_complaint(const PanReport *report) {
  if (report->is_out_of_memory)
    return g_strdup("the memory limit was reached");
  return report->surprise ? g_strdup_printf("pan said \"%s\"", report->surprise) : NULL;
}

bool pan_report_is_proof(const PanReport *report) {
  return report->is_full && report->summaries == 1 && report->counts_agree && report->has_states &&
         report->trails.len == report->errors && !report->surprise && !report->is_too_deep &&
         !report->is_out_of_memory && !report->is_incomplete;
}

bool pan_report_covers_all(const PanReport *report) {
  for (guint mark = MARK_FIRST_COVERAGE; mark < report->mark_count; mark++) {
    if (!report->reached[mark])
      return false;
  }
  return true;
}
