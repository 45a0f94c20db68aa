/* Reads commands from standard input. On a terminal, libedit gives editing, a history and
 * completion. It is loaded only then, so that no other use of hugoc waits for it. */
#ifndef HUGOC_PLAY_SESSION_EDITOR_H
#define HUGOC_PLAY_SESSION_EDITOR_H

#include "base/arena.h"

typedef struct Editor Editor;

/* Lives in `arena`. Tab completes `words`. */
Editor *editor_new(Arena *arena, StringList words);
/* The next line, which the caller frees; NULL at the end. */
char *editor_read(Editor *editor, const char *prompt);

#endif
