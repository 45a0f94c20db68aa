#include "src/review/starts.h"

#include <string.h>

typedef struct {
  Arena *arena;
  UmlModel *model;
  UmlMachine *machine;
  ReviewNoteList *notes;
  GHashTable *entered;   /* the targets of arrows from outside them, and the states round those */
  GHashTable *touched;   /* the ends of arrows */
  GHashTable *connected; /* regions with an arrow between two of their vertices */
  StringList remarks;    /* the passages of the page that speak of any state */
  UmlVertex *initial;    /* of the top region in hand */
} Starts;

/* A passage is a paragraph, or the rest of a note in a diagram. */
static StringList remarks_in(Arena *arena, const char *page) {
  enum { LONGEST_NOTE = 1000, MOST_REMARKS = 100 };
  static const char *const phrases[] = {"any state", "any other state", "every state",
                                        "all states"};
  StringList remarks = {0};
  for (gsize i = 0; page && i < G_N_ELEMENTS(phrases); i++) {
    for (const char *at = strcasestr(page, phrases[i]); at && remarks.len < MOST_REMARKS;
         at = strcasestr(at + 1, phrases[i])) {
      const char *start = at;
      while (start > page && start[-1] != '\n')
        start--;
      const char *end = g_strstr_len(at, LONGEST_NOTE, "end note");
      if (!end || g_strstr_len(at, end - at, "->") || g_strstr_len(at, end - at, "```"))
        end = at + strcspn(at, "\n");
      LIST_PUSH(arena, remarks, arena_strndup(arena, start, (gsize)(end - start)));
    }
  }
  return remarks;
}

static bool is_remarked(const Starts *starts, const char *name) {
  FOR_EACH (const char *remark, starts->remarks) {
    for (const char *at = name && *name ? strcasestr(remark, name) : NULL; at;
         at = strcasestr(at + 1, name)) {
      if ((at == remark || !g_ascii_isalnum(at[-1])) && !g_ascii_isalnum(at[strlen(name)]))
        return true;
    }
  }
  return false;
}

static UmlVertex *initial_of(const UmlRegion *region) {
  FOR_EACH (UmlVertex *vertex, region->vertices) {
    if (vertex->kind == UML_INITIAL)
      return vertex;
  }
  return NULL;
}

static void start_in(const Starts *starts, UmlVertex *initial, UmlVertex *state) {
  uml_add_transition(starts->model, starts->machine, initial, state, state->place);
}

/* Returns whether it gave the region an initial pseudostate. */
static bool start_region(const Starts *starts, UmlRegion *region) {
  UmlVertexList sources = {0};
  UmlVertex *first = NULL;
  FOR_EACH (UmlVertex *vertex, region->vertices) {
    first = !first && vertex->kind == UML_STATE ? vertex : first;
    if (vertex->kind == UML_STATE && !g_hash_table_contains(starts->entered, vertex))
      LIST_PUSH(starts->arena, sources, vertex);
  }
  if (initial_of(region) || !first)
    return false;
  if (sources.len == 0)
    LIST_PUSH(starts->arena, sources, first);
  UmlVertex *initial = uml_add_vertex(starts->model, region, UML_INITIAL, NULL, region->place);
  FOR_EACH (UmlVertex *source, sources)
    start_in(starts, initial, source);
  return true;
}

static void start_inside(const Starts *starts, UmlRegion *region, bool starts_anywhere) {
  const bool is_frame = region->state && start_region(starts, region) &&
                        !g_hash_table_contains(starts->touched, region->state) &&
                        (starts_anywhere || !g_hash_table_contains(starts->connected, region));
  FOR_EACH (UmlVertex *vertex, region->vertices) {
    FOR_EACH (UmlRegion *inner, vertex->regions)
      start_inside(starts, inner, starts_anywhere);
    if (vertex->kind != UML_STATE || g_hash_table_contains(starts->entered, vertex))
      continue;
    const bool is_left_out = !starts_anywhere && is_remarked(starts, vertex->name);
    if (is_frame || is_left_out)
      start_in(starts, starts->initial, vertex);
    if (is_left_out)
      add_review_note(starts->arena, starts->notes,
                      (ReviewNote){"undrawn", vertex->place,
                                   arena_printf(starts->arena,
                                                "no arrow leads to '%s', but the page names it "
                                                "where it speaks of any state",
                                                vertex->name)});
  }
}

static bool holds(const UmlVertex *state, const UmlVertex *vertex) {
  while (vertex && vertex != state)
    vertex = uml_state_around(vertex);
  return vertex != NULL;
}

void add_starts(Arena *arena, UmlModel *model, UmlMachine *machine, const char *page,
                ReviewNoteList *notes) {
  g_autoptr(GHashTable) entered = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) touched = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) connected = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    if (!transition->source || !transition->target)
      continue;
    for (UmlVertex *vertex = transition->target; vertex && !holds(vertex, transition->source);
         vertex = uml_state_around(vertex))
      g_hash_table_add(entered, vertex);
    g_hash_table_add(touched, transition->source);
    g_hash_table_add(touched, transition->target);
    if (transition->source->region == transition->target->region)
      g_hash_table_add(connected, transition->source->region);
  }
  Starts starts = {
      arena, model, machine, notes, entered, touched, connected, remarks_in(arena, page), NULL};
  FOR_EACH (UmlRegion *region, machine->regions) {
    const bool starts_anywhere = start_region(&starts, region);
    starts.initial = initial_of(region);
    if (starts.initial)
      start_inside(&starts, region, starts_anywhere);
  }
}
