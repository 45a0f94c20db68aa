/* The examiner compares the engines within one process, where a small design can be forced through
 * what only large ones get, and nothing is spent on explanations. It is the program
 *
 *     run-random --examine CONTENDER,... [--seed N] --queue-size N [OPTION...] FILE
 *
 * and prints lines of fields that tabs separate:
 *
 *     trying  CONTENDER                      so that a crash can be blamed
 *     fault   CONTENDER  KIND  CHECK  TEXT   the first, if any; KIND is a FaultKind
 *     tally   TIMES  SUBJECT: WHAT
 */
#ifndef HUGOC_TESTS_RANDOM_EXAMINER_EXAMINER_H
#define HUGOC_TESTS_RANDOM_EXAMINER_EXAMINER_H

typedef enum {
  FAULT_NONE,
  FAULT_REFUSED, /* exit status 2, or a warning about a design that should have none */
  FAULT_CRASH,   /* a signal, an internal error, a sanitizer's report, or no end */
  FAULT_VERDICT,
  FAULT_GAVE_UP, /* unknown, with no limit to excuse it */
  FAULT_DETAIL,  /* the length of a shortest run, a count, or what is not covered */
} FaultKind;

/* Returns the exit status. */
int examiner_main(int argc, char **argv);

#endif
