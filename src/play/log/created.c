#include "src/play/log/created.h"

#include "statemachines/lower/layout.h"

static const ObjectLayout *layout_of(const Desk *desk, guint object) {
  return desk->design->objects.items[object];
}

static gint32 value_or_zero(const Desk *desk, guint variable) {
  return variable == NO_VARIABLE ? 0 : desk->state[variable];
}

gint32 created_name(const Desk *desk, guint object) {
  return value_or_zero(desk, layout_of(desk, object)->mentions);
}

bool created_has_ended(const Desk *desk, guint object) {
  return value_or_zero(desk, layout_of(desk, object)->life) != LIFE_ALIVE;
}

bool created_take_name(Desk *desk, guint object, gint32 name, guint *rival) {
  if (created_name(desk, object) != NAMELESS)
    return created_name(desk, object) == name;
  for (guint i = 0; !created_has_ended(desk, object) && i < desk->design->objects.len; i++) {
    if (created_name(desk, i) == name && !created_has_ended(desk, i)) {
      *rival = i;
      return false;
    }
  }
  desk->state[layout_of(desk, object)->mentions] = name;
  return true;
}

/* ---- References ---- */

static const UmlSignal *signal_in(const Desk *desk, const gint32 *fields) {
  return desk->design->model->signals.items[fields[FIELD_SIGNAL] - 1];
}

static bool is_argument(const Desk *desk, const gint32 *fields, guint object) {
  const UmlSignal *signal = signal_in(desk, fields);
  for (guint i = 0; i < signal->parameters.len && FIELD_ARGUMENT + i < desk->field_count; i++) {
    if (signal->parameters.items[i]->type.kind == UML_TYPE_REFERENCE &&
        fields[FIELD_ARGUMENT + i] == (gint32)object + 1)
      return true;
  }
  return false;
}

static bool is_letter_about(const Desk *desk, const gint32 *letter, guint object) {
  return letter[LETTER_SENDER] == (gint32)object ||
         is_argument(desk, letter + LETTER_FIELDS, object);
}

static bool has_variable_for(const Desk *desk, const ObjectLayout *holder, gint32 reference) {
  FOR_EACH (const AttributeLayout *attribute, holder->attributes) {
    for (guint i = 0;
         attribute->attribute->type.kind == UML_TYPE_REFERENCE && i < attribute->elements.len;
         i++) {
      const Expr *element = attribute->elements.items[i];
      if (element->kind == EXPR_VARIABLE && desk->state[element->index] == reference)
        return true;
    }
  }
  FOR_EACH (guint parameter, desk->reference_parameters[holder->object->index]) {
    if (desk->state[parameter] == reference)
      return true;
  }
  return desk->returns_references && (value_or_zero(desk, holder->returned) == reference ||
                                      value_or_zero(desk, holder->result) == reference);
}

bool refers_to(const Desk *desk, guint holder, guint object) {
  const Words queue = desk->queues[holder].fields;
  for (guint i = 0; i < queue.len; i += desk->field_count) {
    if (is_argument(desk, queue.items + i, object))
      return true;
  }
  for (guint i = 0; i < mail_count(desk->mail, holder); i++) {
    if (is_letter_about(desk, mail_letter(desk->mail, holder, i), object))
      return true;
  }
  return has_variable_for(desk, layout_of(desk, holder), (gint32)object + 1);
}

void drop_letters_about(Desk *desk, guint holder, guint object) {
  for (guint i = mail_count(desk->mail, holder); i-- > 0;) {
    if (mail_is_optional(desk->mail, holder, i) &&
        is_letter_about(desk, mail_letter(desk->mail, holder, i), object))
      mail_lose(desk->mail, holder, i);
  }
}

/* An object that has ended discards what it was sent, which only a caller notices. */
static bool has_part_in_call(const Desk *desk, guint object) {
  const Words queue = desk->queues[object].fields;
  for (guint i = 0; i < queue.len; i += desk->field_count) {
    if (queue.items[i + FIELD_CALLER] != 0)
      return true;
  }
  for (guint i = 0; i < mail_count(desk->mail, object); i++) {
    if (mail_letter(desk->mail, object, i)[LETTER_FIELDS + FIELD_CALLER] != 0)
      return true;
  }
  return value_or_zero(desk, layout_of(desk, object)->awaiting) != 0;
}

static bool is_needed(const Desk *desk, IndexList members, guint object) {
  for (guint i = 0; i < desk->posts.len; i += desk->post_width) {
    const gint32 *post = desk->posts.items + i;
    if (post[POST_SENDER] == (gint32)object || post[POST_RECEIVER] == (gint32)object ||
        is_argument(desk, post + POST_FIELDS, object))
      return true;
  }
  FOR_EACH (guint holder, members) {
    if (holder != object && refers_to(desk, holder, object))
      return true;
  }
  return has_part_in_call(desk, object);
}

static void free_room(Desk *desk, const ObjectLayout *layout) {
  desk->state[layout->mentions] = ROOM_FREE;
  desk_empty_queue(desk, layout->object->index);
  FOR_EACH (const AttributeLayout *attribute, layout->attributes) {
    FOR_EACH (const Expr *element, attribute->elements) {
      if (element->kind == EXPR_VARIABLE && !attribute->attribute->is_static)
        desk->state[element->index] = desk->system->variables.items[element->index].initial;
    }
  }
}

void created_free_room(Desk *desk, IndexList members) {
  FOR_EACH (guint object, members) {
    const ObjectLayout *layout = layout_of(desk, object);
    if (created_name(desk, object) != ROOM_FREE && desk->state[layout->life] == LIFE_NONE &&
        !is_needed(desk, members, object))
      free_room(desk, layout);
  }
}
