/* What the parts of a network are called in UPPAAL, and their declarations. A queue is an array
 * for each field of its messages, with one more place that is always 0. */
#ifndef HUGOC_EXPORT_UPPAAL_SYMBOLS_H
#define HUGOC_EXPORT_UPPAAL_SYMBOLS_H

#include "src/export/uppaal/identifiers.h"
#include "src/export/uppaal/network.h"

/* Names for some values. Each becomes a constant when it is first used. */
typedef struct {
  const char *prefix;
  StringList names;
  gint32 first; /* the value of the first name */
  const char **constants;
} Vocabulary;

typedef struct {
  const char *name; /* NULL if it has only one value */
  Vocabulary *values;
} Symbol;

typedef struct {
  Symbol *fields;
  const char *length;
  const char *deferred; /* NULL if nothing is */
} QueueSymbols;

typedef struct {
  const Network *network;
  Identifiers identifiers;
  Symbol *variables;
  QueueSymbols *queues;
  const char *channel;
  LIST(Vocabulary *) vocabularies;
} Symbols;

/* Also replaces the names of the templates and locations by identifiers. */
Symbols *symbols_new(Network *network);
/* `vocabulary` may be NULL. */
const char *spell_value(const Symbols *symbols, Vocabulary *vocabulary, gint32 value);
/* Call it last, once all constants are known. */
const char *spell_declarations(const Symbols *symbols);

#endif
