/* Errors and warnings about a model, each with its place. They are collected,
 * not printed, so that all the errors in a file are reported at once. */
#ifndef HUGOC_BASE_DIAGNOSTICS_H
#define HUGOC_BASE_DIAGNOSTICS_H

#include "base/arena.h"

#include <stdbool.h>

/* Lines and columns count from 1; 0 and NULL mean not known. */
typedef struct {
  const char *file;
  guint line, column;
} Place;

typedef enum { SEVERITY_WARNING, SEVERITY_ERROR } Severity;

typedef struct Concern Concern; /* uml/concern.h */

typedef struct {
  Severity severity;
  Place place;
  const char *message; /* names the element and the cause */
  const char *topic;   /* an equal text in warnings that are alike */
  /* Optional, set on the returned diagnostic with strings that outlive it. */
  const char *excerpt;  /* one line of offending text */
  guint excerpt_offset; /* in bytes: where the caret goes */
  guint excerpt_length; /* in bytes */
  const char *hint;     /* "did you mean 'x'?", or how to mend it */
  bool is_assumption;   /* hugoc guessed a meaning, and verdicts may rest on the guess */
  /* What the guess is about; with none, everything. They live as long as the model. */
  LIST(const Concern *) concerns;
} Diagnostic;
typedef LIST(Diagnostic *) DiagnosticList;

typedef struct {
  Arena *arena;
  DiagnosticList all;
  GHashTable *seen; /* place and message -> Diagnostic: each is reported once */
  guint errors;
  bool strict;            /* warnings count as errors */
  const Concern *concern; /* if not NULL, each assumption that is made gets it */
} Diagnostics;

Diagnostics *diagnostics_new(bool strict);
void diagnostics_free(Diagnostics *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagnostics, diagnostics_free)

Diagnostic *diagnose_error(Diagnostics *diagnostics, Place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
Diagnostic *diagnose_warning(Diagnostics *diagnostics, Place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* A warning with `is_assumption` set. */
Diagnostic *diagnose_assumption(Diagnostics *diagnostics, Place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* For one of `diagnostics`. Copies of a machine share their diagnostics, so there may be several.
 */
void diagnostic_add_concern(Diagnostics *diagnostics, Diagnostic *diagnostic,
                            const Concern *concern);

/* Copies what was collected into a list that lives in `arena`, to be raised later. */
void diagnostics_defer(const Diagnostics *diagnostics, Arena *arena, DiagnosticList *deferred);
/* Reports each of `deferred`. False if one of them counts as an error. */
bool diagnostics_raise(Diagnostics *diagnostics, const DiagnosticList *deferred);

#endif
