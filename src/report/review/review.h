/* What a review tells people and programs. Each function appends to `out`. */
#ifndef HUGOC_REPORT_REVIEW_REVIEW_H
#define HUGOC_REPORT_REVIEW_REVIEW_H

#include "src/report/report.h"
#include "src/review/review.h"

/* As a compiler does, and a summary last. */
void report_review_text(GString *out, const Review *review, const TextStyle *style);
void report_review_json(GString *out, const Review *review, const Diagnostics *diagnostics);
/* SARIF 2.1.0, of a review or of any other checks. */
void report_sarif(GString *out, const Report *report, ReviewNoteList notes);

#endif
