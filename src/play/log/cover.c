#include "src/play/log/cover.h"

/* A state that is kept in vain costs less than comparing it with very many. */
enum { MOST_COMPARED = 32 };

Cover cover_new(Arena *arena) { return (Cover){.states.arena = arena, .stems.arena = arena}; }

bool cover_add(Cover *cover, const Mail *mail, IndexList members, Words state) {
  if (!mail)
    return state_set_add(&cover->states, state);
  Arena *arena = cover->states.arena;
  const guint count = state_set_count(&cover->states);
  if (count == 0) {
    state_set_empty(&cover->stems);
    cover->firsts.len = cover->seconds.len = 0;
  }
  const Words stem = before_mail(state);
  const guint number = state_set_number(&cover->stems, stem);
  if (number == cover->firsts.len)
    LIST_PUSH(arena, cover->firsts, NO_INDEX);
  guint *next = &cover->firsts.items[number];
  for (guint i = 0; *next != NO_INDEX && i < MOST_COMPARED; i++) {
    const Words other = state_set_get(&cover->states, *next);
    if ((tag_of(other) == ANYONE || tag_of(other) == tag_of(state)) &&
        mail_covers(mail, members, other.items + stem.len, state.items + stem.len))
      return false;
    next = &cover->seconds.items[*next];
  }
  if (!state_set_add(&cover->states, state))
    return false;
  *next = count;
  LIST_PUSH(arena, cover->seconds, NO_INDEX);
  return true;
}
