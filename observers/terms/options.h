/* How a scenario is matched, and what is asked about it. */
#ifndef HUGOC_OBSERVERS_TERMS_OPTIONS_H
#define HUGOC_OBSERVERS_TERMS_OPTIONS_H

#include "uml/model.h"

/* What the observer of a scenario accepts. All but the first serve to find out whether a pass
 * means anything, and all but the last are only for a scenario about all runs. */
typedef enum {
  ASK_VERDICT,    /* a match, or a violation of a `neg` or `assert` */
  ASK_REACHED,    /* a run that reaches one */
  ASK_UNRECEIVED, /* a whole run in which the last message above an `assert` is never received */
  ASK_EARLY,      /* a run in which a message of an `assert` is sent before its time */
  ASK_SENT,       /* what is forbidden, but for the receive of its last message */
} ScenarioQuestion;

typedef struct {
  bool phases; /* a state per phase, in place of the bit-array */
  bool anywhere, partial, endless;
  ScenarioQuestion question;
  const UmlFragment *fragment; /* ask about this `neg` or `assert` alone; NULL for all */
  const UmlOperand *required;  /* only a match with an event of this operand counts; may be NULL */
  bool needs_premise;          /* leave out an `assert` that a run can reach with nothing matched */
  bool is_brief;               /* give up on a large observer early */
  bool ignores_durations;
  /* If not NULL, only this duration counts, and some occurrence of it within its interval will do.
   * The observer then accepts a match, in which an `assert` is met and a `neg` is optional. */
  const UmlDuration *measured;
} ScenarioOptions;

#endif
