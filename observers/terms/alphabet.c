#include "observers/terms/alphabet.h"

#include "observers/registers/values.h"
#include "statemachines/lower/signature.h"
#include "uml/spell.h"

#include <string.h>

enum { LETTER_LIMIT = 20000 };

typedef struct {
  guint lifeline;
  const UmlSignal *signal; /* one of those that it stands for; NULL for a termination */
  UmlPattern *patterns;    /* of a drawn message: one for each argument */
  bool is_hidden;
} Letter;

/* The events that differ only in their arguments. Its letters are closed under
 * intersection, so an event matches one that is narrower than all the others. */
typedef struct {
  guint arity;
  IndexList letters;
} Channel;

typedef struct {
  bool is_named; /* by a message or a `consider` */
  bool has_reply, reaches_environment;
  guint group;        /* signals of one group are named by the same `ignore`s and `consider`s */
  IndexList specials; /* of a drawn signal: itself, and those that specialise it */
} SignalFacts;

struct Alphabet {
  Arena *arena;
  const System *system;
  const UmlModel *model;
  bool partial;
  IndexSet lifelines, events;
  LIST(Letter) letters;
  StringList names;
  SignalFacts *signals;
  Catalogue channel_keys;
  LIST(Channel) channels;
  guint *terminations;       /* by object; 0 if it shows no cross */
  guint first_other, groups; /* the letters of all other events, by lifeline and group */
  StepLetters steps;
};

typedef LIST(const UmlFragment *) FragmentList;

static void list_fragments(Arena *arena, const UmlOperand *operand, FragmentList *all) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    LIST_PUSH(arena, *all, fragment);
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      list_fragments(arena, inner, all);
    }
  }
}

static guint add_letter(Alphabet *alphabet, Letter letter, const char *name) {
  LIST_PUSH(alphabet->arena, alphabet->events, alphabet->letters.len);
  LIST_PUSH(alphabet->arena, alphabet->letters, letter);
  LIST_PUSH(alphabet->arena, alphabet->names, name);
  return alphabet->letters.len - 1;
}

/* ---- Drawn messages ---- */

static guint arity_of(const Drawn *drawn, const UmlSignal *signal) {
  return drawn->message->is_reply ? 1 : signal->parameters.len;
}

/* By the arguments of `signal`, which is the drawn one or specialises it. */
static UmlPattern *patterns_of(Arena *arena, const Drawn *drawn, const UmlSignal *signal) {
  const UmlMessage *message = drawn->message;
  const guint arity = arity_of(drawn, signal);
  UmlPattern *patterns = ARENA_ARRAY(arena, UmlPattern, arity);
  for (guint i = 0; i < arity; i++)
    patterns[i].is_any = true;
  for (guint i = 0; i < message->patterns.len; i++) {
    const guint own =
        message->is_reply ? i : inherited_position(signal, message->signature.signal, i);
    if (own < arity)
      patterns[own] = message->patterns.items[i];
  }
  return patterns;
}

static guint count_values(const UmlPattern *patterns, guint arity) {
  guint count = 0;
  for (guint i = 0; i < arity; i++)
    count += !patterns[i].is_any;
  return count;
}

static bool is_within(const UmlPattern *narrow, const UmlPattern *wide, guint arity) {
  for (guint i = 0; i < arity; i++) {
    if (!wide[i].is_any && (narrow[i].is_any || narrow[i].value != wide[i].value))
      return false;
  }
  return true;
}

/* NULL if no arguments match both. */
static UmlPattern *intersect(Arena *arena, const UmlPattern *a, const UmlPattern *b, guint arity) {
  for (guint i = 0; i < arity; i++) {
    if (!a[i].is_any && !b[i].is_any && a[i].value != b[i].value)
      return NULL;
  }
  UmlPattern *both = ARENA_ARRAY(arena, UmlPattern, arity);
  for (guint i = 0; i < arity; i++)
    both[i] = a[i].is_any ? b[i] : a[i];
  return both;
}

static const char *label_of(const Alphabet *alphabet, const Drawn *drawn, const UmlSignal *signal,
                            const UmlPattern *patterns, bool names_variables) {
  const guint arity = arity_of(drawn, signal);
  g_autoptr(GString) label = g_string_new(signal->name);
  for (guint i = 0; i < arity && (names_variables || count_values(patterns, arity) > 0); i++) {
    const UmlType type =
        drawn->message->is_reply ? signal->result : signal->parameters.items[i]->type;
    const char *value = names_variables && patterns[i].variable ? patterns[i].variable->name
                        : patterns[i].is_any                    ? "_"
                                             : uml_spell_value(alphabet->arena, alphabet->model,
                                                               type, patterns[i].value);
    g_string_append_printf(label, "%s%s%s", i == 0 ? "(" : ", ", value, i + 1 == arity ? ")" : "");
  }
  return arena_strdup(alphabet->arena, label->str);
}

static const char *name_message(const Alphabet *alphabet, const Drawn *drawn, const char *label) {
  const char *prefix = drawn->message->is_reply ? "reply of " : "";
  if (drawn->kind == UML_SEND)
    return arena_printf(alphabet->arena, "%s!%s%s to %s", drawn->sender->name, prefix, label,
                        drawn->receiver->name);
  return arena_printf(alphabet->arena, "%s?%s%s from %s", drawn->receiver->name, prefix, label,
                      drawn->sender->name);
}

enum { KEY_LENGTH = 5 };

static IndexList channel_key(const Event *event, guint key[KEY_LENGTH]) {
  const guint parts[] = {event->kind, event->sender, event->receiver, event->signal,
                         event->is_reply};
  memcpy(key, parts, sizeof parts);
  return (IndexList){key, KEY_LENGTH, KEY_LENGTH};
}

static Channel *channel_of(Alphabet *alphabet, const Drawn *drawn, const UmlSignal *signal) {
  const Event event = {.kind = drawn->kind == UML_SEND ? EVENT_SEND : EVENT_RECEIVE,
                       .sender = drawn->sender->index,
                       .receiver = drawn->receiver->index,
                       .signal = signal->index,
                       .is_reply = drawn->message->is_reply};
  guint key[KEY_LENGTH];
  const guint number = catalogue_number(&alphabet->channel_keys, channel_key(&event, key));
  if (number == alphabet->channels.len)
    LIST_PUSH(alphabet->arena, alphabet->channels, (Channel){.arity = arity_of(drawn, signal)});
  return &alphabet->channels.items[number];
}

/* Returns whether they were new. */
static bool add_patterns(Alphabet *alphabet, Channel *channel, const Drawn *drawn,
                         const UmlSignal *signal, UmlPattern *patterns) {
  FOR_EACH (const guint letter, channel->letters) {
    const UmlPattern *known = alphabet->letters.items[letter].patterns;
    if (is_within(known, patterns, channel->arity) && is_within(patterns, known, channel->arity))
      return false;
  }
  const UmlObject *object = drawn->kind == UML_SEND ? drawn->sender : drawn->receiver;
  const guint letter =
      add_letter(alphabet, (Letter){object->index, signal, patterns, false},
                 name_message(alphabet, drawn, label_of(alphabet, drawn, signal, patterns, false)));
  LIST_PUSH(alphabet->arena, channel->letters, letter);
  return true;
}

static IndexList specials_of(Alphabet *alphabet, const UmlSignal *general) {
  IndexList *specials = &alphabet->signals[general->index].specials;
  if (specials->len == 0) {
    FOR_EACH (const UmlSignal *signal, alphabet->model->signals) {
      if (uml_signal_is_a(signal, general))
        LIST_PUSH(alphabet->arena, *specials, signal->index);
    }
  }
  return *specials;
}

static void add_message(Alphabet *alphabet, ObserverContext *context, const Drawn *drawn) {
  const UmlMessage *message = drawn->message;
  const IndexList specials = specials_of(alphabet, message->signature.signal);
  FOR_EACH (const guint index, specials) {
    const UmlSignal *signal = alphabet->model->signals.items[index];
    SignalFacts *facts = &alphabet->signals[index];
    facts->is_named = true;
    facts->has_reply |= message->is_reply;
    facts->reaches_environment |= !message->sender || !message->receiver;

    Channel *channel = channel_of(alphabet, drawn, signal);
    const guint known = channel->letters.len;
    UmlPattern *patterns = patterns_of(alphabet->arena, drawn, signal);
    for (guint i = 0; i < MIN(message->patterns.len, channel->arity); i++) {
      if (patterns[i].variable != message->patterns.items[i].variable)
        context_refuse(context, drawn->place,
                       "has a variable for a parameter that a special signal has in another place",
                       "draw the special signal");
    }
    if (!add_patterns(alphabet, channel, drawn, signal, patterns))
      continue;
    for (guint i = 0; i < known; i++) {
      const Letter *other = &alphabet->letters.items[channel->letters.items[i]];
      UmlPattern *both = intersect(alphabet->arena, patterns, other->patterns, channel->arity);
      if (both && context_spend(context, known))
        add_patterns(alphabet, channel, drawn, signal, both);
    }
  }
}

const Drawn *alphabet_describe(Alphabet *alphabet, const UmlFragment *fragment) {
  const UmlMessage *message = fragment->message;
  const UmlObject *environment = alphabet->model->environment;
  Drawn *drawn = ARENA_NEW(alphabet->arena, Drawn);
  *drawn = (Drawn){.kind = fragment->kind, .place = fragment->place, .fragment = fragment};
  if (fragment->kind == UML_DESTRUCTION) {
    drawn->sender = drawn->receiver = fragment->covered.items[0]->object;
    drawn->name = arena_printf(alphabet->arena, "%s terminates", drawn->sender->name);
    return drawn;
  }
  const UmlSignal *signal = message->signature.signal;
  drawn->message = message;
  drawn->sender = message->sender ? message->sender->object : environment;
  drawn->receiver = message->receiver ? message->receiver->object : environment;
  drawn->label = label_of(alphabet, drawn, signal, patterns_of(alphabet->arena, drawn, signal),
                          message_has_variable(message));
  drawn->name = name_message(alphabet, drawn, drawn->label);
  if (message->place.line > 0)
    drawn->place = message->place;
  return drawn;
}

IndexSet alphabet_matching(Alphabet *alphabet, const Drawn *drawn) {
  if (drawn->kind == UML_DESTRUCTION)
    return set_of(alphabet->arena, alphabet->terminations[drawn->sender->index]);
  IndexList letters = {0};
  const IndexList specials = specials_of(alphabet, drawn->message->signature.signal);
  FOR_EACH (const guint index, specials) {
    const UmlSignal *signal = alphabet->model->signals.items[index];
    const Channel *channel = channel_of(alphabet, drawn, signal);
    const UmlPattern *patterns = patterns_of(alphabet->arena, drawn, signal);
    FOR_EACH (const guint letter, channel->letters) {
      if (is_within(alphabet->letters.items[letter].patterns, patterns, channel->arity))
        LIST_PUSH(alphabet->arena, letters, letter);
    }
  }
  return set_from(letters);
}

/* ---- All other events ---- */

static bool is_ignored_by(const UmlFragment *fragment, const UmlSignal *signal) {
  FOR_EACH (const UmlSignalRef named, fragment->signals) {
    if (named.signal && uml_signal_is_a(signal, named.signal))
      return fragment->kind == UML_IGNORE;
  }
  return fragment->kind == UML_CONSIDER;
}

IndexSet alphabet_ignored_by(const Alphabet *alphabet, const UmlFragment *fragment) {
  IndexSet letters = {0};
  FOR_EACH (const guint letter, alphabet->events) {
    const UmlSignal *signal = alphabet->letters.items[letter].signal;
    if (signal && is_ignored_by(fragment, signal))
      LIST_PUSH(alphabet->arena, letters, letter);
  }
  return letters;
}

static void add_other_events(Alphabet *alphabet, ObserverContext *context, FragmentList filters) {
  Catalogue groups = catalogue_new(context->arena);
  LIST(const UmlSignal *) samples = {0};
  FOR_EACH (const UmlSignal *signal, alphabet->model->signals) {
    IndexList ignorers = {0};
    for (guint i = 0; i < filters.len; i++) {
      if (is_ignored_by(filters.items[i], signal))
        LIST_PUSH(context->arena, ignorers, i);
      else if (filters.items[i]->kind == UML_CONSIDER)
        alphabet->signals[signal->index].is_named = true;
    }
    alphabet->signals[signal->index].group = catalogue_number(&groups, ignorers);
    if (groups.lists.len > samples.len)
      LIST_PUSH(context->arena, samples, signal);
  }
  alphabet->first_other = alphabet->letters.len;
  alphabet->groups = samples.len;
  if (!context_allows(context, (guint64)samples.len * alphabet->lifelines.len, LETTER_LIMIT,
                      "letters"))
    return;
  FOR_EACH (const guint lifeline, alphabet->lifelines) {
    FOR_EACH (const UmlSignal *sample, samples) {
      const char *name = arena_printf(
          alphabet->arena, "%s: another event%s%s", alphabet->model->objects.items[lifeline]->name,
          samples.len > 1 ? " like " : "", samples.len > 1 && sample->name ? sample->name : "");
      add_letter(alphabet, (Letter){.lifeline = lifeline, .signal = sample}, name);
    }
  }
}

/* ---- The whole ---- */

static void add_lifelines(Alphabet *alphabet, UmlLifelineList lifelines) {
  FOR_EACH (const UmlLifeline *lifeline, lifelines) {
    if (lifeline)
      LIST_PUSH(alphabet->arena, alphabet->lifelines, lifeline->object->index);
  }
}

static void add_event(Alphabet *alphabet, ObserverContext *context, const UmlFragment *fragment) {
  const Drawn *drawn = alphabet_describe(alphabet, fragment);
  const guint sender = drawn->sender->index;
  if (drawn->message) {
    UmlLifeline *ends[] = {drawn->message->sender, drawn->message->receiver};
    add_lifelines(alphabet, (UmlLifelineList){.items = ends, .len = G_N_ELEMENTS(ends)});
    add_message(alphabet, context, drawn);
  } else if (alphabet->terminations[sender] == 0) {
    alphabet->terminations[sender] =
        add_letter(alphabet, (Letter){.lifeline = sender}, drawn->name);
  }
}

/* The interaction alphabet of Knapp and Wuttke, section 3, with one letter for all events that
 * the scenario treats alike. */
Alphabet *alphabet_new(ObserverContext *context, const UmlInteraction *scenario, bool partial) {
  const UmlModel *model = context->design->model;
  Arena *arena = context->design->system->arena;
  Alphabet *alphabet = ARENA_NEW(arena, Alphabet);
  *alphabet = (Alphabet){.arena = arena,
                         .system = context->design->system,
                         .model = model,
                         .partial = partial,
                         .signals = ARENA_ARRAY(arena, SignalFacts, model->signals.len),
                         .channel_keys = catalogue_new(arena),
                         .terminations = ARENA_ARRAY(arena, guint, model->objects.len)};
  LIST_PUSH(arena, alphabet->letters, (Letter){0});
  LIST_PUSH(arena, alphabet->names, "nothing");

  FragmentList fragments = {0};
  FragmentList filters = {0};
  list_fragments(context->arena, &scenario->body, &fragments);
  add_lifelines(alphabet, scenario->lifelines);
  FOR_EACH (const UmlFragment *fragment, fragments) {
    if (!context_allows(context, alphabet->letters.len, LETTER_LIMIT, "letters"))
      break;
    add_lifelines(alphabet, fragment->covered);
    if (fragment->kind == UML_IGNORE || fragment->kind == UML_CONSIDER)
      LIST_PUSH(context->arena, filters, fragment);
    else if (fragment->kind == UML_SEND || fragment->kind == UML_RECEIVE ||
             fragment->kind == UML_DESTRUCTION)
      add_event(alphabet, context, fragment);
  }
  alphabet->lifelines = set_from(alphabet->lifelines);
  add_other_events(alphabet, context, filters);
  return alphabet;
}

IndexSet alphabet_lifelines(const Alphabet *alphabet) { return alphabet->lifelines; }
IndexSet alphabet_events(const Alphabet *alphabet) { return alphabet->events; }
StringList alphabet_names(const Alphabet *alphabet) { return alphabet->names; }

guint alphabet_lifeline_of(const Alphabet *alphabet, guint letter) {
  return alphabet->letters.items[letter].lifeline;
}

const StepLetters *alphabet_show_steps(Alphabet *alphabet, bool tell_apart) {
  alphabet->steps = step_letters_new(alphabet->system, &alphabet->names, tell_apart);
  return &alphabet->steps;
}

guint alphabet_add_digit(Alphabet *alphabet, const char *name) {
  LIST_PUSH(alphabet->arena, alphabet->names, arena_strdup(alphabet->arena, name));
  return alphabet->names.len - 1;
}

void alphabet_hide(Alphabet *alphabet, IndexSet letters) {
  FOR_EACH (const guint letter, letters) {
    alphabet->letters.items[letter].is_hidden = true;
  }
}

/* ---- From events to letters ---- */

static const Expr *shown(const Alphabet *alphabet, ExprPool *pool, guint letter) {
  return expr_constant(pool, alphabet->letters.items[letter].is_hidden ? 0 : (gint32)letter);
}

/* The letter of a send or receive that matches nothing drawn; 0 if it is not visible. */
static guint other_letter(const Alphabet *alphabet, const Event *event) {
  const SignalFacts *facts = &alphabet->signals[event->signal];
  const bool is_send = event->kind == EVENT_SEND;
  const guint own = is_send ? event->sender : event->receiver;
  const guint peer = is_send ? event->receiver : event->sender;
  const guint environment = alphabet->model->environment->index;
  const guint position = set_find(alphabet->lifelines, own);
  /* The environment's end of a found or lost message is not drawn, so it is not shown. */
  const bool is_visible =
      position != NO_INDEX && !(own == environment && facts->reaches_environment) &&
      (set_has(alphabet->lifelines, peer) || (peer == environment && facts->reaches_environment));
  if (!is_visible || (event->is_reply && !facts->has_reply) ||
      (alphabet->partial && !facts->is_named))
    return 0;
  return alphabet->first_other + position * alphabet->groups + facts->group;
}

static const Expr *arguments_match(ExprPool *pool, const Event *event, const UmlPattern *patterns,
                                   guint arity) {
  const Expr *test = expr_constant(pool, 1);
  for (guint i = 0; i < MIN(arity, event->arguments.len); i++) {
    if (!patterns[i].is_any)
      test = expr_and(pool, test, expr_is(pool, event->arguments.items[i], patterns[i].value));
  }
  return test;
}

const Expr *alphabet_letter_of(ExprPool *pool, const Event *event, void *data) {
  const Alphabet *alphabet = data;
  if (event->kind == EVENT_STEP)
    return expr_constant(pool, (gint32)step_letter(&alphabet->steps, event));
  if (event->kind == EVENT_TERMINATE)
    return shown(alphabet, pool, alphabet->terminations[event->sender]);
  const Expr *result = shown(alphabet, pool, other_letter(alphabet, event));
  guint key[KEY_LENGTH];
  const guint number = catalogue_find(&alphabet->channel_keys, channel_key(event, key));
  if (number == NO_INDEX)
    return result;
  /* From wide to narrow, so that the narrowest is tested first. */
  const Channel *channel = &alphabet->channels.items[number];
  for (guint values = 0; values <= channel->arity; values++) {
    FOR_EACH (const guint letter, channel->letters) {
      const UmlPattern *patterns = alphabet->letters.items[letter].patterns;
      if (count_values(patterns, channel->arity) == values)
        result = expr_if(pool, arguments_match(pool, event, patterns, channel->arity),
                         shown(alphabet, pool, letter), result);
    }
  }
  return result;
}
