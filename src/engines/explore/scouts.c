#include "src/engines/explore/scouts.h"

#include "src/engines/explore/crew.h"

#include <string.h>

enum {
  FIRST_SCOUTED = 512,     /* a search of fewer states is over before scouts would pay */
  LEAST_STRETCH = 8,       /* nor do they pay where fewer states than this are waiting */
  MOST_STRETCH = 256,      /* states that a scout takes at once */
  STRETCH_WORDS = 1 << 14, /* what their successors should take, to stay in its cache */
  MOST_WORDS = 1 << 18,
  STRETCHES_PER_SCOUT = 6,
  MOST_SCOUTS = 64,
  LOOK_AHEAD = 16,   /* sightings whose slots are on their way from memory */
  RECENT = 1 << 13,  /* places in the filter for repeats */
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

typedef struct {
  Stretch *stretches;
  guint count;
  guint32 end; /* the state after its last */
} Round;

struct Scouts {
  const Space *space;
  Store *store;
  const Budget *budget;
  Briefing briefing;
  guint size;
  Scout **hands; /* each is made by its own thread */
  Crew *crew;
  guint stretch_len; /* for the next round */
  guint solo_rounds; /* to come */
  Round reported;
  guint current; /* its stretch */
  Round scouted; /* the one after that; its count is 0 if it is not begun */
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
  Stretch stretch = scouts->scouted.stretches[task];
  scout->stretch = &stretch;
  expand_stretch(scout, &stretch, scouts->scouted.count == 1);
  look_up_stretch(scout, &stretch);
  scout->stretch = NULL;
  scouts->scouted.stretches[task] = stretch;
}

/* ---- Rounds ---- */

Scouts *scouts_new(const Space *space, Store *store, const EngineOptions *options,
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

void scouts_halt(Scouts *scouts) {
  if (scouts->crew)
    crew_finish(scouts->crew);
}

static void free_round(const Scouts *scouts, Round round) {
  for (guint i = 0; round.stretches && i < most_stretches(scouts); i++) {
    g_free(round.stretches[i].sightings);
    g_free(round.stretches[i].words);
  }
  g_free(round.stretches);
}

void scouts_free(Scouts *scouts) {
  scouts_halt(scouts);
  if (scouts->crew)
    crew_free(scouts->crew);
  for (guint i = 0; scouts->hands && i < scouts->size; i++) {
    if (!scouts->hands[i])
      continue;
    product_free(scouts->hands[i]->product);
    g_free(scouts->hands[i]->state);
    g_free(scouts->hands[i]);
  }
  free_round(scouts, scouts->reported);
  free_round(scouts, scouts->scouted);
  g_free(scouts->hands);
  g_free(scouts);
}

/* A round of one stretch is done when this returns, since its scout may add to the tables. */
static void begin_round(Scouts *scouts, guint32 first) {
  const guint most = scouts->solo_rounds > 0 ? 1 : most_stretches(scouts);
  const guint words = store_words(scouts->store);
  Round *round = &scouts->scouted;
  scouts->solo_rounds -= scouts->solo_rounds > 0;
  scouts->hands = scouts->hands ? scouts->hands : g_new0(Scout *, scouts->size);
  round->stretches = round->stretches ? round->stretches : g_new0(Stretch, most_stretches(scouts));
  for (round->end = first; round->count < most && round->end < store_count(scouts->store);) {
    Stretch *stretch = &round->stretches[round->count++];
    stretch->first = round->end;
    stretch->len = MIN(scouts->stretch_len, store_count(scouts->store) - round->end);
    stretch->count = stretch->stuck = 0;
    stretch->room = stretch->words_each == words ? stretch->room : 0;
    stretch->words_each = words;
    round->end += stretch->len;
  }
  if (round->count == 1) {
    scout_stretch(0, 0, scouts);
    return;
  }
  scouts->crew = scouts->crew ? scouts->crew : crew_new(scouts->size, scout_stretch, scouts);
  crew_begin(scouts->crew, round->count);
}

/* Returns how many sightings it has. Only a scout who works alone may add to the tables. */
static guint learn_from_round(Scouts *scouts) {
  guint64 states = 0;
  guint64 stuck = 0;
  guint64 words = 1;
  guint sightings = 0;
  for (guint i = 0; i < scouts->reported.count; i++) {
    const Stretch *stretch = &scouts->reported.stretches[i];
    states += stretch->len;
    stuck += stretch->stuck;
    words += (guint64)stretch->count * stretch->words_each;
    sightings += stretch->count;
  }
  if (3 * stuck > states)
    scouts->solo_rounds = SOLO_ROUNDS;
  const guint64 fitting = states * STRETCH_WORDS / words;
  scouts->stretch_len = (guint)CLAMP(fitting, 1, MIN(2 * scouts->stretch_len, (guint)MOST_STRETCH));
  return sightings;
}

static void turn_to_next_round(Scouts *scouts) {
  scouts_halt(scouts);
  const Round spare = {.stretches = scouts->reported.stretches};
  scouts->reported = scouts->scouted;
  scouts->scouted = spare;
  scouts->current = 0;
  const guint sightings = learn_from_round(scouts);
  const guint32 waiting = store_count(scouts->store) - scouts->reported.end;
  if (scouts->size > 1 && scouts->solo_rounds == 0 &&
      waiting >= most_stretches(scouts) * scouts->stretch_len &&
      store_reserve(scouts->store, sightings))
    begin_round(scouts, scouts->reported.end);
}

bool scouts_report(Scouts *scouts, guint32 number, Report *report) {
  if (number >= scouts->reported.end) {
    if (scouts->scouted.count == 0) {
      if (number < FIRST_SCOUTED || store_count(scouts->store) - number < LEAST_STRETCH)
        return false;
      begin_round(scouts, number);
    }
    turn_to_next_round(scouts);
  }
  const Stretch *stretch = &scouts->reported.stretches[scouts->current];
  if (number == stretch->first + stretch->len)
    stretch = &scouts->reported.stretches[++scouts->current];
  const guint index = number - stretch->first;
  if (stretch->is_left[index]) {
    scouts_halt(scouts);
    return false;
  }
  const guint start = index > 0 ? stretch->ends[index - 1] : 0;
  const guint ahead = MIN(stretch->ends[index] + LOOK_AHEAD, stretch->ends[stretch->len - 1]);
  for (guint i = index > 0 ? start + LOOK_AHEAD : 0; i < ahead; i++)
    store_prefetch_slot(scouts->store, stretch->sightings[i].hash);
  *report = (Report){.count = stretch->ends[index] - start, .words_each = stretch->words_each};
  if (report->count > 0) {
    report->sightings = stretch->sightings + start;
    report->words = packed_at(stretch, start).words;
  }
  return true;
}
