#include "uml/resolve/actions/assumptions.h"

#include "uml/resolve/actions/names.h"

#include <string.h>

Concern concern_of_text(const TypeChecker *checker, ConcernKind kind) {
  const TypeChecker *site = checker;
  while (site->caller)
    site = site->caller;
  if (site->mode > CHECK_GUARD)
    return (Concern){.kind = CONCERN_SCENARIO};
  return (Concern){
      .kind = kind, .class = site->class, .vertex = site->holder, .transition = site->transition};
}

static void add_name(const TypeChecker *checker, StringList *names, const char *name) {
  Arena *arena = checker->resolver->arena;
  const char *copy = arena_strdup(arena, name);
  if (copy)
    LIST_PUSH(arena, *names, copy);
}

/* `assertTrue`, `ASSERT_EQ`, or a slip such as `asert` */
static bool sounds_like_assert(const char *word) {
  return word && (g_ascii_strncasecmp(word, "assert", strlen("assert")) == 0 ||
                  is_near_miss(word, "assert"));
}

/* Any word of prose may be what it sets or sends. */
static void note_words(const TypeChecker *checker, Concern *concern, const Syntax *prose) {
  Arena *scratch = checker->resolver->scratch;
  g_autoptr(GArray) tokens =
      lex(scratch, arena_strndup(scratch, checker->text + prose->start, prose->end - prose->start));
  for (guint i = 0; i < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    if (token->kind != TOKEN_WORD && token->kind != TOKEN_QUOTED_NAME)
      continue;
    concern->is_assertion |= sounds_like_assert(token->text);
    add_name(checker, &concern->sets, token->text);
    add_name(checker, &concern->sends, token->text);
  }
}

static const char *name_in(const Syntax *access) {
  while (access->kind == SYNTAX_INDEX || access->kind == SYNTAX_CALL)
    access = access->parts.items[0];
  return access->kind == SYNTAX_NAME || access->kind == SYNTAX_MEMBER ? access->name : NULL;
}

/* The object in `client.response()` or `send response to client`. */
static void note_addressee(const TypeChecker *checker, Concern *concern, const Syntax *syntax) {
  const Syntax *message = syntax->parts.items[0];
  const Syntax *receiver = message->kind == SYNTAX_MEMBER ? message->parts.items[0]
                           : syntax->kind == SYNTAX_SEND  ? LIST_LAST(syntax->parts)
                                                          : NULL;
  if (!receiver)
    return;
  TypeChecker trial = *checker;
  const ActionExpr *object = check_owner(&trial, receiver, false);
  if (object && object->kind != ACTION_THIS)
    concern->addressee = object->type.referent;
}

static void note_effects(const TypeChecker *checker, Concern *concern, const Syntax *syntax) {
  switch (syntax->kind) {
  case SYNTAX_FOREIGN: note_words(checker, concern, syntax); break;
  case SYNTAX_ASSIGN: add_name(checker, &concern->sets, name_in(syntax->parts.items[0])); break;
  case SYNTAX_ASSERT: concern->is_assertion = true; break;
  case SYNTAX_CALL:
  case SYNTAX_SEND:
  case SYNTAX_EXPRESSION:
    add_name(checker, &concern->sends, name_in(syntax->parts.items[0]));
    concern->is_assertion |= sounds_like_assert(name_in(syntax->parts.items[0]));
    note_addressee(checker, concern, syntax);
    break;
  case SYNTAX_RETURN: concern->returns_result |= syntax->parts.len > 0; break;
  case SYNTAX_DECLARE: /* two words alone are more likely prose */
    if (syntax->parts.len == 1 || sounds_like_assert(syntax->name))
      note_words(checker, concern, syntax);
    break;
  default: break;
  }
  concern->says_send |= syntax->kind == SYNTAX_SEND;
  FOR_EACH (const Syntax *part, syntax->parts)
    note_effects(checker, concern, part);
}

void concern_text(const TypeChecker *checker, Diagnostic *assumption, ConcernKind kind,
                  const Syntax *syntax) {
  if (!assumption)
    return;
  Concern concern = concern_of_text(checker, kind);
  const Syntax *quoted = kind == CONCERN_TEST ? syntax->parts.items[0] : syntax;
  concern.quote = arena_strdup(checker->resolver->arena, quote(checker, quoted));
  concern.is_untaken =
      kind == CONCERN_RECEIVER &&
      !names_find(checker->symbols->triggers->takers, NULL, name_in(syntax->parts.items[0]));
  if (kind != CONCERN_GUARD)
    note_effects(checker, &concern, syntax);
  add_concern(checker->resolver, assumption, concern);
}
