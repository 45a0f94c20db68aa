#include "src/engines/explore/crew.h"

/* ThreadSanitizer understands these locks, and not those of GLib. */
#include <pthread.h>
#include <stdbool.h>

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
  pthread_mutex_t lock; /* for all below */
  pthread_cond_t has_tasks, is_done;
  guint tasks, begun, done;
  bool is_dismissed;
};

/* The lock is held before and after. */
static void do_tasks(Crew *crew, guint hand) {
  while (crew->begun < crew->tasks) {
    const guint task = crew->begun++;
    pthread_mutex_unlock(&crew->lock);
    crew->work(hand, task, crew->data);
    pthread_mutex_lock(&crew->lock);
    if (++crew->done == crew->tasks)
      pthread_cond_signal(&crew->is_done);
  }
}

static void *serve(void *data) {
  const Hand *hand = data;
  Crew *crew = hand->crew;
  pthread_mutex_lock(&crew->lock);
  for (do_tasks(crew, hand->number); !crew->is_dismissed; do_tasks(crew, hand->number))
    pthread_cond_wait(&crew->has_tasks, &crew->lock);
  pthread_mutex_unlock(&crew->lock);
  return NULL;
}

Crew *crew_new(guint size, CrewFunction *work, void *data) {
  Crew *crew = g_new(Crew, 1);
  *crew = (Crew){.work = work, .data = data, .hands = g_new0(Hand, size), .size = 1};
  pthread_mutex_init(&crew->lock, NULL);
  pthread_cond_init(&crew->has_tasks, NULL);
  pthread_cond_init(&crew->is_done, NULL);
  for (; crew->size < size; crew->size++) {
    Hand *hand = &crew->hands[crew->size];
    *hand = (Hand){.crew = crew, .number = crew->size};
    if (pthread_create(&hand->thread, NULL, serve, hand) != 0)
      break;
  }
  return crew;
}

void crew_free(Crew *crew) {
  pthread_mutex_lock(&crew->lock);
  crew->is_dismissed = true;
  pthread_cond_broadcast(&crew->has_tasks);
  pthread_mutex_unlock(&crew->lock);
  for (guint i = 1; i < crew->size; i++)
    pthread_join(crew->hands[i].thread, NULL);
  pthread_cond_destroy(&crew->is_done);
  pthread_cond_destroy(&crew->has_tasks);
  pthread_mutex_destroy(&crew->lock);
  g_free(crew->hands);
  g_free(crew);
}

void crew_work(Crew *crew, guint tasks) {
  pthread_mutex_lock(&crew->lock);
  crew->tasks = tasks;
  crew->begun = crew->done = 0;
  pthread_cond_broadcast(&crew->has_tasks);
  do_tasks(crew, 0);
  while (crew->done < crew->tasks)
    pthread_cond_wait(&crew->is_done, &crew->lock);
  pthread_mutex_unlock(&crew->lock);
}
