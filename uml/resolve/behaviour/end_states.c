#include "uml/resolve/behaviour/end_states.h"

#include <string.h>

static void declare_end_state(const Resolver *resolver, const States *states, const char *text,
                              const ElementList *owners, const char *path) {
  FOR_EACH (UmlObject *object, *owners) {
    guint matches = 0;
    UmlVertex *state = find_state(resolver, states, object_class(object), path, &matches);
    if (state) {
      LIST_PUSH(resolver->arena, object->end_states, state);
      continue;
    }
    add_suggestion(resolver,
                   diagnose_error(resolver->diagnostics, (Place){0},
                                  "the end state '%s' is %s of the class '%s'", text,
                                  matches > 1 ? "more than one state" : "no state",
                                  object_class(object)->name),
                   names_suggest(states->by_name, object_class(object), path));
  }
}

/* Names may have dots too, so each dot is tried. */
static void resolve_end_state(const Resolver *resolver, const Declarations *declarations,
                              const States *states, const Objects *objects, const char *text) {
  const char *meant = NULL;
  for (const char *dot = strchr(text, '.'); dot; dot = strchr(dot + 1, '.')) {
    const char *owner = arena_strndup(resolver->scratch, text, (gsize)(dot - text));
    void *object = find_object(declarations, objects, owner);
    const ElementList *owners =
        object ? &(ElementList){&object, 1, 1}
               : objects_of(objects, names_find(declarations->classes, NULL, owner));
    const bool is_whole = object && !object_class(object)->machine && strchr(dot + 1, '.');
    if (owners->len > 0 && !is_whole) {
      declare_end_state(resolver, states, text, owners, dot + 1);
      return;
    }
    meant = meant ? meant : names_suggest(objects->by_name, NULL, owner);
  }
  Diagnostic *diagnostic = diagnose_error(resolver->diagnostics, (Place){0},
                                          "the end state '%s' names no object or class", text);
  add_hint(resolver, diagnostic, "write it as OBJECT.STATE");
  add_suggestion(resolver, diagnostic, meant);
}

void resolve_end_states(const Resolver *resolver, const char *const *texts,
                        const Declarations *declarations, const States *states,
                        const Objects *objects) {
  for (const char *const *text = texts; text && *text; text++)
    resolve_end_state(resolver, declarations, states, objects, *text);
}
