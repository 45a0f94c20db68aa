/* Collects the names that texts and scenarios mention. A model's instances,
 * parts and attributes matter only as far as these reach. */
#include "uml/resolve/scenario.h"
#include "uml/syntax/lexer.h"

static void add_word(const Resolver *resolver, const char *word) {
  names_add(resolver->words, NULL, word, resolver->words);
}

static void add_text(Resolver *resolver, const char *text) {
  if (!text)
    return;
  g_autoptr(GArray) tokens = lex(resolver->scratch, text);
  resolver->tokens += tokens->len;
  for (guint i = 0; i < tokens->len; i++) {
    const Token *token = &g_array_index(tokens, Token, i);
    if (token->kind == TOKEN_WORD || token->kind == TOKEN_QUOTED_NAME)
      add_word(resolver, token->text);
  }
}

static void add_machine(Resolver *resolver, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    add_text(resolver, vertex->entry.text);
    add_text(resolver, vertex->exit.text);
    add_text(resolver, vertex->activity.text);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    add_text(resolver, transition->guard.text);
    add_text(resolver, transition->effect.text);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      add_text(resolver, trigger->expression.text);
  }
}

static void add_interaction(Resolver *resolver, UmlInteraction *interaction) {
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
    add_word(resolver, lifeline->name);
    add_word(resolver, lifeline->represents ? lifeline->represents->name : NULL);
  }
  FOR_EACH (UmlMessage *message, interaction->messages) {
    const UmlSignal *signal = message->signature.signal;
    const char *name = signal ? signal->name : message_signature(resolver, message).name;
    if (!message->is_reply && message->sender != message->receiver)
      names_add(resolver->drawn, NULL, name, message);
    if (message->is_reply && message->sender && signal)
      names_add(resolver->drawn, message->sender, name, canonical(resolver, signal));
  }
  const FragmentList fragments = all_fragments(resolver, interaction);
  FOR_EACH (const UmlFragment *fragment, fragments) {
    add_text(resolver, fragment->condition.text);
    FOR_EACH (const UmlOperand *operand, fragment->operands)
      add_text(resolver, operand->guard.text);
  }
}

void collect_words(Resolver *resolver) {
  const UmlModel *model = resolver->model;
  FOR_EACH (const UmlClass *class, model->classes) {
    if (class->machine)
      add_machine(resolver, class->machine);
  }
  FOR_EACH (const UmlSignal *signal, model->signals)
    add_text(resolver, signal->method.text);
  FOR_EACH (UmlInteraction *interaction, model->interactions)
    add_interaction(resolver, interaction);
  FOR_EACH (const UmlProperty *property, model->properties)
    add_text(resolver, property->formula.text);
}

bool matters(const Resolver *resolver, const UmlAttribute *attribute) {
  return names_find(resolver->words, NULL, attribute->name) != NULL;
}
