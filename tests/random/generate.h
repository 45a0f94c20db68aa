/* Random models, as PlantUML. */
#ifndef HUGOC_TESTS_RANDOM_GENERATE_H
#define HUGOC_TESTS_RANDOM_GENERATE_H

#include "tests/random/grammar.h"

#include <json-glib/json-glib.h>

/* Appends classes, objects, state machines and properties. Returns the objects' names. */
StringList generate_design(Grammar *grammar, GString *out);

/* Appends a scenario that follows `run`, a run in hugoc's JSON, more or less
 * closely. Without a run, it is all guesswork. */
void generate_scenario(Grammar *grammar, const char *name, StringList objects, JsonObject *run,
                       GString *out);
/* These replace the grammar's rules, and write scenarios too. A protocol may need options, which it
 * returns, each after a blank. */
const char *generate_protocol(Grammar *grammar, GString *out);
void generate_crowd(Grammar *grammar, GString *out);

#endif
