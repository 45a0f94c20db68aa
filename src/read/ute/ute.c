/* Reads UTE: the model, its classes and its collaboration. */
#include "src/read/text.h"
#include "src/read/ute/parser.h"

#include <string.h>

bool ute_recognizes(const char *text) {
  const char *keyword = ute_skip_space(text);
  if (!g_str_has_prefix(keyword, "model"))
    return false;
  const char *name = ute_skip_space(keyword + strlen("model"));
  return name > keyword + strlen("model") &&
         *ute_skip_space(name + strcspn(name, " \t\n{/#")) == '{';
}

/* Where time counts, Hugo/RT delays each message by up to `most`, and keeps each sender's order. */
static void set_max_delay(UmlModel *model, const char *most, Place place) {
  model->network = ARENA_NEW(model->arena, UmlFaults);
  *model->network =
      (UmlFaults){.place = place, .is_delayed = !g_str_equal(most, "0"), .is_only_timed = true};
  model->network->delay =
      model->network->is_delayed ? arena_printf(model->arena, "0..%s", most) : NULL;
}

/* Properties ::= "properties" "{" {Name "=" value ";"} "}" */
static void read_properties(UteParser *parser, Place place) {
  const guint depth = ute_peek(parser, 0)->depth + 1;
  bool has_others = false;
  for (guint i = 1; ute_peek(parser, i)->depth >= depth; i++) {
    if (!ute_sees(parser, i + 1, "="))
      continue;
    if (ute_sees(parser, i, "maxDelay") || ute_sees(parser, i, "networkDelay"))
      set_max_delay(parser->model, ute_peek(parser, i + 2)->text, place);
    else
      has_others = true;
  }
  if (ute_skip_block(parser) && has_others)
    diagnose_warning(parser->diagnostics, place, "these settings of Hugo/RT are not used")->hint =
        "only maxDelay is; --queue-size sets the size of the queues";
}

static bool has_time_event(const UmlMachine *machine) {
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      if (trigger->kind == UML_TRIGGER_TIME)
        return true;
    }
  }
  return false;
}

/* ---- Classes ---- */

/* Name ":" Type */
static void parse_typed_name(UteParser *parser, UmlAttribute *attribute) {
  attribute->place = ute_place(parser);
  attribute->name = ute_expect_name(parser, "a name");
  ute_expect(parser, ":");
  attribute->type.name = ute_expect_name(parser, "a type");
  if (strcmp(attribute->type.name, "clock") == 0)
    diagnose_assumption(parser->diagnostics, attribute->place,
                        "clock '%s' is not handled: time is not measured", attribute->name);
}

/* ["static"] ("const" | "attr") Name ":" Type ["[" Expr "]"] ["=" Init] ";" */
static void parse_attribute(UteParser *parser, UmlClass *class) {
  bool is_static = ute_accept(parser, "static");
  bool is_constant = ute_accept(parser, "const");
  if (!is_constant && !ute_accept(parser, "attr")) {
    ute_fail(parser, "'attr', 'const', 'operation' or 'reception'");
    return;
  }
  UmlAttribute *attribute = uml_add_attribute(parser->model, class, NULL, ute_place(parser));
  attribute->is_static = is_static;
  attribute->is_constant = is_constant;
  parse_typed_name(parser, attribute);
  const UmlAttribute *first = names_find(parser->attributes, class, attribute->name);
  if (first && !parser->failed)
    diagnose_assumption(parser->diagnostics, attribute->place,
                        "'%s' was declared in line %u already, and that holds", attribute->name,
                        first->place.line);
  names_add(parser->attributes, class, attribute->name, attribute);
  if (ute_accept(parser, "[")) {
    attribute->length_text = ute_expression(parser, "]");
    ute_expect(parser, "]");
  }
  if (ute_accept(parser, "="))
    attribute->initial = ute_values(parser);
  ute_expect(parser, ";");
}

/* Receptions of several classes are of one signal if they are declared alike. */
static UmlSignal *signal_like(const UteParser *parser, const UmlSignal *reception) {
  FOR_EACH (UmlSignal *signal, *names_all(parser->names, NULL, reception->name)) {
    bool is_like = !signal->is_operation && signal->parameters.len == reception->parameters.len;
    for (guint i = 0; is_like && i < signal->parameters.len; i++) {
      const UmlAttribute *a = signal->parameters.items[i];
      const UmlAttribute *b = reception->parameters.items[i];
      is_like = g_strcmp0(a->name, b->name) == 0 && g_strcmp0(a->type.name, b->type.name) == 0;
    }
    if (is_like)
      return signal;
  }
  return NULL;
}

/* ("operation" | "reception") Name "(" [Name ":" Type {"," Name ":" Type}] ")" ";" */
static void parse_feature(UteParser *parser, UmlClass *class, bool is_operation) {
  Place place = ute_place(parser);
  UmlSignal *feature = uml_add_signal(parser->model, ute_expect_name(parser, "a name"), place);
  feature->is_operation = is_operation;
  feature->owner = is_operation ? class : NULL;
  ute_expect(parser, "(");
  if (!ute_accept(parser, ")")) {
    do
      parse_typed_name(parser, uml_add_parameter(parser->model, feature, NULL, place));
    while (ute_accept(parser, ","));
    ute_expect(parser, ")");
  }
  ute_expect(parser, ";");
  UmlSignal *known = is_operation ? NULL : signal_like(parser, feature);
  if (known) {
    parser->model->signals.len--;
    feature = known;
  } else {
    names_add(parser->names, NULL, feature->name, feature);
  }
  LIST_PUSH(parser->arena, class->features, feature);
  names_add(parser->names, class, feature->name, feature);
}

UmlSignalRef ute_feature(const UteParser *parser, const UmlClass *class, const char *name,
                         Place place) {
  const ElementList *features = names_all(parser->names, class, name);
  return (UmlSignalRef){name, class && features->len > 0 ? LIST_LAST(*features) : NULL, place};
}

static void parse_signature(UteParser *parser, UmlClass *class) {
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    bool is_operation = ute_accept(parser, "operation");
    if (is_operation || ute_accept(parser, "reception"))
      parse_feature(parser, class, is_operation);
    else
      parse_attribute(parser, class);
  }
}

/* Class ::= "class" Name "{" [Signature] [Behaviour] "}" */
static void parse_class(UteParser *parser) {
  Place place = ute_place(parser);
  UmlClass *class =
      uml_add_class(parser->model, ute_expect_name(parser, "the class's name"), place);
  if (!g_hash_table_insert(parser->classes, (gpointer) class->name, class) && !parser->failed)
    diagnose_error(parser->diagnostics, place, "class '%s' is declared twice", class->name);
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    if (ute_accept(parser, "signature"))
      parse_signature(parser, class);
    else if (ute_accept(parser, "behaviour") || ute_accept(parser, "behavior"))
      ute_parse_behaviour(parser, class);
    else
      ute_fail(parser, "'signature' or 'behaviour'");
  }
}

/* ---- Collaborations ---- */

/* Object ::= "object" Name ":" Class "{" {Name "=" Init ";"} "}" */
static UmlObject parse_object(UteParser *parser) {
  UmlObject object = {.place = ute_place(parser)};
  object.name = ute_expect_name(parser, "the object's name");
  ute_expect(parser, ":");
  object.type.name = ute_expect_name(parser, "a class");
  object.type.referent = g_hash_table_lookup(parser->classes, object.type.name);
  if (!object.type.referent && !parser->failed)
    diagnose_error(parser->diagnostics, object.place, "object '%s': there is no class '%s'",
                   object.name, object.type.name);
  UteBlock block = ute_accept(parser, ";") ? (UteBlock){0} : ute_open(parser);
  while (ute_has_item(parser, &block)) {
    UmlSlot slot = {.place = ute_place(parser)};
    slot.name = ute_expect_name(parser, "an attribute's name");
    ute_expect(parser, "=");
    slot.values = ute_values(parser);
    if (ute_expect(parser, ";"))
      LIST_PUSH(parser->arena, object.slots, slot);
  }
  return object;
}

static void add_object(UteParser *parser, UmlObject parsed) {
  UmlObject *object = uml_add_object(parser->model, parsed.name, parsed.place);
  object->type = parsed.type;
  object->slots = parsed.slots;
  if (!g_hash_table_insert(parser->objects, (gpointer)object->name, object) && *object->name)
    diagnose_error(parser->diagnostics, object->place, "object '%s' is declared twice",
                   object->name);
}

/* Assertion ::= "assertion" Name "{" Constr ";" "}" */
static void parse_assertion(UteParser *parser) {
  UmlProperty *property = ARENA_NEW(parser->arena, UmlProperty);
  property->name = ute_expect_name(parser, "the assertion's name");
  property->is_meant = true;
  ute_expect(parser, "{");
  property->formula = ute_formula(parser);
  ute_accept(parser, ";");
  if (!ute_expect(parser, "}"))
    return;
  LIST_PUSH(parser->arena, parser->model->properties, property);
}

static void skip_test_case(UteParser *parser, Place place) {
  ute_expect(parser, "case");
  const char *name = ute_expect_name(parser, "the test case's name");
  if (ute_skip_block(parser))
    diagnose_warning(parser->diagnostics, place, "test case '%s' is not handled, and is skipped",
                     name);
}

/* The tokens of the objects in the collaboration whose '{' is next. */
static char *spell_objects(const UteParser *parser) {
  GString *text = g_string_new(NULL);
  guint depth = ute_peek(parser, 0)->depth + 1;
  bool in_object = false;
  for (guint i = 1; ute_peek(parser, i)->depth >= depth; i++) {
    const UteToken *token = ute_peek(parser, i);
    in_object |= token->depth == depth && ute_sees(parser, i, "object");
    if (in_object)
      g_string_append_printf(text, "%s ", token->text);
    in_object &= token->depth > depth || !strchr(";}", token->text[0]);
  }
  return g_string_free(text, FALSE);
}

/* A model has one set of objects, `*objects`: that of its first collaboration. */
static void parse_collaboration(UteParser *parser, char **objects) {
  Place place = ute_place(parser);
  const char *name = ute_expect_name(parser, "the collaboration's name");
  g_autofree char *own_objects = spell_objects(parser);
  bool is_first = !*objects;
  if (is_first) {
    *objects = g_steal_pointer(&own_objects);
  } else if (strcmp(*objects, own_objects) != 0) {
    if (ute_skip_block(parser))
      diagnose_warning(parser->diagnostics, place,
                       "collaboration '%s' is skipped: it has other objects than the first", name)
          ->hint = "give it a file of its own";
    return;
  }
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    place = ute_place(parser);
    if (ute_accept(parser, "object")) {
      UmlObject object = parse_object(parser);
      if (is_first)
        add_object(parser, object);
    } else if (ute_accept(parser, "interaction")) {
      ute_parse_interaction(parser);
    } else if (ute_accept(parser, "assertion")) {
      parse_assertion(parser);
    } else if (ute_accept(parser, "test")) {
      skip_test_case(parser, place);
    } else if (ute_accept(parser, "properties")) {
      read_properties(parser, place);
    } else {
      ute_fail(parser, "'object', 'interaction', 'assertion' or 'test case'");
    }
  }
}

/* Model ::= "model" Name "{" [Properties] {Class} {Collaboration} "}" */
void ute_read(UmlModel *model, const char *path, const char *text, Diagnostics *diagnostics) {
  g_autoptr(GHashTable) classes = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) objects = g_hash_table_new(g_str_hash, g_str_equal);
  g_autofree char *first_objects = NULL;
  UteParser parser = {.model = model,
                      .arena = model->arena,
                      .diagnostics = diagnostics,
                      .classes = classes,
                      .objects = objects,
                      .names = names_new(model->arena),
                      .attributes = names_new(model->arena)};
  FOR_EACH (UmlSignal *signal, model->signals)
    names_add(parser.names, NULL, signal->name, signal);
  if (!ute_tokenize(&parser, path, text))
    return;
  const guint first_machine = model->machines.len;
  const Place start = ute_place(&parser);
  ute_expect(&parser, "model");
  ute_expect_name(&parser, "the model's name");
  UteBlock block = ute_open(&parser);
  while (ute_has_item(&parser, &block)) {
    Place place = ute_place(&parser);
    if (ute_accept(&parser, "class"))
      parse_class(&parser);
    else if (ute_accept(&parser, "collaboration"))
      parse_collaboration(&parser, &first_objects);
    else if (ute_accept(&parser, "properties"))
      read_properties(&parser, place);
    else
      ute_fail(&parser, "'class' or 'collaboration'");
  }
  if (ute_peek(&parser, 0)->kind != TOKEN_END)
    ute_fail(&parser, "the end of the file");
  for (guint i = first_machine; !model->network && i < model->machines.len; i++) {
    if (has_time_event(model->machines.items[i]))
      set_max_delay(model, "10", start);
  }
}
