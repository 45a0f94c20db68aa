/* Draws scenarios among three objects, and runs that come close to their traces. */
#ifndef HUGOC_TESTS_OBSERVERS_MAKER_H
#define HUGOC_TESTS_OBSERVERS_MAKER_H

#include "tests/observers/driver.h"
#include "tests/observers/plain.h"

typedef struct {
  Arena *arena;
  GRand *random;
  guint leaves; /* that may still be made */
} Maker;

/* What a scenario may have besides messages and choices among them, as bits. */
enum { WITH_CONDITIONS = 1, WITH_REPEATS = 2, WITH_BREAKS = 4, WITH_NEG = 8 };

guint below(const Maker *maker, guint limit);
Tree *holding(const Maker *maker, UmlFragmentKind kind, Tree *part);
Tree *make_message(const Maker *maker);
Tree *make_operand(Maker *maker, guint depth, guint features);
/* strict(first, second), for two operands. */
Tree *one_then_other(const Maker *maker, Tree *first, Tree *second);
PlainRun make_run(const Maker *maker, const Tree *tree);

/* The design and the scenario, in PlantUML. */
char *write_model(const Tree *scenario);
/* Fails the test. */
void report(guint seed, const Tree *scenario, const PlainRun *run, const char *complaint);

/* Decides the conditions by the bits of `truths`. */
void set_truths(Driver *driver, guint truths);
guint letter_of(Driver *driver, PlainEvent event);

#endif
