#include "src/engines/tables/courses.h"

#include <string.h>

/* The observer part way through a step: these, then the values of its variables. */
enum { COURSE_LETTERS_READ, COURSE_IS_RECURRENT, COURSE_VARIABLES };

static guint course_width(const Courses *all) {
  return COURSE_VARIABLES + all->follower.variables.len;
}

static void add_course(Courses *all, guint letters_read, bool is_recurrent, const gint32 *state) {
  const guint start = all->courses.len;
  LIST_PUSH(all->arena, all->courses, (gint32)letters_read);
  LIST_PUSH(all->arena, all->courses, is_recurrent);
  FOR_EACH (guint variable, all->follower.variables) {
    LIST_PUSH(all->arena, all->courses, state[variable]);
  }
  const gint32 *courses = all->courses.items;
  for (guint known = 0; known < start; known += course_width(all)) {
    if (memcmp(courses + known, courses + start, course_width(all) * sizeof *courses) == 0) {
      all->courses.len = start;
      return;
    }
  }
}

static void load_course(const Courses *all, guint start, gint32 *state) {
  for (guint i = 0; i < all->follower.variables.len; i++)
    state[all->follower.variables.items[i]] = all->courses.items[start + COURSE_VARIABLES + i];
}

static void extend_course(Courses *all, IndexList letters, guint start, gint32 *state) {
  const guint read = (guint)all->courses.items[start + COURSE_LETTERS_READ];
  const bool is_recurrent = all->courses.items[start + COURSE_IS_RECURRENT];
  const ObserverMoveList moves = follower_outgoing(&all->follower, state);
  FOR_EACH (const ObserverMove *move, moves) {
    if (!follower_try(&all->follower, move, letters, read, state))
      continue;
    add_course(all, read + (move->letters.len > 0),
               is_recurrent || all->follower.observer->states.items[move->to].is_recurrent, state);
    load_course(all, start, state);
  }
}

bool courses_follow(Courses *courses, IndexList letters, gint32 *state, Pacer *pacer,
                    CourseFunction *on_course, void *data) {
  courses->courses.len = 0;
  add_course(courses, 0, false, state);
  for (guint start = 0; start < courses->courses.len; start += course_width(courses)) {
    load_course(courses, start, state);
    const gint32 *course = courses->courses.items + start;
    if ((guint)course[COURSE_LETTERS_READ] == letters.len &&
        !on_course(course[COURSE_IS_RECURRENT], data))
      return false;
    if (pacer_must_stop(pacer))
      return false;
    extend_course(courses, letters, start, state);
  }
  return true;
}
