/* The created objects of the state that is on a desk: what the log calls them, and when their room
 * is free again. Each object of a pool has a variable for that, so a name is part of the state. */
#ifndef HUGOC_PLAY_LOG_CREATED_H
#define HUGOC_PLAY_LOG_CREATED_H

#include "src/play/log/desk.h"

/* The values of that variable. A name is a number from FIRST_NAME on. */
enum { ROOM_FREE, NAMELESS, FIRST_NAME };

/* ROOM_FREE also for an object that is of no pool. */
gint32 created_name(const Desk *desk, guint object);
bool created_has_ended(const Desk *desk, guint object);

/* Whether the object has that name, or else has none and can take it, which it then does. No two
 * that are alive have the same. If that is what prevents it, `rival` gets the other. */
bool created_take_name(Desk *desk, guint object, gint32 name, guint *rival);

/* Whether `holder` has a variable, message or letter that refers to the object. */
bool refers_to(const Desk *desk, guint holder, guint object);
/* Drops the optional letters of `holder` that do. */
void drop_letters_about(Desk *desk, guint holder, guint object);
/* Frees the room of those that have ended, and to which none of `members` refers. */
void created_free_room(Desk *desk, IndexList members);

#endif
