/* The text of guards, invariants, updates and queries, in UPPAAL's language but with no function.
 * Results live in the network's arena, and are "" where there is nothing to say. */
#ifndef HUGOC_EXPORT_UPPAAL_LABELS_H
#define HUGOC_EXPORT_UPPAAL_LABELS_H

#include "src/export/uppaal/symbols.h"

const char *spell_guard(const Symbols *symbols, const Edge *edge);
const char *spell_sync(const Symbols *symbols, const Edge *edge);
const char *spell_updates(const Symbols *symbols, const Edge *edge);
const char *spell_invariant(const Symbols *symbols, const Location *location);
const char *spell_formula(const Symbols *symbols, const Formula *formula);

#endif
