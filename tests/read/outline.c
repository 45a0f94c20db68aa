#include "tests/read/outline.h"

#include "src/read/read.h"

#define SAY(...) g_string_append_printf(out, __VA_ARGS__)

static const char *shown(const char *name) { return name ? name : "-"; }

static void say_if(GString *out, const char *before, const char *text, const char *after) {
  if (text)
    SAY("%s%s%s", before, text, after);
}

static void say_flag(GString *out, bool flag, const char *word) {
  say_if(out, " ", flag ? word : NULL, "");
}

static void say_signal(GString *out, const UmlSignalRef *signal) {
  SAY(" %s%s", shown(signal->name), signal->signal ? "*" : "");
}

static void say_type(GString *out, const UmlType *type) {
  say_if(out, ": ", type->name, type->referent || type->enumeration ? "*" : "");
}

static void say_values(GString *out, const UmlExpressionList *values) {
  FOR_EACH (const UmlExpression value, *values)
    SAY(" <%s>", value.text);
}

static void say_behavior(GString *out, const char *label, const UmlBehavior *behavior) {
  say_if(out, label, behavior->text, behavior->is_name ? " (name)" : "");
}

static void say_diagnostics(GString *out, const DiagnosticList *all, const char *indent) {
  FOR_EACH (const Diagnostic *diagnostic, *all)
    SAY("%s%u: %s: %s\n", indent, diagnostic->place.line,
        diagnostic->severity == SEVERITY_ERROR ? "error" : "warning", diagnostic->message);
}

/* ---- Structure ---- */

static void say_attributes(GString *out, const UmlAttributeList *attributes) {
  FOR_EACH (const UmlAttribute *attribute, *attributes) {
    SAY("  %s", shown(attribute->name));
    say_type(out, &attribute->type);
    if (attribute->length)
      SAY("[%u]", attribute->length);
    say_if(out, "[", attribute->length_text.text, "]");
    say_values(out, &attribute->initial);
    say_flag(out, attribute->is_static, "static");
    say_flag(out, attribute->is_constant, "constant");
    say_flag(out, attribute->is_part, "part");
    say_flag(out, attribute->is_port, "port");
    SAY("\n");
  }
}

static void say_links(GString *out, const UmlLinkList *links, const char *label) {
  FOR_EACH (const UmlLink link, *links) {
    SAY("%s", label);
    for (int i = 0; i < 2; i++) {
      const UmlLinkEnd *end = &link.ends[i];
      SAY(" %s", shown(end->object ? end->object->name : NULL));
      say_if(out, "/", end->part ? end->part->name : NULL, "");
      say_if(out, ".", end->port ? end->port->name : NULL, "");
      say_if(out, "(", end->role, ")");
    }
    SAY("\n");
  }
}

static void say_classifiers(GString *out, const UmlModel *model) {
  FOR_EACH (const UmlEnumeration *enumeration, model->enumerations) {
    SAY("enumeration %s", shown(enumeration->name));
    FOR_EACH (const char *literal, enumeration->literals)
      SAY(" %s", literal);
    SAY("\n");
  }
  FOR_EACH (const UmlSignal *signal, model->signals) {
    SAY("%s %s", signal->is_operation ? "operation" : "signal", shown(signal->name));
    say_type(out, &signal->result);
    FOR_EACH (const UmlSignal *general, signal->generals)
      SAY(" is %s", general->name);
    say_behavior(out, " / ", &signal->method);
    SAY("\n");
    say_attributes(out, &signal->parameters);
  }
  FOR_EACH (const UmlClass *class, model->classes) {
    SAY("class %s", shown(class->name));
    say_flag(out, class->is_abstract, "abstract");
    FOR_EACH (const UmlClass *general, class->generals)
      SAY(" is %s", general->name);
    FOR_EACH (const UmlSignal *feature, class->features)
      SAY(" %s()", shown(feature->name));
    SAY("\n");
    say_attributes(out, &class->attributes);
    say_links(out, &class->connectors, "  connector");
  }
}

static void say_objects(GString *out, const UmlModel *model) {
  FOR_EACH (const UmlObject *object, model->objects) {
    SAY("%s %s", object->is_role ? "role" : "object", shown(object->name));
    say_type(out, &object->type);
    FOR_EACH (const UmlSlot slot, object->slots) {
      SAY(" %s =", shown(slot.name));
      FOR_EACH (const UmlObject *value, slot.objects)
        SAY(" %s*", shown(value->name));
      say_values(out, &slot.values);
    }
    SAY("\n");
  }
  say_links(out, &model->links, "link");
}

/* ---- State machines ---- */

static void say_triggers(GString *out, const UmlTriggerList *triggers, const char *label) {
  static const char *const kinds[] = {"", " any", " time", " change"};
  FOR_EACH (const UmlTrigger *trigger, *triggers) {
    SAY("%s%s", label, kinds[trigger->kind]);
    if (trigger->kind == UML_TRIGGER_MESSAGE)
      say_signal(out, &trigger->message);
    say_if(out, " <", trigger->expression.text, ">");
    say_if(out, " from ", trigger->port ? trigger->port->name : NULL, "");
  }
}

static void say_contents(GString *out, const UmlVertexList *points, const UmlRegionList *regions,
                         int indent);

static void say_vertex(GString *out, const UmlVertex *vertex, int indent) {
  static const char *const kinds[] = {"state",    "final", "initial", "choice",
                                      "junction", "fork",  "join",    "history",
                                      "deep",     "entry", "exit",    "terminate"};
  SAY("%*s%s %s", indent, "", kinds[vertex->kind], shown(vertex->name));
  say_flag(out, vertex->is_end, "end");
  say_if(out, " : ", vertex->submachine ? shown(vertex->submachine->name) : NULL, "");
  say_if(out, " is ", vertex->refers_to ? vertex->refers_to->name : NULL, "");
  say_behavior(out, " entry/ ", &vertex->entry);
  say_behavior(out, " exit/ ", &vertex->exit);
  say_behavior(out, " do/ ", &vertex->activity);
  say_triggers(out, &vertex->deferred, " defer");
  SAY("\n");
  say_contents(out, &vertex->points, &vertex->regions, indent + 2);
}

static void say_contents(GString *out, const UmlVertexList *points, const UmlRegionList *regions,
                         int indent) {
  FOR_EACH (const UmlVertex *point, *points)
    say_vertex(out, point, indent);
  FOR_EACH (const UmlRegion *region, *regions) {
    SAY("%*sregion\n", indent, "");
    FOR_EACH (const UmlVertex *vertex, region->vertices)
      say_vertex(out, vertex, indent + 2);
  }
}

static void say_machine(GString *out, const UmlMachine *machine) {
  static const char *const arrows[] = {"->", "internal", "local"};
  SAY("machine %s", shown(machine->name));
  say_if(out, " of ", machine->owner ? machine->owner->name : NULL, "");
  say_flag(out, machine->is_classifier_behavior, "main");
  SAY("\n");
  say_contents(out, &machine->points, &machine->regions, 2);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    SAY("  %s %s %s", shown(transition->source->name), arrows[transition->kind],
        shown(transition->target->name));
    say_if(out, " '", transition->name, "'");
    say_triggers(out, &transition->triggers, " on");
    say_if(out, " [", transition->guard.text, "]");
    say_behavior(out, " / ", &transition->effect);
    SAY("\n");
  }
}

/* ---- Interactions ---- */

static void say_fragments(GString *out, const UmlOperand *operand, int indent) {
  static const char *const kinds[] = {"send",     "receive", "destroy", "invariant", "ref",
                                      "seq",      "strict",  "par",     "alt",       "opt",
                                      "loop",     "sloop",   "break",   "critical",  "ignore",
                                      "consider", "not",     "neg",     "assert"};
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    SAY("%*s%s", indent, "", kinds[fragment->kind]);
    FOR_EACH (const UmlLifeline *lifeline, fragment->covered)
      SAY(" @%s", shown(lifeline->name));
    if (fragment->message)
      say_signal(out, &fragment->message->signature);
    if (fragment->kind == UML_LOOP || fragment->kind == UML_SLOOP)
      SAY(" %d..%d", (int)fragment->min, (int)fragment->max);
    say_if(out, " {", fragment->condition.text, "}");
    say_if(out, " ", fragment->refers_to_name, fragment->refers_to ? "*" : "");
    FOR_EACH (const UmlSignalRef signal, fragment->signals)
      say_signal(out, &signal);
    SAY("\n");
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      SAY("%*s--", indent, "");
      say_if(out, " [", inner->guard.text, "]");
      SAY("\n");
      say_fragments(out, inner, indent + 2);
    }
  }
}

static void say_interaction(GString *out, const UmlInteraction *interaction) {
  SAY("interaction %s", shown(interaction->name));
  say_flag(out, interaction->is_forbidden, "forbidden");
  SAY("\n");
  say_diagnostics(out, &interaction->problems, "  ");
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
    SAY("  lifeline %s", shown(lifeline->name));
    say_type(out, &lifeline->type);
    SAY("\n");
  }
  FOR_EACH (const UmlMessage *message, interaction->messages) {
    SAY("  %s %s %s:", message->sender ? shown(message->sender->name) : "found",
        message->is_reply ? "-->" : "->",
        message->receiver ? shown(message->receiver->name) : "lost");
    say_signal(out, &message->signature);
    say_values(out, &message->arguments);
    SAY("\n");
  }
  say_fragments(out, &interaction->body, 2);
  FOR_EACH (const UmlOrdering ordering, interaction->orderings)
    SAY("  order line %u before line %u\n", ordering.before->place.line,
        ordering.after->place.line);
}

static char *outline(const UmlModel *model, const Diagnostics *diagnostics) {
  GString *out = g_string_new(NULL);
  say_diagnostics(out, &diagnostics->all, "");
  FOR_EACH (const UmlFile file, model->files)
    SAY("file %s\n", file.format);
  say_classifiers(out, model);
  say_objects(out, model);
  FOR_EACH (const UmlMachine *machine, model->machines)
    say_machine(out, machine);
  FOR_EACH (const UmlInteraction *interaction, model->interactions)
    say_interaction(out, interaction);
  FOR_EACH (const UmlProperty *property, model->properties) {
    SAY("property %s {%s}", shown(property->name), property->formula.text);
    say_if(out, " of ", property->context ? property->context->name : NULL, "");
    say_flag(out, property->kind == UML_PROPERTY_LTL, "LTL");
    SAY("\n");
  }
  return g_string_free(out, FALSE);
}

char *outline_files(const char *const *paths) {
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  read_files(model, paths, diagnostics);
  return outline(model, diagnostics);
}

char *outline_bytes(const void *data, gsize size) {
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  read_bytes(model, "input", bytes, diagnostics);
  return outline(model, diagnostics);
}
