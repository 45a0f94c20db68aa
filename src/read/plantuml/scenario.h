/* A sequence diagram while it is read: its lines (sequence.c), lifelines (lifelines.c),
 * fragments (groups.c), and messages with their replies (events.c). */
#ifndef HUGOC_READ_PLANTUML_SCENARIO_H
#define HUGOC_READ_PLANTUML_SCENARIO_H

#include "src/read/plantuml/messages.h"

/* A change of the call that `caller` waits for. Each branch of an `alt` undoes those of the
 * branch before. */
typedef struct Call Call;
struct Call {
  const UmlLifeline *caller, *callee;
  UmlSignal *operation; /* NULL once it is answered */
  const Call *replaced; /* of the same caller */
  const Call *earlier;
};

/* Who a `return` goes back to. The lists are never changed, so that branches can share them. */
typedef struct Activation Activation;
struct Activation {
  UmlLifeline *caller, *callee;
  const Activation *earlier;
};

typedef struct {
  const Call *calls;
  const Activation *activations;
} Pending;

/* The diagram itself, or an open `alt`, `loop` or `group`. */
typedef struct {
  Place place;
  UmlFragment *fragment; /* NULL for the diagram */
  UmlOperand *operand;   /* where fragments go now */
  bool is_plain;         /* a `group` that is no operator */
  UmlLifeline *coregion;
  bool is_attached; /* of a coregion: `fragment` has been put into `operand` */
  Pending at_start;
} Group;

/* The ends of a message, where they have been drawn. */
typedef struct {
  UmlMessage *message;
  const char *label;
  UmlFragment *send, *receive;
} Ends;

/* The names of the design that scenarios may use. */
typedef struct {
  GHashTable *signals; /* declared, or used as a signal by a state machine */
  GHashTable *attributes;
  Names *unowned; /* the machines of no class, by likeness() */
  Names *types;   /* machines, by the name of their class or else their own */
} Vocabulary;

typedef struct {
  Reader *reader;
  const Vocabulary *vocabulary;
  UmlInteraction *interaction;
  GHashTable *lifelines; /* by id */
  GHashTable *lifeline_names;
  GHashTable *open_calls; /* caller -> Call */
  GHashTable *named_ends; /* <<id x>> -> Ends */
  GHashTable *anchors;    /* {x} -> Ends */
  GQueue in_flight;       /* Ends of <<sent>> messages, oldest first */
  LIST(Group) groups;
  Pending pending;
  Activation last_message; /* its callee is NULL if there is none */
  bool autoactivates;
} Scenario;

/* ---- vocabulary.c ---- */

Vocabulary collect_vocabulary(const Reader *reader);

/* ---- lifelines.c ---- */

/* NULL if `participant` has no id. It is declared at its first use. */
UmlLifeline *lifeline_of(Scenario *scenario, const Declaration *participant, Place place);
/* "a, b" */
UmlLifelineList scan_lifelines(Scenario *scenario, const char **at, Place place);
/* NULL if it is not known. */
const UmlClass *lifeline_class(const Reader *reader, const UmlLifeline *lifeline);

/* ---- constraints.c ---- */

/* Whether a note's constraint is {order ...}. */
bool is_ordering(Line text);
/* An ordering or a duration. It is read after all messages, since it names them. */
bool is_about_events(Statement statement);
void read_constraint_on_events(Scenario *scenario, Statement statement);

/* ---- groups.c ---- */

/* `alt`, `else`, `end` and so on. Returns false for any other line. */
bool read_group_line(Scenario *scenario, Line line);
/* Whether an `assert`, `neg` or `not` is open. */
bool is_within_claim(const Scenario *scenario);
void close_groups(Scenario *scenario);
/* Adds a fragment without operands at the bottom of the diagram. */
UmlFragment *add_leaf(Scenario *scenario, UmlFragmentKind kind, UmlLifelineList covered,
                      Place place);
UmlFragment *add_event(Scenario *scenario, UmlFragmentKind kind, UmlLifeline *lifeline,
                       Place place);

/* ---- events.c ---- */

/* Goes back to the calls and activations that were pending earlier. */
void rewind_pending(Scenario *scenario, Pending earlier);
void read_message(Scenario *scenario, Line line, const MessageLine *drawn);
void read_return(Scenario *scenario, Line line, Line label);
void activate(Scenario *scenario, UmlLifeline *lifeline);
void deactivate(Scenario *scenario, const UmlLifeline *lifeline);

#endif
