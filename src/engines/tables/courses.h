/* The ways in which an observer can follow one step, as observers/automaton/automaton.h defines
 * them. */
#ifndef HUGOC_ENGINES_TABLES_COURSES_H
#define HUGOC_ENGINES_TABLES_COURSES_H

#include "base/budget.h"
#include "observers/automaton/follower.h"

typedef struct {
  Arena *arena;
  Follower follower;
  LIST(gint32) courses;
} Courses;

/* Returns false to hear no more. */
typedef bool CourseFunction(bool is_recurrent, void *data);

/* Calls `on_course` for each way to read all the `letters`, with the observer's variables in
 * `state` set to where it ends. False if that or `pacer` says stop. */
bool courses_follow(Courses *courses, IndexList letters, gint32 *state, Pacer *pacer,
                    CourseFunction *on_course, void *data);

#endif
