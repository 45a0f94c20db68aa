/* `slip`: a misspelt name, which has made two states of one. */
#include "src/review/checks.h"

#include "base/names.h"

#include <string.h>

enum { MOST_COMPARISONS = 2000000 };

static bool are_neighbours(const UmlVertex *a, const UmlVertex *b) {
  FOR_EACH (const UmlTransition *transition, a->outgoing) {
    if (transition->target == b)
      return true;
  }
  return uml_state_around(a) == b;
}

static guint arrows_at(const UmlVertex *state) { return state->incoming.len + state->outgoing.len; }

/* A slip is seldom made twice, so it leaves a state with arrows on one side only. */
static bool is_loose(const UmlVertex *state) {
  return state->regions.len == 0 && (state->incoming.len == 0 || state->outgoing.len == 0);
}

/* As do `Locked` and `Blocked`, or `Sent` and `Spent` as two ends. */
static bool may_be_meant(const UmlVertex *a, const UmlVertex *b) {
  const bool are_both_ends = a->outgoing.len + b->outgoing.len == 0;
  return are_neighbours(a, b) || are_neighbours(b, a) ||
         g_ascii_tolower(*a->name) != g_ascii_tolower(*b->name) ||
         (are_both_ends && MAX(strlen(a->name), strlen(b->name)) < strlen("Canceled"));
}

static bool is_slip(const UmlVertex *loose, const UmlVertex *other, const char *const *keys) {
  if (g_str_equal(loose->name, other->name) || loose->alias || other->alias)
    return false;
  const bool has_sign = strpbrk(loose->name, "'+*?!([") || strpbrk(other->name, "'+*?!([");
  return !has_sign && (g_str_equal(keys[loose->index], keys[other->index]) ||
                       (is_near_miss(loose->name, other->name) && !may_be_meant(loose, other)));
}

void check_slips(Arena *arena, const UmlMachine *machine, Result *result) {
  const char **keys = ARENA_ARRAY(arena, const char *, machine->vertices.len);
  UmlVertexList states = {0};
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    keys[vertex->index] = name_key(arena, vertex->name);
    if (vertex->kind == UML_STATE && *keys[vertex->index])
      LIST_PUSH(arena, states, vertex);
  }
  guint64 comparisons = 0;
  FOR_EACH (const UmlVertex *loose, states) {
    if (!is_loose(loose))
      continue;
    if ((comparisons += states.len) > MOST_COMPARISONS) {
      result->reason = "the machine has too many names to compare";
      return;
    }
    FOR_EACH (const UmlVertex *other, states) {
      const bool is_rarer = arrows_at(loose) < arrows_at(other) ||
                            (arrows_at(loose) == arrows_at(other) && loose->index > other->index);
      if ((is_rarer || !is_loose(other)) && is_slip(loose, other, keys))
        add_finding(
            arena, result,
            (ReviewFinding){.place = loose->place,
                            .message = arena_printf(arena, "'%s' and '%s' (line %u) are two states",
                                                    loose->name, other->name, other->place.line),
                            .hint = "if they are meant as one, spell them alike"});
    }
  }
}
