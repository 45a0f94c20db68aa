#include "uml/resolve/structure/mentions.h"

#include "uml/resolve/fragments.h"
#include "uml/resolve/symbols/signatures.h"
#include "uml/syntax/lexer.h"
#include "uml/syntax/parser.h"
#include "uml/syntax/words.h"

#include <string.h>

static void add_name(Mentions *mentions, const char *name) {
  names_add(mentions->names, NULL, name, mentions->names);
}

/* The tokens end with TOKEN_END, so none of these is past them. */
static void note_manner(Mentions *mentions, const Token *name, guint position) {
  const Token *before = position > 0 ? name - 1 : name;
  static const char *const domain_ends[] = {")", "|", NULL};
  const bool has_member =
      (token_is(name + 1, ".") || token_is(name + 1, "->")) && token_is_name(name + 2);
  const bool is_called = has_member && token_is(name + 3, "(");
  const bool is_domain =
      token_is_one_of(name + 1, domain_ends) && (token_is(before, ":") || token_is(before, "in"));
  const bool is_argument = position > 1 && token_is(name - 2, "choose") && token_is(name + 1, ")");
  if (is_domain || is_argument || (is_called && word_named(name[2].text) != WORD_NONE))
    names_add(mentions->as_collection, NULL, name->text, mentions->names);
  else if (!is_called && !token_is(before, "to"))
    names_add(mentions->as_single, NULL, name->text, mentions->names);
}

static void add_text(const Resolver *resolver, Mentions *mentions, const char *text) {
  if (!text)
    return;
  g_autoptr(GArray) tokens = lex(resolver->scratch, text);
  mentions->tokens += tokens->len;
  for (guint i = 0; i < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    if (!token_is_name(token))
      continue;
    add_name(mentions, token->text);
    note_manner(mentions, token, i);
  }
}

/* Arguments by position are another language's, and `send new` makes a signal. */
static void note_creations(const Resolver *resolver, Mentions *mentions, const UmlClass *creator,
                           const char *text) {
  if (!text || !strstr(text, "new"))
    return;
  g_autoptr(GArray) tokens = lex(resolver->scratch, text);
  for (guint i = 0; i + 4 < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    const bool is_sent = i > 0 && (token_is(token - 1, "send") || token_is(token - 1, "^"));
    if (token_is(token, "new") && !is_sent && token_is_name(token + 1) &&
        token_is(token + 2, "(") &&
        (token_is(token + 3, ")") || token_is(token + 4, ":") || token_is(token + 4, "=>")))
      names_add(mentions->created, NULL, token[1].text, (void *)creator);
  }
}

static void note_creations_of(const Resolver *resolver, Mentions *mentions, const UmlClass *class) {
  FOR_EACH (const UmlSignal *operation, class->features)
    note_creations(resolver, mentions, class, operation->method.text);
  if (!class->machine)
    return;
  FOR_EACH (const UmlVertex *vertex, class->machine->vertices) {
    note_creations(resolver, mentions, class, vertex->entry.text);
    note_creations(resolver, mentions, class, vertex->exit.text);
    note_creations(resolver, mentions, class, vertex->activity.text);
  }
  FOR_EACH (const UmlTransition *transition, class->machine->transitions)
    note_creations(resolver, mentions, class, transition->effect.text);
}

static void add_machine(const Resolver *resolver, Mentions *mentions, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    add_text(resolver, mentions, vertex->entry.text);
    add_text(resolver, mentions, vertex->exit.text);
    add_text(resolver, mentions, vertex->activity.text);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    add_text(resolver, mentions, transition->guard.text);
    add_text(resolver, mentions, transition->effect.text);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      add_text(resolver, mentions, trigger->expression.text);
  }
}

static void add_interaction(const Resolver *resolver, const Declarations *declarations,
                            const Signals *signals, Mentions *mentions,
                            UmlInteraction *interaction) {
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
    add_name(mentions, lifeline->name);
    add_name(mentions, lifeline->represents ? lifeline->represents->name : NULL);
  }
  FOR_EACH (UmlMessage *message, interaction->messages) {
    const UmlSignal *signal = message->signature.signal;
    const char *name = signal ? signal->name : message_signature(resolver, signals, message).name;
    if (!message->is_reply && message->sender != message->receiver)
      names_add(mentions->messages, NULL, name, message);
    if (message->is_reply && message->sender && signal)
      names_add(mentions->replies, message->sender, name, canonical(declarations, signal));
  }
  const FragmentList fragments = all_fragments(resolver, interaction);
  FOR_EACH (const UmlFragment *fragment, fragments) {
    add_text(resolver, mentions, fragment->condition.text);
    FOR_EACH (const UmlOperand *operand, fragment->operands)
      add_text(resolver, mentions, operand->guard.text);
  }
}

Mentions collect_mentions(const Resolver *resolver, const Declarations *declarations,
                          const Signals *signals) {
  Arena *scratch = resolver->scratch;
  Mentions mentions = {.names = names_new(scratch),
                       .messages = names_new(scratch),
                       .replies = names_new(scratch),
                       .as_collection = names_new(scratch),
                       .created = names_new(scratch),
                       .as_single = names_new(scratch)};
  const UmlModel *model = resolver->model;
  FOR_EACH (const UmlClass *class, model->classes) {
    note_creations_of(resolver, &mentions, class);
    if (class->machine)
      add_machine(resolver, &mentions, class->machine);
  }
  FOR_EACH (const UmlSignal *signal, model->signals)
    add_text(resolver, &mentions, signal->method.text);
  FOR_EACH (UmlInteraction *interaction, model->interactions)
    add_interaction(resolver, declarations, signals, &mentions, interaction);
  FOR_EACH (const UmlProperty *property, model->properties)
    add_text(resolver, &mentions, property->formula.text);
  return mentions;
}
