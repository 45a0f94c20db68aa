#include "uml/resolve/symbols/states.h"

static bool is_called(const UmlVertex *state, const char *name) {
  return g_strcmp0(state->name, name) == 0 || g_strcmp0(state->alias, name) == 0;
}

/* Whether `outer`, read backwards, names states or regions around `state`. */
static bool lies_within(const UmlClass *class, const UmlVertex *state, char **outer, guint count) {
  for (const UmlRegion *region = state->region; region && count > 0;
       region = region->state ? region->state->region : NULL) {
    count -= g_strcmp0(region->name, outer[count - 1]) == 0;
    count -= count > 0 && region->state && is_called(region->state, outer[count - 1]);
  }
  return count == 0 || (count == 1 && (g_strcmp0(outer[0], class->machine->name) == 0 ||
                                       g_str_equal(outer[0], class->name)));
}

static GStrv split_path(const char *path) {
  g_autoptr(GString) plain = g_string_new(path);
  g_string_replace(plain, "::", ".", 0);
  g_string_replace(plain, "`", "", 0);
  g_string_replace(plain, "\"", "", 0);
  GStrv steps = g_strsplit(plain->str, ".", -1);
  for (char **step = steps; *step; step++)
    g_strstrip(*step);
  return steps;
}

/* UTE's paths name regions too, and to be in one is to be in its state. */
static UmlVertex *find_region_owner(const UmlClass *class, char **steps, guint count) {
  FOR_EACH (const UmlRegion *region, class->machine->all_regions) {
    if (region->state && count > 1 && g_strcmp0(region->name, steps[count - 1]) == 0 &&
        is_called(region->state, steps[count - 2]))
      return region->state;
  }
  return NULL;
}

UmlVertex *find_state(const Resolver *resolver, const States *states, const UmlClass *class,
                      const char *path, guint *matches) {
  *matches = 0;
  path = tidy_name(resolver->scratch, path);
  if (!class || !class->machine || !path)
    return NULL;
  const ElementList *namesakes = names_all(states->by_name, class, path);
  *matches = namesakes->len;
  FOR_EACH (UmlVertex *state, *namesakes) {
    if (namesakes->len == 1 ||
        (g_str_equal(state->label, path) &&
         uml_state_around(state) != uml_state_around(LIST_LAST(*namesakes)))) {
      *matches = 1;
      return state;
    }
  }
  if (namesakes->len > 0)
    return NULL;
  g_auto(GStrv) steps = split_path(path);
  const guint count = g_strv_length(steps);
  UmlVertex *found = NULL;
  FOR_EACH (UmlVertex *state, *names_all(states->by_name, class, count ? steps[count - 1] : NULL)) {
    if (lies_within(class, state, steps, count - 1)) {
      found = state;
      ++*matches;
    }
  }
  if (*matches == 0 && (found = find_region_owner(class, steps, count)))
    *matches = 1;
  return *matches == 1 ? found : NULL;
}
