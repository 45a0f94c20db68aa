/* Everything that hugoc tells people and programs. Each function appends to
 * `out`, and text from the model stays text in all of them. */
#ifndef HUGOC_REPORT_REPORT_H
#define HUGOC_REPORT_REPORT_H

#include "base/budget.h"
#include "src/check/result.h"

#include <stdio.h>

typedef struct {
  const UmlModel *model; /* NULL, or unresolved, only if there are errors */
  ResultList results;
  const Diagnostics *diagnostics;
  bool fails_on_doubt;
} Report;

typedef struct {
  bool color;
  bool unicode; /* box-drawing characters */
  guint width;  /* 0: lines are never folded */
  bool quiet;   /* verdicts and doubts only */
} TextStyle;

/* What suits `stream`, given NO_COLOR, TERM, COLUMNS and the locale. */
TextStyle text_style_for(FILE *stream);

void report_text(GString *out, const Report *report, const TextStyle *style);
/* The part of that for one result. */
void report_text_result(GString *out, const Result *result, const TextStyle *style);
void report_json(GString *out, const Report *report);
void report_junit(GString *out, const Report *report);
void report_html(GString *out, const Report *report, const Budget *budget);
/* Each run as a sequence diagram that reads back as a satisfiable scenario. */
void report_plantuml_runs(GString *out, const Report *report);

/* As a compiler prints them. */
void report_diagnostic(GString *out, const Diagnostic *diagnostic, const TextStyle *style);
void report_each_diagnostic(GString *out, DiagnosticList diagnostics, const TextStyle *style);
/* The same, with like warnings folded into one. */
void report_folded_diagnostics(GString *out, DiagnosticList diagnostics, const TextStyle *style);

/* --describe. If there are errors, only the files and counts are used. */
void describe_text(GString *out, const Report *report, const TextStyle *style);
void describe_json(GString *out, const Report *report);

#endif
