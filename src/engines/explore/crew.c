#include "src/engines/explore/crew.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

/* Microseconds for which a hand stays awake. Shifts are short, and waking one takes about as long.
 */
enum { ALERT = 200 };

typedef struct {
  Crew *crew;
  guint number;
  pthread_t thread;
} Hand;

struct Crew {
  CrewFunction *work;
  void *data;
  Hand *hands;
  guint size;
  /* Tasks are numbered on through all shifts. */
  guint64 first;
  atomic_uint_least64_t begun, done, end;
  atomic_bool is_dismissed;
  atomic_uint sleepers;
  pthread_mutex_t lock; /* only to sleep on */
  pthread_cond_t has_news;
};

static bool has_work(Crew *crew) { return crew->begun < crew->end || crew->is_dismissed; }
static bool is_done(Crew *crew) { return crew->done == crew->end; }

static void await(Crew *crew, bool (*has_come)(Crew *crew)) {
  for (const gint64 end = g_get_monotonic_time() + ALERT; g_get_monotonic_time() < end;) {
    if (has_come(crew))
      return;
  }
  pthread_mutex_lock(&crew->lock);
  crew->sleepers++;
  while (!has_come(crew))
    pthread_cond_wait(&crew->has_news, &crew->lock);
  crew->sleepers--;
  pthread_mutex_unlock(&crew->lock);
}

/* Whoever is not yet counted as a sleeper will look again before it sleeps. */
static void announce(Crew *crew) {
  if (crew->sleepers == 0)
    return;
  pthread_mutex_lock(&crew->lock);
  pthread_cond_broadcast(&crew->has_news);
  pthread_mutex_unlock(&crew->lock);
}

static void do_tasks(Crew *crew, guint hand) {
  for (guint64 task = crew->begun; task < crew->end; task = crew->begun) {
    if (!atomic_compare_exchange_weak(&crew->begun, &task, task + 1))
      continue;
    crew->work(hand, (guint)(task - crew->first), crew->data);
    if (++crew->done == crew->end)
      announce(crew);
  }
}

static void *serve(void *data) {
  const Hand *hand = data;
  while (!hand->crew->is_dismissed) {
    do_tasks(hand->crew, hand->number);
    await(hand->crew, has_work);
  }
  return NULL;
}

Crew *crew_new(guint size, CrewFunction *work, void *data) {
  Crew *crew = g_new(Crew, 1);
  *crew = (Crew){.work = work, .data = data, .hands = g_new0(Hand, size), .size = 1};
  pthread_mutex_init(&crew->lock, NULL);
  pthread_cond_init(&crew->has_news, NULL);
  for (; crew->size < size; crew->size++) {
    Hand *hand = &crew->hands[crew->size];
    *hand = (Hand){.crew = crew, .number = crew->size};
    if (pthread_create(&hand->thread, NULL, serve, hand) != 0)
      break;
  }
  return crew;
}

void crew_free(Crew *crew) {
  crew->is_dismissed = true;
  announce(crew);
  for (guint i = 1; i < crew->size; i++)
    pthread_join(crew->hands[i].thread, NULL);
  pthread_cond_destroy(&crew->has_news);
  pthread_mutex_destroy(&crew->lock);
  g_free(crew->hands);
  g_free(crew);
}

void crew_begin(Crew *crew, guint tasks) {
  crew->first = crew->end;
  crew->end += tasks;
  announce(crew);
}

void crew_finish(Crew *crew) {
  do_tasks(crew, 0);
  await(crew, is_done);
}
