/* Threads that do one piece of work together, again and again. */
#ifndef HUGOC_ENGINES_EXPLORE_CREW_H
#define HUGOC_ENGINES_EXPLORE_CREW_H

#include <glib.h>

typedef struct Crew Crew;

/* Does one task of a shift. `hand` is below the crew's size, and 0 for the caller's thread. */
typedef void CrewFunction(guint hand, guint task, void *data);

/* Of `size` hands at most, the caller among them. */
Crew *crew_new(guint size, CrewFunction *work, void *data);
void crew_free(Crew *crew);

/* The other hands begin the tasks from 0 to `tasks` - 1, while the caller goes on. */
void crew_begin(Crew *crew, guint tasks);
/* The caller joins in, and returns when all are done. Then the crew does nothing. */
void crew_finish(Crew *crew);

#endif
