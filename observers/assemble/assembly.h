/* A scenario's observer while it is put together. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_ASSEMBLY_H
#define HUGOC_OBSERVERS_ASSEMBLE_ASSEMBLY_H

#include "observers/terms/alphabet.h"

/* What the matchers of one observer share. */
typedef struct {
  RegisterAutomaton automaton;
  Alphabet *alphabet;
  guint accepted, given_up;   /* states */
  const StepLetters *steps;   /* NULL unless there is an `assert`, or a condition under `not` */
  Fairness fairness;          /* only with an `assert` */
  const UmlOperand *required; /* as in ScenarioOptions */
  bool measures;              /* ScenarioOptions has a `measured` */
} Assembly;

#endif
