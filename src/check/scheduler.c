#include "src/check/scheduler.h"

enum { BRIEF_ROUND, FAIR_ROUND, LAST_ROUND };
/* A brief turn is this part of a share, so all of them together waste at most that of the limit. */
enum { BRIEF_PARTS = 12 };

struct Scheduler {
  Arena *arena;
  guint workers, running;
  guint *turns;    /* by job: those that it has begun */
  IndexList queue; /* those from `head` on are waiting */
  guint head;
};

Scheduler *scheduler_new(Arena *arena, guint jobs, guint workers) {
  Scheduler *scheduler = ARENA_NEW(arena, Scheduler);
  *scheduler =
      (Scheduler){.arena = arena, .workers = workers, .turns = ARENA_ARRAY(arena, guint, jobs)};
  for (guint job = 0; job < jobs; job++)
    LIST_PUSH(arena, scheduler->queue, job);
  return scheduler;
}

static guint unfinished(const Scheduler *scheduler) {
  return scheduler->running + scheduler->queue.len - scheduler->head;
}

static double share_among(const Scheduler *scheduler, guint jobs) {
  const guint in_a_row = (jobs + scheduler->workers - 1) / scheduler->workers;
  return 1.0 / MAX(in_a_row, 1);
}

bool scheduler_is_crowded(const Scheduler *scheduler) {
  return unfinished(scheduler) > scheduler->workers;
}

double scheduler_share(const Scheduler *scheduler) {
  return share_among(scheduler, unfinished(scheduler));
}

bool scheduler_next(Scheduler *scheduler, TimeSlice *slice) {
  if (scheduler->head == scheduler->queue.len)
    return false;
  const guint job = scheduler->queue.items[scheduler->head++];
  const guint round = scheduler->turns[job]++;
  guint claimants = ++scheduler->running;
  for (guint i = scheduler->head; i < scheduler->queue.len; i++)
    claimants += scheduler->turns[scheduler->queue.items[i]] <= MAX(round, (guint)FAIR_ROUND);
  const double share = round >= LAST_ROUND ? 1 : share_among(scheduler, claimants);
  const bool is_brief = round == BRIEF_ROUND && scheduler_is_crowded(scheduler);
  *slice = (TimeSlice){job, round == BRIEF_ROUND, share, is_brief ? share / BRIEF_PARTS : share};
  return true;
}

void scheduler_return(Scheduler *scheduler, guint job, bool is_done) {
  scheduler->running--;
  if (!is_done)
    LIST_PUSH(scheduler->arena, scheduler->queue, job);
}
