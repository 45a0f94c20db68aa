/* Says what each assumption is about; see uml/concern.h. */
#include "uml/resolve/checker.h"

const Concern *new_concern(const Resolver *resolver, Concern shape) {
  Concern *concern = ARENA_NEW(resolver->arena, Concern);
  *concern = shape;
  return concern;
}

void add_concern(const Resolver *resolver, Diagnostic *assumption, Concern shape) {
  diagnostic_add_concern(resolver->diagnostics, assumption, new_concern(resolver, shape));
}

/* Another value of a reference, or of what all objects share, could matter to any of them. */
void concern_value(const Resolver *resolver, Diagnostic *assumption, ConcernKind kind,
                   const UmlObject *object, const UmlAttribute *attribute) {
  const bool is_local = !attribute->is_static && attribute->type.kind != UML_TYPE_REFERENCE;
  add_concern(resolver, assumption,
              (Concern){.kind = kind,
                        .class = is_local ? object_class(object) : NULL,
                        .attribute = attribute});
}

Concern concern_of_text(const Checker *checker, ConcernKind kind) {
  const Checker *site = checker;
  while (site->caller)
    site = site->caller;
  if (site->mode > CHECK_GUARD)
    return (Concern){.kind = CONCERN_SCENARIO};
  return (Concern){
      .kind = kind, .class = site->class, .vertex = site->holder, .transition = site->transition};
}

static void add_name(const Checker *checker, StringList *names, const char *name) {
  Arena *arena = checker->resolver->arena;
  const char *copy = arena_strdup(arena, name);
  if (copy)
    LIST_PUSH(arena, *names, copy);
}

/* Any word of prose may be what it sets or sends. */
static void note_words(const Checker *checker, Concern *concern, const Syntax *prose) {
  Arena *scratch = checker->resolver->scratch;
  g_autoptr(GArray) tokens =
      lex(scratch, arena_strndup(scratch, checker->text + prose->start, prose->end - prose->start));
  for (guint i = 0; i < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    if (token->kind != TOKEN_WORD && token->kind != TOKEN_QUOTED_NAME)
      continue;
    concern->is_assertion |= g_ascii_strcasecmp(token->text, "assert") == 0;
    add_name(checker, &concern->sets, token->text);
    add_name(checker, &concern->sends, token->text);
  }
}

static const char *name_in(const Syntax *access) {
  while (access->kind == SYNTAX_INDEX || access->kind == SYNTAX_CALL)
    access = access->parts.items[0];
  return access->kind == SYNTAX_NAME || access->kind == SYNTAX_MEMBER ? access->name : NULL;
}

static void note_effects(const Checker *checker, Concern *concern, const Syntax *syntax) {
  switch (syntax->kind) {
  case SYNTAX_FOREIGN: note_words(checker, concern, syntax); break;
  case SYNTAX_ASSIGN: add_name(checker, &concern->sets, name_in(syntax->parts.items[0])); break;
  case SYNTAX_ASSERT: concern->is_assertion = true; break;
  case SYNTAX_CALL:
  case SYNTAX_SEND:
  case SYNTAX_EXPRESSION:
    add_name(checker, &concern->sends, name_in(syntax->parts.items[0]));
    break;
  case SYNTAX_RETURN: concern->returns_result |= syntax->parts.len > 0; break;
  case SYNTAX_DECLARE: /* two words alone are more likely prose */
    if (syntax->parts.len == 1)
      note_words(checker, concern, syntax);
    break;
  default: break;
  }
  concern->says_send |= syntax->kind == SYNTAX_SEND;
  FOR_EACH (const Syntax *part, syntax->parts)
    note_effects(checker, concern, part);
}

void concern_text(const Checker *checker, Diagnostic *assumption, ConcernKind kind,
                  const Syntax *syntax) {
  if (!assumption)
    return;
  Concern concern = concern_of_text(checker, kind);
  const Syntax *quoted = kind == CONCERN_TEST ? syntax->parts.items[0] : syntax;
  concern.quote = arena_strdup(checker->resolver->arena, quote(checker, quoted));
  if (kind != CONCERN_GUARD)
    note_effects(checker, &concern, syntax);
  add_concern(checker->resolver, assumption, concern);
}

/* The lines of a file from a scenario's head to its last message. */
typedef struct {
  Place first;
  guint last_line;
} Span;

static bool span_holds(Span span, Place place) {
  return place.line >= span.first.line && place.line <= span.last_line &&
         g_strcmp0(place.file, span.first.file) == 0;
}

static Span span_of(const UmlInteraction *scenario) {
  Span span = {scenario->place, 0};
  FOR_EACH (const UmlMessage *message, scenario->messages) {
    if (g_strcmp0(message->place.file, span.first.file) == 0)
      span.last_line = MAX(span.last_line, message->place.line);
  }
  return span;
}

/* A file may have all its elements on one line, and then lines tell nothing. */
static bool has_other_elements(const UmlModel *model, Span span) {
  bool found = span.last_line <= span.first.line;
  FOR_EACH (const UmlMachine *machine, model->machines)
    found = found || span_holds(span, machine->place);
  FOR_EACH (const UmlClass *class, model->classes)
    found = found || (class->attributes.len > 0 && span_holds(span, class->place));
  return found;
}

void concern_readers_assumptions(const Resolver *resolver) {
  const UmlModel *model = resolver->model;
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    const Span span = span_of(scenario);
    FOR_EACH (Diagnostic *diagnostic, resolver->diagnostics->all) {
      if (diagnostic->is_assumption && span_holds(span, diagnostic->place) &&
          diagnostic->place.line > span.first.line && !has_other_elements(model, span))
        add_concern(resolver, diagnostic,
                    (Concern){.kind = CONCERN_SCENARIO, .scenario = scenario});
    }
  }
}

static void confine_to_scenario(const Resolver *resolver, Diagnostic *assumption,
                                const UmlInteraction *scenario) {
  Concern shape = {.kind = CONCERN_SCENARIO};
  FOR_EACH (const Concern *concern, assumption->concerns) {
    if (shape.kind != CONCERN_SAMPLES)
      shape = *concern;
  }
  shape.scenario = scenario;
  assumption->concerns.len = 0;
  LIST_PUSH(resolver->arena, assumption->concerns, new_concern(resolver, shape));
}

void concern_scenarios_assumptions(const Resolver *resolver) {
  FOR_EACH (const UmlInteraction *scenario, resolver->model->interactions) {
    FOR_EACH (Diagnostic *problem, scenario->problems) {
      if (problem->is_assumption)
        confine_to_scenario(resolver, problem, scenario);
    }
  }
}
