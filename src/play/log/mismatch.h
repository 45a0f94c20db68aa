/* What there is to say of a line that the design cannot have sent. */
#ifndef HUGOC_PLAY_LOG_MISMATCH_H
#define HUGOC_PLAY_LOG_MISMATCH_H

#include "src/play/log/tracker.h"

typedef struct {
  const UmlObject *object;
  StringList states; /* each a possibility; orthogonal states are joined by " and " */
} Whereabouts;

typedef struct {
  const UmlObject *sender, *receiver;
  const UmlSignal *signal;
  const gint32 *arguments; /* one per parameter; NULL for any */
} PossibleSend;

typedef struct {
  /* The design's, with an object for each name that the log has given to a created one. */
  const UmlModel *model;
  const char *text;  /* the line in words */
  const char *cause; /* may be NULL */
  /* Those that concern the line's sender come first. */
  LIST(Whereabouts) objects;
  LIST(PossibleSend) instead;
} Mismatch;

/* Of the line that the tracker has just not followed. It lives in `arena`. */
Mismatch *explain_mismatch(Arena *arena, Tracker *tracker, const LineReader *reader,
                           const LogLine *line);

#endif
