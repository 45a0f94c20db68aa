#include "uml/faults.h"

#include "base/names.h"

#include <string.h>

enum { MOST_LOST = 1000 };

static const char *const kinds[] = {"lossy", "duplicating", "delayed", "unordered", NULL};

static void refuse_word(Arena *arena, Diagnostics *diagnostics, const char *word, Place place,
                        bool is_required) {
  Names *known = names_new(arena);
  for (const char *const *kind = kinds; *kind; kind++)
    names_add(known, NULL, *kind, known);
  if (is_required || names_suggest(known, NULL, word))
    (is_required ? diagnose_error : diagnose_warning)(diagnostics, place,
                                                      "'%s' is no way in which a link fails", word)
        ->hint = "write lossy, duplicating, delayed or unordered";
}

static void read_kind(Diagnostics *diagnostics, const char *word, const char *rest, Place place,
                      UmlFaults *faults) {
  guint64 most = 0;
  if (g_str_equal(word, "lossy")) {
    if (*rest && !g_ascii_string_to_unsigned(rest, 10, 1, MOST_LOST, &most, NULL))
      diagnose_error(diagnostics, place, "'lossy' takes a number from 1 to %d, not '%s'", MOST_LOST,
                     rest);
    faults->is_lossy = true;
    faults->most_lost = (guint)most;
  } else if (g_str_equal(word, "delayed")) {
    faults->is_delayed = true;
    faults->delay = *rest ? rest : NULL;
  } else if (*rest) {
    diagnose_error(diagnostics, place, "'%s' takes nothing after it, but has '%s'", word, rest);
  } else {
    *(g_str_equal(word, "unordered") ? &faults->is_unordered : &faults->is_duplicating) = true;
  }
}

void uml_read_faults(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place,
                     bool is_required, UmlFaults **faults) {
  Arena *arena = model->arena;
  g_auto(GStrv) parts = g_strsplit(*text ? text : " ", ",", -1);
  for (char **part = parts; *part; part++) {
    const gsize length = strcspn(g_strstrip(*part), " \t");
    g_autofree char *word = g_ascii_strdown(*part, (gssize)length);
    if (!g_strv_contains(kinds, word)) {
      refuse_word(arena, diagnostics, word, place, is_required);
      continue;
    }
    if (!*faults)
      *faults = ARENA_NEW(arena, UmlFaults);
    (*faults)->place = place;
    read_kind(diagnostics, word, arena_strdup(arena, g_strchug(*part + length)), place, *faults);
  }
}

StringList uml_spell_faults(Arena *arena, const UmlFaults *faults) {
  StringList words = {0};
  if (faults->is_lossy)
    LIST_PUSH(arena, words,
              faults->most_lost > 0 ? arena_printf(arena, "lossy %u", faults->most_lost) : "lossy");
  if (faults->is_duplicating)
    LIST_PUSH(arena, words, "duplicating");
  if (faults->is_delayed)
    LIST_PUSH(arena, words,
              faults->delay ? arena_printf(arena, "delayed %s", faults->delay) : "delayed");
  if (faults->is_unordered)
    LIST_PUSH(arena, words, "unordered");
  return words;
}

/* The members of a population lie in the order of their positions. */
static bool is_among(UmlObjectList objects, const UmlObject *object) {
  if (object->position < objects.len && objects.items[object->position] == object)
    return true;
  FOR_EACH (const UmlObject *other, objects) {
    if (other == object)
      return true;
  }
  return false;
}

static bool leads(const UmlWire *wire, const UmlObject *sender, const UmlObject *receiver) {
  return is_among(wire->senders, sender) && is_among(wire->receivers, receiver);
}

/* Where both give a number or a duration, that of `more` holds. */
static void add_faults(UmlFaults *all, const UmlFaults *more, bool is_timed) {
  if (!more || (more->is_only_timed && !is_timed))
    return;
  all->place = more->place;
  all->most_lost = more->is_lossy ? more->most_lost : all->most_lost;
  all->is_lossy |= more->is_lossy;
  all->is_duplicating |= more->is_duplicating;
  all->is_delayed |= more->is_delayed;
  all->is_unordered |= more->is_unordered;
  if (is_timed && more->is_delayed) {
    all->has_interval = more->has_interval;
    all->interval = more->interval;
  }
}

UmlFaults uml_faults_between(const UmlModel *model, const UmlObject *sender,
                             const UmlObject *receiver, bool is_timed) {
  UmlFaults faults = {0};
  if (sender == receiver || !uml_running_machine(sender) || !uml_running_machine(receiver))
    return faults;
  add_faults(&faults, model->network, is_timed);
  bool is_drawn = false;
  FOR_EACH (const UmlWire wire, model->wires)
    is_drawn = is_drawn || (!wire.is_way_back && leads(&wire, sender, receiver));
  FOR_EACH (const UmlWire wire, model->wires) {
    if (wire.faults && wire.is_way_back != is_drawn && leads(&wire, sender, receiver))
      add_faults(&faults, wire.faults, is_timed);
  }
  return faults;
}
