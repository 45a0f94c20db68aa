#include "src/engines/explore/scouts.h"

#include "src/engines/explore/crew.h"

#include <string.h>

enum {
  FIRST_SCOUTED = 512,     /* a search of fewer states is over before scouts would pay */
  LEAST_STRETCH = 8,       /* nor do they pay where fewer states than this are waiting */
  MOST_STRETCH = 128,      /* states that a scout takes at once */
  STRETCH_WORDS = 1 << 13, /* what their successors should take, to stay in its cache */
  MOST_WORDS = 1 << 18,
  STRETCHES_PER_SCOUT = 12,
  MOST_SCOUTS = 64,
  RECENT = 1 << 11,  /* places in the filter for repeats */
  SOLO_ROUNDS = 256, /* after a round in which the tables lacked too much */
};

/* Consecutive states, and what a scout saw from them. */
typedef struct {
  guint32 first;
  guint len;
  guint ends[MOST_STRETCH]; /* by state: where its sightings end */
  bool is_left[MOST_STRETCH];
  guint stuck; /* how many wanted an entry of the tables */
  Sighting *sightings;
  guint32 *words;
  guint count, room, words_each;
} Stretch;

typedef struct {
  const Scouts *scouts;
  Pacer pacer;
  Product *product;
  gint32 *state;
  Stretch *stretch;
  guint32 number;
  bool is_left;
  guint recent[RECENT]; /* by hash: a sighting of this stretch, perhaps */
} Scout;

struct Scouts {
  const Space *space;
  const Store *store;
  const Budget *budget;
  Briefing briefing;
  guint size;
  Scout **hands; /* each is made by its own thread */
  Crew *crew;
  Stretch *stretches;
  guint stretch_len; /* for the next round */
  guint solo_rounds; /* to come */
  /* This round */
  guint stretch_count, current;
  guint32 end;
};

/* ---- One scout's work ---- */

static Packed packed_at(const Stretch *stretch, guint index) {
  return (Packed){stretch->words + (gsize)index * stretch->words_each, stretch->words_each,
                  stretch->sightings[index].hash};
}

static bool make_room(Stretch *stretch) {
  if ((gsize)stretch->count * stretch->words_each > MOST_WORDS)
    return false;
  stretch->room = 2 * stretch->room + LEAST_STRETCH;
  stretch->sightings = g_renew(Sighting, stretch->sightings, stretch->room);
  stretch->words = g_renew(guint32, stretch->words, (gsize)stretch->room * stretch->words_each);
  return true;
}

static bool is_repeat(Scout *scout, Packed packed) {
  const Stretch *stretch = scout->stretch;
  guint *recent = &scout->recent[packed.hash % RECENT];
  if (*recent < stretch->count && stretch->sightings[*recent].hash == packed.hash &&
      memcmp(packed_at(stretch, *recent).words, packed.words, packed.count * sizeof(guint32)) == 0)
    return true;
  *recent = stretch->count;
  return false;
}

static bool sight(Scout *scout, const Successor *successor) {
  const Scouts *scouts = scout->scouts;
  Stretch *stretch = scout->stretch;
  if (stretch->count == stretch->room && !make_room(stretch))
    return false;
  Packed packed = {.words = stretch->words + (gsize)stretch->count * stretch->words_each};
  if (!store_pack_near(scouts->store, scout->number, scout->state, successor, &packed))
    return false;
  if (scouts->briefing.wants_edges || !is_repeat(scout, packed)) {
    store_prefetch_slot(scouts->store, packed.hash);
    stretch->sightings[stretch->count++] =
        (Sighting){NO_STATE, packed.hash, successor->is_recurrent};
  }
  return true;
}

static bool on_successor(const Successor *successor, void *data) {
  Scout *scout = data;
  const Briefing *briefing = &scout->scouts->briefing;
  bool is_plain = successor->state != NULL;
  for (guint i = 0; i < successor->marks.len; i++)
    is_plain &=
        successor->marks.items[i] != MARK_DISCARD && briefing->reached[successor->marks.items[i]];
  scout->is_left = (!is_plain && briefing->minds_step(successor, briefing->data)) ||
                   (successor->state && !sight(scout, successor));
  return !scout->is_left;
}

static void expand_stretch(Scout *scout, Stretch *stretch, bool may_learn) {
  for (guint i = 0; i < stretch->len; i++) {
    const guint start = stretch->count;
    scout->number = stretch->first + i;
    scout->is_left = pacer_must_stop(&scout->pacer);
    store_get(scout->scouts->store, scout->number, scout->state);
    const bool is_stuck = !scout->is_left && !product_expand(scout->product, scout->state,
                                                             may_learn, on_successor, scout);
    stretch->stuck += is_stuck;
    stretch->is_left[i] = scout->is_left || is_stuck || scout->pacer.stopped;
    stretch->ends[i] = stretch->count = stretch->is_left[i] ? start : stretch->count;
  }
}

static void look_up_stretch(Scout *scout, Stretch *stretch) {
  const Store *store = scout->scouts->store;
  const Briefing *briefing = &scout->scouts->briefing;
  for (guint i = 0; i < stretch->count; i++)
    store_prefetch_state(store, stretch->sightings[i].hash);
  guint kept = 0;
  for (guint state = 0, i = 0; state < stretch->len; stretch->ends[state++] = kept) {
    for (; i < stretch->ends[state]; i++) {
      const Packed packed = packed_at(stretch, i);
      const guint32 number = store_find_packed(store, packed);
      if (number == NO_STATE) {
        store_unpack(store, packed.words, scout->state);
        stretch->is_left[state] |=
            pacer_must_stop(&scout->pacer) ||
            briefing->minds_state(scout->product, scout->state, briefing->data);
      } else if (!briefing->wants_edges) {
        continue;
      }
      memmove(packed_at(stretch, kept).words, packed.words, packed.count * sizeof(guint32));
      stretch->sightings[kept] = stretch->sightings[i];
      stretch->sightings[kept++].number = number;
    }
  }
}

static void scout_stretch(guint hand, guint task, void *data) {
  const Scouts *scouts = data;
  Scout *scout = scouts->hands[hand];
  if (!scout) {
    scout = scouts->hands[hand] = g_new0(Scout, 1);
    scout->scouts = scouts;
    scout->pacer.budget = scouts->budget;
    scout->product = product_new(scouts->space, &scout->pacer);
    scout->state = g_new(gint32, product_width(scout->product) + 1);
  }
  /* Neighbouring stretches share cache lines, so the counts are kept apart meanwhile. */
  Stretch stretch = scouts->stretches[task];
  scout->stretch = &stretch;
  expand_stretch(scout, &stretch, scouts->stretch_count == 1);
  look_up_stretch(scout, &stretch);
  scout->stretch = NULL;
  scouts->stretches[task] = stretch;
}

/* ---- Rounds ---- */

Scouts *scouts_new(const Space *space, const Store *store, const EngineOptions *options,
                   Briefing briefing) {
  Scouts *scouts = g_new(Scouts, 1);
  *scouts = (Scouts){.space = space,
                     .store = store,
                     .budget = &options->budget,
                     .briefing = briefing,
                     .size = CLAMP(options->jobs, 1, (guint)MOST_SCOUTS),
                     .stretch_len = LEAST_STRETCH};
  return scouts;
}

static guint most_stretches(const Scouts *scouts) {
  return scouts->size > 1 ? scouts->size * STRETCHES_PER_SCOUT : 1;
}

void scouts_free(Scouts *scouts) {
  if (scouts->crew)
    crew_free(scouts->crew);
  for (guint i = 0; scouts->hands && i < scouts->size; i++) {
    if (!scouts->hands[i])
      continue;
    product_free(scouts->hands[i]->product);
    g_free(scouts->hands[i]->state);
    g_free(scouts->hands[i]);
  }
  for (guint i = 0; scouts->stretches && i < most_stretches(scouts); i++) {
    g_free(scouts->stretches[i].sightings);
    g_free(scouts->stretches[i].words);
  }
  g_free(scouts->hands);
  g_free(scouts->stretches);
  g_free(scouts);
}

static void plan_round(Scouts *scouts, guint32 first) {
  const guint most = scouts->solo_rounds > 0 ? 1 : most_stretches(scouts);
  const guint words = store_words(scouts->store);
  scouts->solo_rounds -= scouts->solo_rounds > 0;
  scouts->stretch_count = scouts->current = 0;
  scouts->end = first;
  while (scouts->stretch_count < most && scouts->end < store_count(scouts->store)) {
    Stretch *stretch = &scouts->stretches[scouts->stretch_count++];
    stretch->first = scouts->end;
    stretch->len = MIN(scouts->stretch_len, store_count(scouts->store) - scouts->end);
    stretch->count = stretch->stuck = 0;
    stretch->room = stretch->words_each == words ? stretch->room : 0;
    stretch->words_each = words;
    scouts->end += stretch->len;
  }
}

/* Only a scout who works alone may add to the tables. */
static void learn_from_round(Scouts *scouts) {
  guint64 states = 0;
  guint64 stuck = 0;
  guint64 words = 1;
  for (guint i = 0; i < scouts->stretch_count; i++) {
    const Stretch *stretch = &scouts->stretches[i];
    states += stretch->len;
    stuck += stretch->stuck;
    words += (guint64)stretch->count * stretch->words_each;
  }
  if (3 * stuck > states)
    scouts->solo_rounds = SOLO_ROUNDS;
  const guint64 fitting = states * STRETCH_WORDS / words;
  scouts->stretch_len = (guint)CLAMP(fitting, 1, MIN(2 * scouts->stretch_len, (guint)MOST_STRETCH));
}

static void run_round(Scouts *scouts, guint32 first) {
  if (!scouts->hands) {
    scouts->hands = g_new0(Scout *, scouts->size);
    scouts->stretches = g_new0(Stretch, most_stretches(scouts));
  }
  plan_round(scouts, first);
  if (scouts->stretch_count > 1 && !scouts->crew)
    scouts->crew = crew_new(scouts->size, scout_stretch, scouts);
  if (scouts->stretch_count > 1)
    crew_work(scouts->crew, scouts->stretch_count);
  else
    scout_stretch(0, 0, scouts);
  learn_from_round(scouts);
}

bool scouts_report(Scouts *scouts, guint32 number, Report *report) {
  if (number >= scouts->end) {
    if (number < FIRST_SCOUTED || store_count(scouts->store) - number < LEAST_STRETCH)
      return false;
    run_round(scouts, number);
  }
  const Stretch *stretch = &scouts->stretches[scouts->current];
  if (number == stretch->first + stretch->len)
    stretch = &scouts->stretches[++scouts->current];
  for (guint i = 0; number == stretch->first && i < stretch->ends[stretch->len - 1]; i++)
    store_prefetch_slot(scouts->store, stretch->sightings[i].hash);
  const guint index = number - stretch->first;
  const guint start = index > 0 ? stretch->ends[index - 1] : 0;
  *report = (Report){.count = stretch->ends[index] - start, .words_each = stretch->words_each};
  if (report->count > 0) {
    report->sightings = stretch->sightings + start;
    report->words = packed_at(stretch, start).words;
  }
  return !stretch->is_left[index];
}
