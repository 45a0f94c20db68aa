#include "uml/resolve/structure/mentions.h"

#include "uml/resolve/fragments.h"
#include "uml/resolve/symbols/signatures.h"
#include "uml/syntax/lexer.h"

static void add_name(Mentions *mentions, const char *name) {
  names_add(mentions->names, NULL, name, mentions->names);
}

static void add_text(const Resolver *resolver, Mentions *mentions, const char *text) {
  if (!text)
    return;
  g_autoptr(GArray) tokens = lex(resolver->scratch, text);
  mentions->tokens += tokens->len;
  for (guint i = 0; i < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    if (token->kind == TOKEN_WORD || token->kind == TOKEN_QUOTED_NAME)
      add_name(mentions, token->text);
  }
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
  Mentions mentions = {
      .names = names_new(scratch), .messages = names_new(scratch), .replies = names_new(scratch)};
  const UmlModel *model = resolver->model;
  FOR_EACH (const UmlClass *class, model->classes) {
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
