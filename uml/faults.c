#include "uml/faults.h"

#include "base/names.h"

#include <string.h>

/* ---- What only looks like a fault ---- */

static const struct {
  const char *word;
  const char *kin; /* what people write for it, between blanks */
} kinds[] = {
    {"lossy", " loss losses lost lose loses losing unreliable drop drops dropping "},
    {"duplicating", " duplicate duplicates duplicated duplication dup dups "},
    {"delayed", " delay delays delaying latency "},
    {"unordered", " reorder reorders reordered reordering disordered "},
};

static bool is_among_words(const char *word, const char *words) {
  g_autofree char *spaced = g_strconcat(" ", word, " ", NULL);
  return strstr(words, spaced) != NULL;
}

/* The kind that a word in lower case is, or with `loosely` may be meant as; else NULL. */
static const char *kind_of(const char *word, bool loosely) {
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    /* The second is for <<LossyLink>>. */
    const bool is_slip = (*word == *kinds[i].word && is_near_miss(word, kinds[i].word)) ||
                         g_str_has_prefix(word, kinds[i].word);
    if (g_str_equal(word, kinds[i].word) ||
        (loosely && (is_slip || is_among_words(word, kinds[i].kin))))
      return kinds[i].word;
  }
  return NULL;
}

static gsize word_length(const char *at) {
  gsize length = 0;
  while (g_ascii_isalpha(at[length]) || at[length] == '_')
    length++;
  return length;
}

/* The kind that the text seems to ask for, or NULL. */
static const char *fault_like(const char *text, bool is_on_link) {
  g_autofree char *lower = g_strdelimit(g_ascii_strdown(text, -1), "_", ' ');
  const bool is_marked = strpbrk(lower, "<{[") || strstr(lower, "«");
  const char *meant = NULL;
  bool is_prose = false;
  for (const char *at = lower; *at; at += MAX(word_length(at), 1)) {
    g_autofree char *word = g_strndup(at, word_length(at));
    if (is_among_words(word, " no non not never without "))
      return NULL;
    const char *kind = kind_of(word, is_on_link);
    meant = meant ? meant : kind;
    is_prose |= *word && !kind && !is_near_miss(word, "network") &&
                !is_among_words(word, " network link links channel and may be is ms s ");
  }
  if (!is_on_link)
    return !is_prose && (is_marked || g_str_has_prefix(lower, "network")) ? meant : NULL;
  return !is_prose || is_marked || strstr(lower, "lossy") ? meant : NULL;
}

void uml_suspect_faults(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place,
                        bool is_on_link) {
  const char *meant = text ? fault_like(text, is_on_link) : NULL;
  if (!meant)
    return;
  const char *message = arena_printf(
      model->arena, "'%s' makes no link fail; did you mean the stereotype <<%s>> %s?",
      tidy_name(model->arena, text), meant, is_on_link ? "in the link's label" : "on a link");
  diagnose_warning(diagnostics, place, "%s", message)->hint =
      "write 'a -- b : <<lossy>>' for one link, or {network lossy} in a note for all";
  LIST_PUSH(model->arena, model->look_alikes, ((UmlLookAlike){place, message}));
}

bool uml_repeats_faults(Arena *arena, const char *label, const UmlFaults *faults) {
  const char *meant = label && faults ? fault_like(label, true) : NULL;
  return meant && strstr(string_list_join(arena, uml_spell_faults(arena, faults), " "), meant);
}

/* ---- Reading and spelling ---- */

static void read_losses(Diagnostics *diagnostics, const char *value, Place place,
                        UmlFaults *faults) {
  guint64 most = 0;
  const bool is_name = word_length(value) > 0 && !strchr(value, ' ');
  if (*value && !is_name && !g_ascii_string_to_unsigned(value, 10, 1, UML_MOST_LOST, &most, NULL))
    diagnose_error(diagnostics, place, "'lossy' takes a number from 1 to %d, not '%s'",
                   UML_MOST_LOST, value);
  faults->is_lossy = true;
  faults->most_lost = (guint)most;
  faults->limit = is_name ? value : NULL;
}

static void read_kind(Diagnostics *diagnostics, const char *kind, const char *value, Place place,
                      UmlFaults *faults) {
  if (g_str_equal(kind, "lossy")) {
    read_losses(diagnostics, value, place, faults);
  } else if (g_str_equal(kind, "delayed")) {
    faults->is_delayed = true;
    faults->delay = *value ? value : NULL;
  } else if (*value) {
    diagnose_error(diagnostics, place, "'%s' takes nothing after it, but has '%s'", kind, value);
  } else {
    *(g_str_equal(kind, "unordered") ? &faults->is_unordered : &faults->is_duplicating) = true;
  }
}

static const char *kind_at(const char *at) {
  g_autofree char *word = g_ascii_strdown(at, (gssize)word_length(at));
  return kind_of(word, false);
}

/* What follows a kind, up to the next one: "2" for ` 2`, `=2`, `: 2` and `(2)`. */
static const char *scan_value(Arena *arena, const char **at) {
  const char *start = *at + strspn(*at, " \t:=");
  const char *end = start;
  while (*end && !kind_at(end))
    end += MAX(word_length(end), 1);
  *at = end;
  while (end > start && strchr(" \t+&|/", end[-1]))
    end--;
  const bool is_bracketed = *start == '(' && strchr(start, ')') == end - 1;
  return arena_strndup(arena, start + is_bracketed, (gsize)(end - start) - 2 * (gsize)is_bracketed);
}

void uml_read_faults(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place,
                     bool is_required, UmlFaults **faults) {
  Arena *arena = model->arena;
  g_auto(GStrv) parts = g_strsplit_set(*text ? text : " ", ",;", -1);
  for (char **part = parts; *part; part++) {
    const char *at = g_strstrip(*part);
    if (!kind_at(at) && is_required)
      diagnose_error(diagnostics, place, "'%s' is no way in which a link fails", at)->hint =
          "write lossy, duplicating, delayed or unordered";
    else if (!kind_at(at))
      uml_suspect_faults(model, diagnostics, arena_printf(arena, "<<%s>>", at), place, true);
    for (const char *kind; (kind = kind_at(at));) {
      if (!*faults)
        *faults = ARENA_NEW(arena, UmlFaults);
      (*faults)->place = place;
      at += strlen(kind);
      read_kind(diagnostics, kind, scan_value(arena, &at), place, *faults);
    }
  }
}

StringList uml_spell_faults(Arena *arena, const UmlFaults *faults) {
  StringList words = {0};
  if (faults->limit)
    LIST_PUSH(arena, words, arena_printf(arena, "lossy %s", faults->limit));
  else if (faults->is_lossy)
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

/* ---- Between two objects ---- */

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

const IndexList *uml_wires_by_sender(Arena *arena, const UmlModel *model) {
  IndexList *by_sender = ARENA_ARRAY(arena, IndexList, model->objects.len);
  for (guint i = 0; i < model->wires.len; i++) {
    FOR_EACH (const UmlObject *sender, model->wires.items[i].senders)
      LIST_PUSH(arena, by_sender[sender->index], i);
  }
  return by_sender;
}

UmlFaults uml_faults_along(const UmlModel *model, IndexList wires, const UmlObject *sender,
                           const UmlObject *receiver, bool is_timed) {
  UmlFaults faults = {0};
  if (sender == receiver || !uml_running_machine(sender) || !uml_running_machine(receiver))
    return faults;
  add_faults(&faults, model->network, is_timed);
  bool is_drawn = false;
  FOR_EACH (guint number, wires) {
    const UmlWire *wire = &model->wires.items[number];
    if (wire->is_way_back || !is_among(wire->receivers, receiver))
      continue;
    is_drawn |= !wire->is_of_association;
    if (wire->is_of_association)
      add_faults(&faults, wire->faults, is_timed);
  }
  FOR_EACH (guint number, wires) {
    const UmlWire *wire = &model->wires.items[number];
    if (!wire->is_of_association && wire->is_way_back != is_drawn &&
        is_among(wire->receivers, receiver))
      add_faults(&faults, wire->faults, is_timed);
  }
  return faults;
}

UmlFaults uml_faults_between(const UmlModel *model, const UmlObject *sender,
                             const UmlObject *receiver, bool is_timed) {
  g_autoptr(Arena) arena = arena_new();
  IndexList wires = {0};
  for (guint i = 0; i < model->wires.len; i++) {
    if (is_among(model->wires.items[i].senders, sender))
      LIST_PUSH(arena, wires, i);
  }
  return uml_faults_along(model, wires, sender, receiver, is_timed);
}
