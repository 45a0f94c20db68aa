#include "src/check/rota.h"

enum { BRIEF_ROUND, FAIR_ROUND, LAST_ROUND };
/* A brief turn is this part of a share, so all of them together waste at most that of the limit. */
enum { BRIEF_PARTS = 12 };

struct Rota {
  Arena *arena;
  guint workers, running;
  guint *turns;    /* by job: those that it has begun */
  IndexList queue; /* those from `head` on are waiting */
  guint head;
};

Rota *rota_new(Arena *arena, guint jobs, guint workers) {
  Rota *rota = ARENA_NEW(arena, Rota);
  *rota = (Rota){.arena = arena, .workers = workers, .turns = ARENA_ARRAY(arena, guint, jobs)};
  for (guint job = 0; job < jobs; job++)
    LIST_PUSH(arena, rota->queue, job);
  return rota;
}

static guint unfinished(const Rota *rota) { return rota->running + rota->queue.len - rota->head; }

static double share_among(const Rota *rota, guint jobs) {
  const guint in_a_row = (jobs + rota->workers - 1) / rota->workers;
  return 1.0 / MAX(in_a_row, 1);
}

bool rota_is_crowded(const Rota *rota) { return unfinished(rota) > rota->workers; }

double rota_share(const Rota *rota) { return share_among(rota, unfinished(rota)); }

bool rota_next(Rota *rota, Shift *shift) {
  if (rota->head == rota->queue.len)
    return false;
  const guint job = rota->queue.items[rota->head++];
  const guint round = rota->turns[job]++;
  guint claimants = ++rota->running;
  for (guint i = rota->head; i < rota->queue.len; i++)
    claimants += rota->turns[rota->queue.items[i]] <= MAX(round, (guint)FAIR_ROUND);
  const double share = round >= LAST_ROUND ? 1 : share_among(rota, claimants);
  const bool is_brief = round == BRIEF_ROUND && rota_is_crowded(rota);
  *shift = (Shift){job, round == BRIEF_ROUND, share, is_brief ? share / BRIEF_PARTS : share};
  return true;
}

void rota_return(Rota *rota, guint job, bool is_done) {
  rota->running--;
  if (!is_done)
    LIST_PUSH(rota->arena, rota->queue, job);
}
