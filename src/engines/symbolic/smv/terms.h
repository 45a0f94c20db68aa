/* Terms as SMV expressions. One that is shared or named becomes a definition. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SMV_TERMS_H
#define HUGOC_ENGINES_SYMBOLIC_SMV_TERMS_H

#include "src/engines/symbolic/smv/types.h"

typedef struct {
  GString *out;
  SmvNames *names;
  SmvTerm *terms;       /* by id */
  TermList undefined;   /* terms that have got an identifier, and need a definition */
  GString *conversions; /* their definitions */
  GHashTable *converted;
  guint anonymous;
} SmvPrinter;

/* Appends `term` as a value of `type`. If `is_alone`, it may take several lines. */
void smv_print(SmvPrinter *printer, const Term *term, SmvType type, bool is_alone);
/* Appends the definitions of all that has been printed. */
void smv_print_definitions(SmvPrinter *printer, Pacer *pacer);

#endif
