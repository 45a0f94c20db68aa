/* Lists an unresolved model. Texts stand in <>, so that their ends show, with $ for a line end. */
#include "tests/text/listing.h"

static void start_line(GString *out, guint depth, const char *word, const char *name) {
  g_string_append_printf(out, "%s%*s%s%s%s", out->len > 0 ? "\n" : "", (int)depth * 2, "", word,
                         name ? " " : "", name ? name : "");
}

static void add(GString *out, const char *key, const char *text) {
  if (!text)
    return;
  g_autoptr(GRegex) blanks = g_regex_new(" +", 0, 0, NULL);
  g_autofree char *squeezed = g_regex_replace_literal(blanks, text, -1, 0, " ", 0, NULL);
  g_string_append_printf(out, " %s<%s>", key, g_strdelimit(squeezed, "\n", '$'));
}

static void flag(GString *out, const char *word, bool is_set) {
  if (is_set)
    g_string_append_printf(out, " %s", word);
}

static void list_attribute(GString *out, guint depth, const UmlAttribute *attribute) {
  start_line(out, depth, attribute->owner ? "attribute" : "parameter", attribute->name);
  add(out, "type", attribute->type.name);
  add(out, "length", attribute->length_text.text);
  if (attribute->length > 0)
    g_string_append_printf(out, " length<%u>", attribute->length);
  FOR_EACH (UmlExpression value, attribute->initial)
    add(out, "=", value.text);
  flag(out, "static", attribute->is_static);
  flag(out, "constant", attribute->is_constant);
  flag(out, "part", attribute->is_part);
  flag(out, "port", attribute->is_port);
}

static void list_link(GString *out, guint depth, UmlLink link) {
  start_line(out, depth, "link", NULL);
  for (guint side = 0; side < 2; side++) {
    add(out, "object", link.ends[side].name);
    add(out, "part", link.ends[side].part ? link.ends[side].part->name : NULL);
    add(out, "port", link.ends[side].port ? link.ends[side].port->name : NULL);
    add(out, "role", link.ends[side].role);
  }
}

static void list_classifiers(GString *out, const UmlModel *model) {
  FOR_EACH (const UmlEnumeration *enumeration, model->enumerations) {
    start_line(out, 0, "enum", enumeration->name);
    FOR_EACH (const char *literal, enumeration->literals)
      add(out, "", literal);
  }
  FOR_EACH (const UmlSignal *signal, model->signals) {
    start_line(out, 0, signal->is_operation ? "operation" : "signal", signal->name);
    add(out, "result", signal->result.name);
    add(out, "method", signal->method.text);
    FOR_EACH (const UmlSignal *general, signal->generals)
      add(out, "extends", general->name);
    FOR_EACH (const UmlAttribute *parameter, signal->parameters)
      list_attribute(out, 1, parameter);
  }
  FOR_EACH (const UmlClass *class, model->classes) {
    start_line(out, 0, "class", class->name);
    flag(out, "abstract", class->is_abstract);
    FOR_EACH (const UmlClass *general, class->generals)
      add(out, "extends", general->name);
    FOR_EACH (const UmlSignal *feature, class->features)
      add(out, "takes", feature->name);
    FOR_EACH (const UmlAttribute *attribute, class->attributes)
      list_attribute(out, 1, attribute);
    FOR_EACH (UmlLink connector, class->connectors)
      list_link(out, 1, connector);
  }
}

static void list_objects(GString *out, const UmlModel *model) {
  FOR_EACH (const UmlObject *object, model->objects) {
    start_line(out, 0, "object", object->name);
    add(out, "type", object->type.name);
    flag(out, "role", object->is_role);
    FOR_EACH (UmlSlot slot, object->slots) {
      start_line(out, 1, "slot", slot.name);
      FOR_EACH (const UmlObject *value, slot.objects)
        add(out, "object", value->name);
      FOR_EACH (UmlExpression value, slot.values)
        add(out, "=", value.text);
    }
  }
  FOR_EACH (UmlLink link, model->links)
    list_link(out, 0, link);
}

static const char *const vertex_kinds[] = {"state",    "final",      "initial",   "choice",
                                           "junction", "fork",       "join",      "history",
                                           "history*", "entryPoint", "exitPoint", "terminate"};

static void list_triggers(GString *out, const char *key, UmlTriggerList triggers) {
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    add(out, key, trigger->message.name);
    add(out, "via", trigger->port ? trigger->port->name : NULL);
    flag(out, "any", trigger->kind == UML_TRIGGER_ANY);
    flag(out, "time", trigger->kind == UML_TRIGGER_TIME);
    flag(out, "change", trigger->kind == UML_TRIGGER_CHANGE);
    add(out, "", trigger->expression.text);
  }
}

static void list_vertices(GString *out, guint depth, UmlVertexList vertices,
                          UmlRegionList regions) {
  FOR_EACH (const UmlVertex *vertex, vertices) {
    start_line(out, depth, vertex_kinds[vertex->kind], vertex->name);
    add(out, "alias", vertex->alias);
    add(out, "entry", vertex->entry.text);
    add(out, "exit", vertex->exit.text);
    add(out, "do", vertex->activity.text);
    list_triggers(out, "defer", vertex->deferred);
    add(out, "submachine", vertex->submachine ? vertex->submachine->name : NULL);
    flag(out, "reference", vertex->refers_to != NULL);
    flag(out, "end", vertex->is_end);
    list_vertices(out, depth + 1, vertex->points, vertex->regions);
  }
  FOR_EACH (const UmlRegion *region, regions) {
    start_line(out, depth, "region", region->name);
    list_vertices(out, depth + 1, region->vertices, (UmlRegionList){0});
  }
}

static const char *vertex_name(const UmlVertex *vertex) {
  return vertex->name ? vertex->name : vertex_kinds[vertex->kind];
}

static void list_machine(GString *out, const UmlMachine *machine) {
  start_line(out, 0, "machine", machine->name);
  add(out, "of", machine->owner ? machine->owner->name : NULL);
  list_vertices(out, 1, machine->points, machine->regions);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    start_line(out, 1, vertex_name(transition->source), "->");
    g_string_append_printf(out, " %s", vertex_name(transition->target));
    flag(out, "internal", transition->kind == UML_INTERNAL);
    flag(out, "local", transition->kind == UML_LOCAL);
    list_triggers(out, "on", transition->triggers);
    add(out, "if", transition->guard.text);
    add(out, "do", transition->effect.text);
  }
}

static void list_operand(GString *out, guint depth, const UmlInteraction *interaction,
                         const UmlOperand *operand) {
  static const char *const kinds[] = {"send",     "receive", "destroy", "invariant", "ref",
                                      "seq",      "strict",  "par",     "alt",       "opt",
                                      "loop",     "sloop",   "break",   "critical",  "ignore",
                                      "consider", "not",     "neg",     "assert"};
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    start_line(out, depth, kinds[fragment->kind], fragment->refers_to_name);
    for (guint i = 0; i < interaction->messages.len; i++) {
      if (interaction->messages.items[i] == fragment->message)
        g_string_append_printf(out, " %u", i + 1);
    }
    if (fragment->kind == UML_LOOP || fragment->kind == UML_SLOOP)
      g_string_append_printf(out, " %d..%d", (int)fragment->min, (int)fragment->max);
    FOR_EACH (const UmlLifeline *lifeline, fragment->covered)
      add(out, "on", lifeline->name);
    FOR_EACH (UmlSignalRef signal, fragment->signals)
      add(out, "signal", signal.name);
    add(out, "", fragment->condition.text);
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      start_line(out, depth + 1, "operand", NULL);
      add(out, "if", inner->guard.text);
      list_operand(out, depth + 2, interaction, inner);
    }
  }
}

static void list_look_alikes(GString *out, guint depth, UmlLookAlikeList look_alikes) {
  FOR_EACH (UmlLookAlike text, look_alikes) {
    start_line(out, depth, "look-alike", NULL);
    g_string_append_printf(out, " %u:%u: %s", text.place.line, text.place.column, text.message);
  }
}

static void list_diagnostics(GString *out, guint depth, DiagnosticList diagnostics) {
  FOR_EACH (const Diagnostic *diagnostic, diagnostics) {
    g_autofree char *file = g_path_get_basename(diagnostic->place.file);
    start_line(out, depth, diagnostic->severity == SEVERITY_ERROR ? "error" : "warning", file);
    g_string_append_printf(out, ":%u: %s", diagnostic->place.line, diagnostic->message);
  }
}

static void list_interaction(GString *out, const UmlInteraction *interaction) {
  start_line(out, 0, "scenario", interaction->name);
  flag(out, "forbidden", interaction->is_forbidden);
  flag(out, "anywhere", interaction->start == UML_ANYWHERE);
  flag(out, "from-start", interaction->start == UML_FROM_START);
  flag(out, "partial", interaction->is_partial);
  list_look_alikes(out, 1, interaction->look_alikes);
  list_diagnostics(out, 1, interaction->problems);
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
    start_line(out, 1, "lifeline", lifeline->name);
    add(out, "type", lifeline->type.name);
  }
  for (guint i = 0; i < interaction->messages.len; i++) {
    const UmlMessage *message = interaction->messages.items[i];
    start_line(out, 1, message->is_reply ? "reply" : "message", NULL);
    g_string_append_printf(out, " %u", i + 1);
    add(out, "", message->signature.name);
    FOR_EACH (UmlExpression argument, message->arguments)
      add(out, "=", argument.text);
    add(out, "from", message->sender ? message->sender->name : NULL);
    add(out, "to", message->receiver ? message->receiver->name : NULL);
  }
  list_operand(out, 1, interaction, &interaction->body);
  FOR_EACH (UmlOrdering ordering, interaction->orderings) {
    start_line(out, 1, "order", NULL);
    g_string_append_printf(out, " line %u < line %u", ordering.before->place.line,
                           ordering.after->place.line);
  }
}

char *list_model(const UmlModel *model, const Diagnostics *diagnostics) {
  GString *out = g_string_new(NULL);
  list_classifiers(out, model);
  list_objects(out, model);
  FOR_EACH (const UmlMachine *machine, model->machines)
    list_machine(out, machine);
  FOR_EACH (const UmlInteraction *interaction, model->interactions)
    list_interaction(out, interaction);
  FOR_EACH (const UmlProperty *property, model->properties) {
    start_line(out, 0, property->kind == UML_PROPERTY_LTL ? "ltl" : "property", property->name);
    add(out, "of", property->context ? property->context->name : NULL);
    add(out, "", property->formula.text);
  }
  list_look_alikes(out, 0, model->look_alikes);
  list_diagnostics(out, 0, diagnostics->all);
  g_string_append_c(out, '\n');
  return g_string_free(out, FALSE);
}
