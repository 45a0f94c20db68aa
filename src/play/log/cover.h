/* A set of states that takes none which an earlier one stands for, by having more optional letters.
 */
#ifndef HUGOC_PLAY_LOG_COVER_H
#define HUGOC_PLAY_LOG_COVER_H

#include "src/play/log/desk.h"

/* The tag of a state in which any member may move. */
enum { ANYONE = -1 };

/* Set it up with cover_new(). Empty it by emptying `states`. */
typedef struct {
  StateSet states;
  StateSet stems;    /* of the states, all but the mailboxes and the tag */
  IndexList firsts;  /* by stem: a state that has it */
  IndexList seconds; /* by state: another with the same stem, or NO_INDEX */
} Cover;

Cover cover_new(Arena *arena);
/* False if it is not needed. */
bool cover_add(Cover *cover, const Mail *mail, IndexList members, Words state);

#endif
