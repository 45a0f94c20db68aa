#include "uml/resolve/scenarios/arguments.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/scenarios/variables.h"

#include <string.h>

static bool is_wildcard(const char *text, const char *parameter, UmlType type) {
  static const char *const wildcards[] = {"", "_", "-", "*", "?", "...", NULL};
  return g_strv_contains(wildcards, text) || g_strcmp0(text, parameter) == 0 ||
         (type.kind != UML_TYPE_REFERENCE && g_strcmp0(text, type.name) == 0);
}

/* NULL unless a reader could take the argument for a variable. */
static const char *variable_in(const Resolver *resolver, const char *text, UmlType type) {
  const bool is_name = parse_expression(resolver->scratch, text)->kind == SYNTAX_NAME;
  return is_name && !is_wildcard(text, NULL, type) ? arena_strdup(resolver->arena, text) : NULL;
}

/* What follows `sign` if that is a lone `=` or `:`, or `=>`; else NULL. */
static const char *after_sign(const char *sign) {
  if ((*sign != '=' && *sign != ':') || sign[1] == *sign)
    return NULL;
  sign += sign[1] == '>' || sign[1] == '=' ? 2 : 1;
  return sign + strspn(sign, " ");
}

/* `text` may be `name = value` or `name: value`, which moves `*index` to that parameter. */
static const char *skip_parameter_name(const Resolver *resolver, const UmlSignal *signal,
                                       const char *text, guint *index) {
  const char *sign = find_unbracketed(text, "=:");
  const char *name =
      tidy_name(resolver->scratch, arena_strndup(resolver->scratch, text, (gsize)(sign - text)));
  for (guint i = 0; after_sign(sign) && i < signal->parameters.len; i++) {
    if (g_strcmp0(signal->parameters.items[i]->name, name) == 0) {
      *index = i;
      return after_sign(sign);
    }
  }
  return text;
}

/* The value in a reply's label, such as `2: x = true`, `verify : true` or `return true`. */
static const char *skip_to_result(const char *text) {
  for (;;) {
    const char *sign = text;
    while (g_ascii_isalnum(*sign) || (*sign && strchr("_. ", *sign)))
      sign++;
    if (!after_sign(sign))
      return g_str_has_prefix(text, "return ") ? text + strlen("return ") : text;
    text = after_sign(sign);
  }
}

static TypeChecker argument_checker(const Resolver *resolver, const Symbols *symbols,
                                    const UmlInteraction *interaction, const UmlMessage *message,
                                    const char *text) {
  return (TypeChecker){.resolver = resolver,
                       .symbols = symbols,
                       .mode = CHECK_CONSTANT,
                       .text = text,
                       .place = {message->place.file, message->place.line, 0},
                       .subject = arena_printf(resolver->scratch, "an argument of the message '%s'",
                                               message->signature.signal->name),
                       .interaction = interaction};
}

/* Where a message lists all its arguments out of order, their types may still tell them apart. */
static guint place_by_type(const TypeChecker *checker, const UmlMessage *message, guint index) {
  const UmlAttributeList *parameters = &message->signature.signal->parameters;
  guint fits = 0;
  guint fitting = index;
  for (guint i = 0; i < parameters->len; i++) {
    TypeChecker trial = *checker;
    gint32 value = 0;
    if (!evaluate_constant(&trial, parameters->items[i]->type, &value))
      continue;
    if (i == index)
      return index;
    fits++;
    fitting = i;
  }
  if (fits != 1 || !message->patterns.items[fitting].is_any)
    return index;
  diagnose_assumption(checker->resolver->diagnostics, message->place,
                      "'%s' in the message '%s' is out of order; it is taken for '%s'",
                      checker->text, message->signature.signal->name,
                      parameters->items[fitting]->name);
  return fitting;
}

/* Each use gets a variable of its own, until unite_variables(). */
static void bind_to_variable(const Resolver *resolver, DataFlow *flow, UmlMessage *message,
                             const char *text, guint index) {
  const UmlSignal *signal = message->signature.signal;
  const UmlAttribute *parameter = message->is_reply ? NULL : signal->parameters.items[index];
  UmlVariable *variable = ARENA_NEW(resolver->arena, UmlVariable);
  variable->name = arena_strdup(resolver->arena, text);
  variable->type = parameter ? parameter->type : signal->result;
  message->patterns.items[index].variable = variable;
  /* The scenario reads the parameter, so the environment must vary what flows into it. */
  if (parameter)
    note_condition(resolver, flow,
                   &(ActionExpr){.kind = ACTION_PARAMETER, .name = parameter->name});
}

static void refuse_variable(const Resolver *resolver, const UmlMessage *message, const char *text) {
  diagnose_error(resolver->diagnostics, message->place,
                 "'%s' cannot get a value from '%s', which carries none there", text,
                 message->signature.signal->name)
      ->hint = "declare it as an integer, a boolean, an enumeration or a reference";
}

static bool is_variable(const Resolver *resolver, const char *text) {
  return *text == '?' && parse_expression(resolver->scratch, text)->kind == SYNTAX_NAME;
}

/* UML 2.5.1, 17.4.4.1: an argument is a value, `name = value`, or a wildcard. */
static void bind_pattern(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                         const UmlInteraction *interaction, UmlMessage *message, const char *text,
                         guint index) {
  const UmlSignal *signal = message->signature.signal;
  text = message->is_reply ? skip_to_result(text)
                           : skip_parameter_name(resolver, signal, text, &index);
  const UmlAttribute *parameter = message->is_reply ? NULL : signal->parameters.items[index];
  const UmlType type = parameter ? parameter->type : signal->result;
  if (is_variable(resolver, text)) {
    if (type.kind == UML_TYPE_OPAQUE)
      refuse_variable(resolver, message, text);
    else
      bind_to_variable(resolver, flow, message, text, index);
    return;
  }
  if (type.kind == UML_TYPE_OPAQUE)
    return;
  if (is_wildcard(text, parameter ? parameter->name : NULL, type)) {
    message->patterns.items[index].name = variable_in(resolver, text, type);
    return;
  }
  TypeChecker checker = argument_checker(resolver, symbols, interaction, message, text);
  if (parameter && message->arguments.len == signal->parameters.len)
    index = place_by_type(&checker, message, index);
  UmlPattern *pattern = &message->patterns.items[index];
  pattern->is_any = !evaluate_constant(
      &checker, parameter ? signal->parameters.items[index]->type : signal->result,
      &pattern->value);
  if (is_about_variable(&checker.problem))
    checker.problem = (Problem){
        .at = checker.problem.at,
        .is_error = true,
        .cause = "a variable must be a whole argument; compare it with another in a condition"};
  if (report_problem(&checker, NULL, "matches any value")) {
    pattern->name = variable_in(resolver, text, type);
    pattern->unread = arena_strdup(resolver->arena, text);
  }
  if (parameter && !pattern->is_any && message->sender && !is_played(message->sender))
    note_pattern(resolver, flow, signal->parameters.items[index], pattern->value);
}

void bind_patterns(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                   const UmlInteraction *interaction, UmlMessage *message, StringList texts) {
  if (message->arguments.len > 0)
    texts = (StringList){0};
  FOR_EACH (const UmlExpression argument, message->arguments) {
    const char *text = tidy_name(resolver->scratch, argument.text);
    LIST_PUSH(resolver->scratch, texts, text ? text : "");
  }
  const UmlSignal *signal = message->signature.signal;
  const guint wanted =
      message->is_reply ? signal->result.kind != UML_TYPE_OPAQUE : signal->parameters.len;
  if (texts.len > wanted && !message->is_reply && !signal->is_assumed)
    diagnose_error(resolver->diagnostics, message->place,
                   "the message '%s' has %u argument%s, but takes %u", signal->name, texts.len,
                   texts.len == 1 ? "" : "s", wanted);
  for (guint i = 0; texts.len > 0 && i < wanted; i++)
    LIST_PUSH(resolver->arena, message->patterns, ((UmlPattern){.is_any = true}));
  for (guint i = 0; i < MIN(texts.len, wanted); i++)
    bind_pattern(resolver, symbols, flow, interaction, message, texts.items[i], i);
  for (guint i = wanted; i < texts.len && (message->is_reply || signal->is_assumed); i++) {
    const char *text = skip_to_result(texts.items[i]);
    if (is_variable(resolver, text))
      refuse_variable(resolver, message, text);
  }
}

static bool is_literal(const Resolver *resolver, const Symbols *symbols, const char *text) {
  const Syntax *syntax = parse_expression(resolver->scratch, text + (*text == '-'));
  return syntax->kind == SYNTAX_NUMBER || is_variable(resolver, text) ||
         g_str_equal(text, "true") || g_str_equal(text, "false") ||
         names_find(symbols->declarations->literals, NULL, text);
}

/* `verify(1) : true` has it at the end. A label that does not name the operation is the result;
 * beside a signature it may be stale, and counts only if it is plainly a value. */
const char *result_in_label(const Resolver *resolver, const Symbols *symbols,
                            const UmlMessage *reply, const Signature *signature, bool is_named) {
  const char *label = tidy_name(resolver->scratch, reply->signature.name);
  const char *open = label ? strchr(label, '(') : NULL;
  if (open) {
    const char *colon = find_unbracketed(open, ":");
    if (after_sign(colon))
      return after_sign(colon);
  }
  if (!signature->name || signature->arguments.len > 0)
    return NULL;
  return !is_named || is_literal(resolver, symbols, skip_to_result(signature->name))
             ? signature->name
             : NULL;
}
