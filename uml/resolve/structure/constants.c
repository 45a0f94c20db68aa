#include "uml/resolve/structure/constants.h"

#include "uml/faults.h"
#include "uml/resolve/actions/constants.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/range.h"

#include <string.h>

static void list_constants(const Resolver *resolver, Declarations *declarations) {
  UmlModel *model = resolver->model;
  guint kept = 0;
  FOR_EACH (UmlConstant *constant, model->constants) {
    const UmlConstant *first = names_find(declarations->constants, NULL, constant->name);
    if (!*constant->value.text)
      diagnose_error(resolver->diagnostics, constant->value.place, "the constant '%s' has no value",
                     constant->name);
    else if (first && !g_str_equal(first->value.text, constant->value.text))
      diagnose_error(resolver->diagnostics, constant->value.place,
                     "the constant '%s' is '%s' here, but '%s' in %s, line %u", constant->name,
                     constant->value.text, first->value.text, shown(first->value.place.file),
                     first->value.place.line);
    if (first)
      continue;
    names_add(declarations->constants, NULL, constant->name, constant);
    model->constants.items[kept++] = constant;
  }
  model->constants.len = kept;
}

static void refuse_name(const Resolver *resolver, const Members *members,
                        const Declarations *declarations, const char *name) {
  if (names_all(members->constants, NULL, name)->len > 1) {
    diagnose_error(resolver->diagnostics, (Place){0},
                   "-D %s: several classes have that constant; write it as CLASS.%s", name, name);
    return;
  }
  Diagnostic *error = diagnose_error(resolver->diagnostics, (Place){0},
                                     "-D %s: the model has no constant of that name", name);
  StringList known = {0};
  FOR_EACH (const UmlConstant *constant, resolver->model->constants)
    LIST_PUSH(resolver->scratch, known, constant->name);
  if (known.len > 0)
    add_hint(resolver, error, "it declares %s",
             string_list_enumerate(resolver->scratch, known, "and"));
  else
    add_hint(resolver, error, "declare it in a note or legend, as in {const N = 3}");
  const char *meant = names_suggest(declarations->constants, NULL, name);
  add_suggestion(resolver, error, meant ? meant : names_suggest(members->constants, NULL, name));
}

/* `N` or `Class.N`, if that is a constant with one value. */
static UmlAttribute *find_constant_attribute(const Resolver *resolver, const Members *members,
                                             const Declarations *declarations, const char *name) {
  const char *dot = strrchr(name, '.');
  const UmlClass *class =
      dot ? names_find(declarations->classes, NULL,
                       arena_strndup(resolver->scratch, name, (gsize)(dot - name)))
          : NULL;
  UmlAttribute *attribute = dot ? names_find(members->attributes, class, dot + 1)
                                : names_only(members->constants, NULL, name);
  return attribute && attribute->is_constant && attribute->initial.len == 1 ? attribute : NULL;
}

DefinitionList define_constants(const Resolver *resolver, const char *const *texts,
                                const Members *members, Declarations *declarations) {
  list_constants(resolver, declarations);
  DefinitionList definitions = {0};
  for (const char *const *text = texts; text && *text; text++) {
    const char *sign = strchr(*text, '=');
    const char *name = sign ? tidy_name(resolver->scratch, arena_strndup(resolver->scratch, *text,
                                                                         (gsize)(sign - *text)))
                            : NULL;
    const char *value = name ? tidy_name(resolver->arena, sign + 1) : NULL;
    if (!value) {
      diagnose_error(resolver->diagnostics, (Place){0}, "-D takes NAME=VALUE, not '%s'", *text);
      continue;
    }
    UmlConstant *constant = names_find(declarations->constants, NULL, name);
    UmlAttribute *attribute =
        constant ? NULL : find_constant_attribute(resolver, members, declarations, name);
    if (!constant && !attribute) {
      refuse_name(resolver, members, declarations, name);
      continue;
    }
    UmlExpression *expression = constant ? &constant->value : &attribute->initial.items[0];
    if (*expression->text == '"' && *value != '"') /* the shell has taken the quotes */
      value = arena_printf(resolver->arena, "\"%s\"", value);
    LIST_PUSH(resolver->scratch, definitions,
              ((Definition){name, expression->text, value, attribute ? attribute->owner : NULL,
                            expression}));
    expression->text = value;
    expression->place.column = 0;
  }
  return definitions;
}

static bool has_no_value(void *context, const char *name, Quantity *value) {
  (void)context;
  (void)name;
  (void)value;
  return false;
}

/* Such as "an integer"; NULL if that cannot be told. */
static const char *describe_value(const Resolver *resolver, const Symbols *symbols, UmlClass *class,
                                  const char *text) {
  if (*text == '"')
    return "a string";
  TypeChecker checker = {.resolver = resolver,
                         .symbols = symbols,
                         .mode = CHECK_CONSTANT,
                         .text = text,
                         .subject = "-D",
                         .class = class};
  const ActionExpr *value = check_constant(&checker, (UmlType){0});
  Range range;
  if (value)
    return describe_type(resolver, value->type);
  return parse_range(text, has_no_value, NULL, &range) && range.min.units ? "a duration" : NULL;
}

void check_definitions(const Resolver *resolver, const Symbols *symbols,
                       const DefinitionList *definitions) {
  FOR_EACH (const Definition definition, *definitions) {
    const bool may_name_object =
        strpbrk(definition.after, "([.") || g_str_equal(definition.before, "null");
    if (definition.expression->text == definition.before ||
        (may_name_object && !resolver->model->environment))
      continue;
    const char *wanted = describe_value(resolver, symbols, definition.class, definition.before);
    const char *given = describe_value(resolver, symbols, definition.class, definition.after);
    if (!wanted || g_strcmp0(wanted, given) == 0)
      continue;
    diagnose_error(resolver->diagnostics, (Place){0},
                   "-D %s=%s: the constant is %s, such as %s, but '%s' is %s", definition.name,
                   definition.after, wanted, definition.before, definition.after,
                   given ? given : "none");
    definition.expression->text = definition.before;
  }
}

/* A limit of 0 leaves nothing to lose. */
static void limit_losses(const Resolver *resolver, const Symbols *symbols, GHashTable *seen,
                         UmlFaults *faults) {
  if (!faults || !faults->limit || !g_hash_table_add(seen, faults))
    return;
  TypeChecker checker = {.resolver = resolver,
                         .symbols = symbols,
                         .mode = CHECK_CONSTANT,
                         .text = faults->limit,
                         .subject = "'lossy'"};
  gint32 most = 0;
  if (!evaluate_constant(&checker, integer_type, &most) || most < 0 || most > UML_MOST_LOST)
    diagnose_error(resolver->diagnostics, faults->place,
                   "'lossy' takes a number up to %d, or such a constant, not '%s'", UML_MOST_LOST,
                   faults->limit);
  faults->is_lossy = most > 0;
  faults->most_lost = (guint)MAX(most, 0);
}

void resolve_loss_limits(const Resolver *resolver, const Symbols *symbols) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  limit_losses(resolver, symbols, seen, resolver->model->network);
  FOR_EACH (const UmlWire wire, resolver->model->wires)
    limit_losses(resolver, symbols, seen, wire.faults);
}
