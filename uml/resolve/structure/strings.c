#include "uml/resolve/structure/strings.h"

#include "uml/resolve/symbols/signatures.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/syntax.h"

typedef struct Group {
  struct Group *joined; /* NULL for the one that stands for all */
  bool is_used, is_computed;
} Group;

typedef struct {
  const Resolver *resolver;
  const Signals *signals;
  Names *groups;
  UmlAttributeList strings;
} Survey;

static bool is_string(const UmlAttribute *attribute) {
  static const char *const names[] = {"String", "string", "EString", "std::string", "str", NULL};
  return attribute->type.kind == UML_TYPE_OPAQUE && attribute->type.name &&
         g_strv_contains(names, attribute->type.name) && !attribute->is_many;
}

static void list_strings(Survey *survey, UmlAttributeList attributes) {
  FOR_EACH (UmlAttribute *attribute, attributes) {
    if (!is_string(attribute) || !attribute->name)
      continue;
    LIST_PUSH(survey->resolver->scratch, survey->strings, attribute);
    names_add(survey->groups, NULL, attribute->name, ARENA_NEW(survey->resolver->scratch, Group));
  }
}

/* NULL if no string has the name. */
static Group *group_named(const Survey *survey, const char *name) {
  Group *group = names_find(survey->groups, NULL, name);
  while (group && group->joined)
    group = group->joined;
  return group;
}

static Group *group_of(const Survey *survey, const Syntax *access) {
  if (access->kind == SYNTAX_INDEX)
    access = access->parts.items[0];
  return access->kind == SYNTAX_NAME || access->kind == SYNTAX_MEMBER
             ? group_named(survey, access->name)
             : NULL;
}

static bool is_string_constant(const Survey *survey, const Syntax *syntax) {
  FOR_EACH (const UmlConstant *constant, survey->resolver->model->constants) {
    if (syntax->kind == SYNTAX_NAME && g_str_equal(constant->name, syntax->name))
      return *constant->value.text == '"';
  }
  return syntax->kind == SYNTAX_STRING;
}

/* `value` is put into `group`, which may be NULL, or with `compares` only compared with it. */
static void note_flow(const Survey *survey, Group *group, const Syntax *value, bool compares) {
  while (group && group->joined)
    group = group->joined;
  if (!group)
    return;
  if (value->kind == SYNTAX_OPERATOR && value->op == OP_CONDITIONAL) {
    note_flow(survey, group, value->parts.items[1], compares);
    note_flow(survey, group, value->parts.items[2], compares);
    return;
  }
  Group *other = group_of(survey, value);
  group->is_computed |= !compares && !other && !is_string_constant(survey, value);
  if (other && other != group) {
    other->joined = group;
    group->is_used |= other->is_used;
    group->is_computed |= other->is_computed;
  }
}

static void note_use(const Survey *survey, const Syntax *variable, const Syntax *value,
                     bool compares) {
  Group *group = group_of(survey, variable);
  if (group)
    group->is_used = true;
  note_flow(survey, group, value, compares);
}

/* NULL unless the parameter at this position is a string. */
static Group *parameter_group(const Survey *survey, const UmlSignal *signal, guint position) {
  const UmlAttribute *parameter =
      position < signal->parameters.len ? signal->parameters.items[position] : NULL;
  return parameter && is_string(parameter) ? group_named(survey, parameter->name) : NULL;
}

static void note_call(const Survey *survey, const Syntax *call) {
  const Syntax *callee = call->parts.items[0];
  if (callee->kind == SYNTAX_MEMBER && g_str_equal(callee->name, "equals") &&
      call->parts.len == 2) {
    note_use(survey, callee->parts.items[0], call->parts.items[1], true);
    note_use(survey, call->parts.items[1], callee->parts.items[0], true);
  }
  FOR_EACH (const UmlSignal *signal, *names_all(survey->signals->by_name, NULL, callee->name)) {
    for (guint i = 0; i < signal->parameters.len; i++) {
      /* One that is left out is no string. */
      const Syntax *argument = i + 1 < call->parts.len ? call->parts.items[i + 1] : call;
      note_flow(survey,
                argument->label ? group_named(survey, argument->label)
                                : parameter_group(survey, signal, i),
                argument, false);
    }
  }
}

/* A statement that is not in the language may set any string that it names. */
static void note_foreign(const Survey *survey, const char *text, const Syntax *foreign) {
  Arena *scratch = survey->resolver->scratch;
  g_autoptr(GArray) tokens =
      lex(scratch, arena_strndup(scratch, text + foreign->start, foreign->end - foreign->start));
  for (guint i = 0; i < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    note_flow(survey, token->kind == TOKEN_WORD ? group_named(survey, token->text) : NULL, foreign,
              false);
  }
}

/* `<->` and `+=` share their operands, so `seen` keeps the walk linear. */
static void note_syntax(const Survey *survey, const char *text, const Syntax *syntax,
                        GHashTable *seen) {
  const Syntax *const *parts = syntax->parts.items;
  if (!g_hash_table_add(seen, (void *)syntax))
    return;
  if (syntax->kind == SYNTAX_ASSIGN) {
    note_use(survey, parts[0], parts[1], false);
  } else if (syntax->kind == SYNTAX_OPERATOR && (syntax->op == OP_EQ || syntax->op == OP_NE)) {
    note_use(survey, parts[0], parts[1], true);
    note_use(survey, parts[1], parts[0], true);
  } else if (syntax->kind == SYNTAX_CALL) {
    note_call(survey, syntax);
  } else if (syntax->kind == SYNTAX_FOREIGN && text) {
    note_foreign(survey, text, syntax);
  }
  FOR_EACH (const Syntax *part, syntax->parts)
    note_syntax(survey, text, part, seen);
}

static void note_text(const Survey *survey, const char *text, bool is_behavior) {
  if (!text)
    return;
  g_autoptr(Arena) arena = arena_new();
  note_syntax(survey, is_behavior ? text : NULL,
              (is_behavior ? parse_statements : parse_formula)(arena, text), arena_table(arena));
}

/* `sig(x)` in a trigger sets `x`; `sig("a")` there or in a scenario compares. */
static void note_signature(const Survey *survey, Signature signature) {
  FOR_EACH (const UmlSignal *signal, *names_all(survey->signals->by_name, NULL, signature.name)) {
    for (guint i = 0; i < signature.arguments.len; i++) {
      const Syntax *argument =
          parse_expression(survey->resolver->scratch, signature.arguments.items[i]);
      Group *group = parameter_group(survey, signal, i);
      if (group && argument->kind == SYNTAX_STRING)
        group->is_used = true;
      note_flow(survey, group, argument, true);
    }
  }
}

static void note_regions(const Survey *survey, UmlRegionList regions, guint depth) {
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      note_text(survey, vertex->entry.text, true);
      note_text(survey, vertex->exit.text, true);
      note_text(survey, vertex->activity.text, true);
      if (depth < RESOLVER_MAX_NESTING)
        note_regions(survey, vertex->regions, depth + 1);
    }
  }
}

static void note_machine(const Survey *survey, const UmlMachine *machine) {
  note_regions(survey, machine->regions, 0);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    note_text(survey, transition->guard.text, false);
    note_text(survey, transition->effect.text, true);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      note_text(survey, trigger->expression.text, false);
      note_signature(survey,
                     split_signature(survey->resolver, survey->signals, trigger->message.name));
    }
  }
}

static void note_operand(const Survey *survey, const UmlOperand *operand, guint depth) {
  note_text(survey, operand->guard.text, false);
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    note_text(survey, fragment->condition.text, false);
    if (fragment->message) {
      Signature signature = message_signature(survey->resolver, survey->signals, fragment->message);
      FOR_EACH (const UmlExpression argument, fragment->message->arguments)
        LIST_PUSH(survey->resolver->scratch, signature.arguments,
                  argument.text ? argument.text : "_");
      note_signature(survey, signature);
    }
    for (guint i = 0; depth < RESOLVER_MAX_NESTING && i < fragment->operands.len; i++)
      note_operand(survey, fragment->operands.items[i], depth + 1);
  }
}

void type_strings(const Resolver *resolver, const Signals *signals) {
  UmlModel *model = resolver->model;
  model->strings = ARENA_NEW(resolver->arena, UmlEnumeration);
  model->strings->name = "String";
  LIST_PUSH(resolver->arena, model->strings->literals, "\"\"");
  /* The environment can send one that the model does not name. */
  LIST_PUSH(resolver->arena, model->strings->literals, "\"(any other)\"");
  Survey survey = {
      .resolver = resolver, .signals = signals, .groups = names_new(resolver->scratch)};
  FOR_EACH (const UmlClass *class, model->classes)
    list_strings(&survey, class->attributes);
  FOR_EACH (const UmlSignal *signal, model->signals)
    list_strings(&survey, signal->parameters);
  if (survey.strings.len == 0)
    return;
  FOR_EACH (const UmlMachine *machine, model->machines)
    note_machine(&survey, machine);
  FOR_EACH (const UmlSignal *signal, model->signals)
    note_text(&survey, signal->method.text, true);
  FOR_EACH (const UmlInteraction *scenario, model->interactions)
    note_operand(&survey, &scenario->body, 0);
  FOR_EACH (const UmlProperty *property, model->properties)
    note_text(&survey, property->formula.text, false);
  FOR_EACH (UmlAttribute *attribute, survey.strings) {
    const Group *group = group_named(&survey, attribute->name);
    if (group->is_used && !group->is_computed)
      attribute->type = string_type(model);
  }
}
