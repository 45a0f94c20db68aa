/* What the user drew. Readers fill a model from any number of files, then
 * uml_resolve() binds names, parses texts and makes the assumptions that a
 * sketch needs. Everything lives in `model->arena`.
 *
 * A reader links by pointer where its format does, and otherwise leaves a name
 * for the resolver, so that files of different formats make one model. Names
 * are the user's, in UTF-8; they may be empty or repeated, and NULL means none.
 * Fields under "Resolved" are not for readers. */
#ifndef HUGOC_UML_MODEL_H
#define HUGOC_UML_MODEL_H

#include "base/diagnostics.h"

typedef struct UmlAttribute UmlAttribute;
typedef struct UmlClass UmlClass;
typedef struct UmlFragment UmlFragment;
typedef struct UmlInteraction UmlInteraction;
typedef struct UmlMachine UmlMachine;
typedef struct UmlObject UmlObject;
typedef struct UmlRegion UmlRegion;
typedef struct UmlSignal UmlSignal;
typedef struct UmlTransition UmlTransition;
typedef struct UmlVertex UmlVertex;
typedef struct ActionExpr ActionExpr; /* uml/action.h */
typedef struct ActionStmt ActionStmt;

typedef LIST(UmlAttribute *) UmlAttributeList;
typedef LIST(UmlObject *) UmlObjectList;
typedef LIST(UmlRegion *) UmlRegionList;
typedef LIST(UmlSignal *) UmlSignalList;
typedef LIST(UmlTransition *) UmlTransitionList;
typedef LIST(UmlVertex *) UmlVertexList;

/* ---- Texts ---- */

/* An expression, or "else". `text` is NULL where there is none. */
typedef struct {
  const char *text;
  Place place;
  /* Resolved */
  const ActionExpr *expr;
} UmlExpression;
typedef LIST(UmlExpression) UmlExpressionList;

/* Statements. `text` is NULL where there are none. */
typedef struct {
  const char *text;
  Place place;
  bool is_name; /* the behaviour has no body, and `text` is its name */
  /* Resolved: NULL if it does nothing */
  const ActionStmt *stmt;
} UmlBehavior;

/* `{const N = 3}`: a name for a value, in every text of the model. */
typedef struct {
  const char *name;
  UmlExpression value; /* resolved: as -D gives it; `expr` stays NULL */
} UmlConstant;

/* ---- Time ---- */

enum { UML_MAX_TICKS = 1000000000 };

/* A range of durations that is not empty, in the model's ticks: from 0 to UML_MAX_TICKS. */
typedef struct {
  gint32 min, max; /* `max` is 0 if it is unbounded */
  bool is_min_strict, is_max_strict;
  bool is_unbounded;
} UmlInterval;

typedef enum { UML_AFTER, UML_EVERY, UML_AT } UmlTimeKind;

/* What a number without a unit means where it is written. */
typedef enum {
  UML_BARE_NUMBER,
  UML_BARE_IS_MS,
  UML_BARE_MAY_BE_MS, /* the tool offers no unit here: it is assumed if other durations have one */
} UmlBareUnit;

/* {timed} or {untimed} */
typedef enum { UML_TIMING_UNSAID, UML_TIMED, UML_UNTIMED } UmlTiming;

/* The greatest common divisor of all durations in the model; see uml/duration.h. */
typedef struct {
  gint64 length; /* in billionths of a second, or of 1 if there are no units; never 0 */
  guint units;   /* the set of those that the model writes */
} UmlTick;

/* ---- Classes and signals ---- */

typedef struct {
  const char *name;
  Place place;
  StringList literals;
} UmlEnumeration;

/* Every value is a 32-bit integer: false is 0 and true 1; a literal is its
 * position; null is 0 and an object its index plus 1. A string is a literal of
 * model->strings, or else opaque. An opaque type has no values: what uses it is not understood. */
typedef enum {
  UML_TYPE_OPAQUE,
  UML_TYPE_INTEGER,
  UML_TYPE_BOOLEAN,
  UML_TYPE_ENUMERATION,
  UML_TYPE_REFERENCE,
} UmlTypeKind;

/* Readers give `name` ("int", "Boolean", "Bank"), and a pointer if they have one. */
typedef struct {
  const char *name;
  UmlClass *referent; /* resolved and NULL: any object */
  UmlEnumeration *enumeration;
  /* Resolved */
  UmlTypeKind kind;
} UmlType;

/* An attribute, part, port or parameter. */
struct UmlAttribute {
  const char *name;
  Place place;
  UmlType type;
  UmlClass *owner;           /* NULL for a parameter */
  guint length;              /* of a fixed array; 0 for a scalar */
  UmlExpression length_text; /* in place of `length`, where it is an expression */
  UmlExpressionList initial; /* none, one for all elements, or one for each */
  bool is_static, is_constant;
  bool is_part; /* composite: a candidate for an object */
  bool is_port;
  bool is_many; /* its multiplicity has no upper bound, and `lower` as the lower one */
  guint lower;
  /* Resolved: if `set_of` is not NULL, this is a set of objects of that class. It is held as an
   * array of booleans, one for each candidate. */
  UmlClass *set_of;
  UmlObjectList candidates;
};

/* A signal or an operation. */
struct UmlSignal {
  const char *name;
  Place place;
  bool is_operation;           /* sending it is a synchronous call */
  UmlClass *owner;             /* of an operation */
  UmlAttributeList parameters; /* resolved: the inherited ones come first */
  UmlType result;              /* all zero if there is none */
  UmlBehavior method;
  UmlSignalList generals;
  StringList general_names;
  /* Resolved */
  guint index;     /* in model->signals */
  bool is_assumed; /* no file declares it */
};

typedef struct {
  const char *name;
  UmlSignal *signal;
  Place place;
} UmlSignalRef;
typedef LIST(UmlSignalRef) UmlSignalRefList;

/* One end of a connector or link. It names an object, or a part of the owning
 * class, or neither for a port on that class's own border. */
typedef struct {
  const char *name;
  UmlObject *object;
  UmlAttribute *part;
  UmlAttribute *port;
  const char *role; /* the attribute by which the other end refers to this one, if known */
} UmlLinkEnd;

/* What can go wrong on a link; see uml/faults.h. */
typedef struct {
  Place place;
  bool is_lossy, is_duplicating, is_delayed, is_unordered;
  guint most_lost;    /* in a row; 0 for any number */
  const char *limit;  /* a constant's name, from which the resolver takes `most_lost`; or NULL */
  const char *delay;  /* "1..5 ms", or NULL */
  bool is_only_timed; /* it says nothing about an untimed check */
  /* Resolved */
  bool has_interval;
  UmlInterval interval;
} UmlFaults;

/* A link as it leads from each of some objects to each of others. */
typedef struct {
  UmlObjectList senders, receivers;
  UmlFaults *faults; /* may be NULL */
  bool is_way_back;  /* against the link's arrow: it yields to a link that is drawn this way */
  bool is_of_association;
} UmlWire;

typedef struct {
  Place place;
  UmlLinkEnd ends[2];
  UmlFaults *faults; /* NULL if it has no such stereotype */
} UmlLink;
typedef LIST(UmlLink) UmlLinkList;

/* An association whose faults hold between all objects of its classes, in both directions. */
typedef struct {
  UmlClass *ends[2];
  UmlFaults *faults;
} UmlAssociation;

struct UmlClass {
  const char *name;
  Place place;
  LIST(UmlClass *) generals;
  StringList general_names;
  UmlAttributeList attributes; /* resolved: the inherited ones too, as the same pointers */
  UmlSignalList features;      /* its operations, and the signals of its receptions */
  UmlLinkList connectors;
  bool is_abstract;
  /* Resolved: NULL if it has none. The class's own copy of the machine that it
   * owns or inherits, with submachines expanded and texts resolved in its scope. */
  UmlMachine *machine;
  /* Resolved: if some behaviour says `new` of it, its objects can be deleted, and `pool` has those
   * that stand ready to be created. */
  bool is_created;
  bool has_mortals; /* it or a special class is created */
  bool is_followed; /* a temporal formula follows its objects, and must see each one end */
  UmlObjectList pool;
};

/* ---- State machines ---- */

typedef enum {
  UML_TRIGGER_MESSAGE, /* a signal or call */
  UML_TRIGGER_ANY,
  UML_TRIGGER_TIME,
  UML_TRIGGER_CHANGE,
} UmlTriggerKind;

typedef struct {
  UmlTriggerKind kind;
  Place place;
  UmlSignalRef message;     /* its name may be written `sig(x, y)` */
  UmlAttribute *port;       /* it is only taken from this port */
  UmlExpression expression; /* the condition of a change event; the text of a time event */
  /* Of a time event. The resolver corrects `time_kind` where the text begins with its word. */
  UmlTimeKind time_kind;
  UmlBareUnit bare_unit;
  bool is_library_timer; /* UML-RT's: it outlives states, and stays untimed */
  /* Resolved: per parameter, the attribute that `sig(x, y)` assigns, or NULL. May be empty. */
  UmlAttributeList assigns;
  /* Resolved: without an interval, a time event keeps its untimed meaning */
  bool has_interval;
  UmlInterval interval;
} UmlTrigger;
typedef LIST(UmlTrigger *) UmlTriggerList;

typedef enum {
  UML_STATE,
  UML_FINAL,
  UML_INITIAL,
  UML_CHOICE,
  UML_JUNCTION,
  UML_FORK,
  UML_JOIN,
  UML_SHALLOW_HISTORY,
  UML_DEEP_HISTORY,
  UML_ENTRY_POINT,
  UML_EXIT_POINT,
  UML_TERMINATE,
} UmlVertexKind;

struct UmlVertex {
  UmlVertexKind kind;
  const char *name;
  const char *alias; /* a second name, by which texts may refer to it */
  Place place;
  UmlRegion *region; /* NULL for an entry or exit point */
  UmlVertex *state;  /* whose entry or exit point this is; NULL for a machine's own */
  UmlRegionList regions;
  UmlVertexList points; /* entry and exit points, and connection point references */
  UmlVertex *refers_to; /* for a connection point reference: the submachine's point */
  UmlMachine *submachine;
  const char *submachine_name;
  UmlBehavior entry, exit, activity;
  UmlTriggerList deferred;
  bool is_end; /* resting here is no deadlock */
  /* Resolved */
  guint index;       /* in machine->vertices */
  const char *label; /* never empty, and unique in the machine: the name, qualified if need be */
  UmlTransitionList incoming, outgoing;
};

struct UmlRegion {
  const char *name;
  Place place;
  UmlVertex *state; /* NULL for a top region */
  UmlVertexList vertices;
  /* Resolved */
  guint index;        /* in machine->all_regions */
  UmlVertex *initial; /* NULL if it has none; a top region that is not empty always has one */
};

typedef enum { UML_EXTERNAL, UML_INTERNAL, UML_LOCAL } UmlTransitionKind;

struct UmlTransition {
  const char *name; /* read as `event [guard] / effect` in a machine that has no triggers */
  Place place;
  UmlTransitionKind kind;
  UmlVertex *source, *target;
  UmlTriggerList triggers; /* resolved: only on transitions that leave a state */
  UmlExpression guard;
  UmlBehavior effect;
  /* Resolved */
  guint index; /* in machine->transitions */
};

struct UmlMachine {
  const char *name;
  Place place;
  UmlClass *owner;
  const char *owner_name;
  bool is_classifier_behavior; /* it wins where its class owns several */
  UmlRegionList regions;
  UmlVertexList points; /* resolved: empty, for they have become ordinary vertices */
  UmlTransitionList transitions;
  /* Resolved: at every depth, each container before its contents */
  UmlVertexList vertices;
  UmlRegionList all_regions;
};

/* ---- Objects ---- */

typedef struct {
  const char *name;
  UmlAttribute *attribute;
  Place place;
  UmlObjectList objects;    /* the values, where they are links */
  UmlExpressionList values; /* else as texts, which may name objects */
} UmlSlot;

/* The first values of an attribute: one for a scalar, else `length`. */
typedef struct {
  const UmlAttribute *attribute;
  gint32 *values;
} UmlInitialValue;

/* `signal`, sent through `port`, arrives as `arriving`. */
typedef struct {
  const UmlAttribute *port;
  const UmlSignal *signal, *arriving;
} UmlRoute;

/* `p[N] : Participant`, or a part or role of that multiplicity. */
typedef struct {
  const char *name;
  const UmlObject *drawn; /* with its count and its slots as written; NULL for a part */
  UmlObjectList members;
} UmlPopulation;

struct UmlObject {
  const char *name; /* resolved: never empty, and unique */
  Place place;
  UmlType type; /* resolved: `type.referent` is never NULL */
  LIST(UmlSlot) slots;
  bool is_role; /* of a collaboration: an object unless one of that name is there already */
  UmlAttribute *role;
  /* If it has a text, the resolver puts that many members in its place. The name may end in it. */
  UmlExpression count;
  /* Resolved */
  const UmlPopulation *population; /* NULL unless it is a member of one */
  guint position;                  /* among the members */
  guint index;                     /* in model->objects */
  bool is_assumed;                 /* no reader added it */
  bool is_created;                 /* it is of its class's pool, at `position` */
  LIST(UmlInitialValue) initial;   /* each attribute of its class that is not opaque, static too */
  UmlVertexList end_states;        /* for uml_is_end_state() */
  LIST(UmlRoute) routes;           /* for uml_arriving_signal() */
};

/* ---- Interactions ---- */

typedef struct {
  const char *name;
  const char *alias; /* by which a condition may name it, if nothing else has that name */
  Place place;
  UmlAttribute *represents;
  UmlType type;
  Place creation; /* where the diagram creates it; all zero if it does not */
  /* Resolved: never NULL. The environment plays an object that has no state machine. */
  UmlObject *object;
  bool is_alias_used;
} UmlLifeline;
typedef LIST(UmlLifeline *) UmlLifelineList;

/* `?n` in a scenario. In a condition it is an ACTION_PARAMETER whose `value` is its number. */
typedef struct {
  const char *name; /* with the question mark */
  UmlType type;
  guint number;     /* among those of its interaction */
  bool is_asserted; /* a message inside an `assert` may give it its value */
} UmlVariable;
typedef LIST(const UmlVariable *) UmlVariableList;

/* A value, or any value. */
typedef struct {
  const UmlVariable *variable; /* that the value must equal; `is_any` is then true */
  bool is_any;
  gint32 value;
  const char *name;   /* that was written for any value, if it could be taken for a variable */
  const char *unread; /* that was written for any value, if it was not understood */
} UmlPattern;

typedef struct {
  UmlSignalRef signature; /* its name may be written `2: verifyPIN(1, _)` */
  Place place;
  bool is_reply;
  bool is_dashed;                 /* it is drawn as replies are, which only a review heeds */
  bool creates, deletes;          /* its receiver */
  bool has_no_signal;             /* it does nothing but that */
  UmlLifeline *sender, *receiver; /* NULL: found; lost */
  UmlExpressionList arguments;
  /* Resolved: one per parameter (for a reply, the result), or empty to match any */
  LIST(UmlPattern) patterns;
} UmlMessage;

typedef enum {
  UML_SEND,    /* `message` */
  UML_RECEIVE, /* `message` */
  UML_DESTRUCTION,
  UML_INVARIANT, /* `condition` */
  UML_REF,       /* `refers_to`; resolved: one operand holds a copy of what it refers to */
  UML_SEQ,
  UML_STRICT,
  UML_PAR, /* a coregion is a `par` that covers one lifeline, an operand for each event */
  UML_ALT,
  UML_OPT,
  UML_LOOP,
  UML_SLOOP,
  UML_BREAK,
  UML_CRITICAL,
  UML_IGNORE,   /* `signals` */
  UML_CONSIDER, /* `signals` */
  UML_NOT,
  UML_NEG,
  UML_ASSERT,
} UmlFragmentKind;

#define UML_UNBOUNDED G_MAXUINT

typedef struct {
  Place place;
  UmlExpression guard;
  LIST(UmlFragment *) fragments; /* from top to bottom; only the order on each lifeline counts */
  /* Resolved */
  UmlLifelineList guard_lifelines; /* those whose objects the guard names */
  UmlVariableList variables;       /* that are new in this scenario, `ref` or round of a loop */
} UmlOperand;

struct UmlFragment {
  UmlFragmentKind kind;
  Place place;
  UmlLifelineList covered; /* exactly one for a send, a receive and a destruction */
  UmlMessage *message;     /* its two ends may lie in different operands */
  UmlExpression condition;
  LIST(UmlOperand *) operands;
  guint min, max;           /* rounds of a loop; either may be UML_UNBOUNDED */
  const char *rounds_text;  /* "1..N", where constants give them; the resolver then sets those */
  UmlSignalRefList signals; /* resolved: every signal that a name may mean */
  UmlInteraction *refers_to;
  const char *refers_to_name;
};

typedef struct {
  Place place;
  UmlFragment *before, *after;
} UmlOrdering;

/* A duration constraint: the time from one send or receive to another. The resolver leaves out,
 * with a problem, one that it cannot read. */
typedef struct {
  Place place;
  UmlFragment *from, *to;
  const char *text; /* "<= 5 s", "2..4 s" */
  UmlBareUnit bare_unit;
  /* Resolved */
  UmlInterval interval;
} UmlDuration;

/* A message that the environment may send. */
typedef struct {
  const UmlObject *sender, *receiver;
  const UmlSignal *signal;
  const gint32 *arguments; /* one per parameter */
  bool is_sample;          /* other arguments, which are not tried, might make a difference */
} UmlStimulus;
typedef LIST(UmlStimulus) UmlStimulusList;

/* What `sender` sends to the environment as `signal` goes to the lifeline of `receiver`. */
typedef struct {
  const UmlObject *sender, *receiver;
  const UmlSignal *signal;
} UmlOutlet;

/* Text that was read as decoration, though it looks like a stereotype, a fragment, a condition or
 * a property. The message is one sentence, and says what may have been meant. */
typedef struct {
  Place place;
  const char *message;
} UmlLookAlike;
typedef LIST(UmlLookAlike) UmlLookAlikeList;

/* Where in a run a match may begin. */
typedef enum { UML_START_UNSAID, UML_FROM_START, UML_ANYWHERE } UmlStart;

struct UmlInteraction {
  const char *name; /* resolved: never empty, and unique */
  Place place;
  bool is_forbidden;
  UmlStart start;
  bool is_partial; /* the signals that it does not draw are not seen */
  UmlLookAlikeList look_alikes;
  UmlLifelineList lifelines;
  LIST(UmlMessage *) messages;
  UmlOperand body;
  LIST(UmlOrdering) orderings;
  LIST(UmlDuration) durations; /* resolved: with those of each `ref`, on the copies */
  /* Resolved */
  const char *family; /* if it is one member's copy of a scenario about each: the name of that */
  bool is_fragment;   /* another interaction refers to it: it is checked only by name */
  UmlStimulusList stimuli; /* in place of the model's, while this scenario is checked */
  LIST(UmlOutlet) outlets;
  const char *unchecked; /* why no machine can be compared with it, and what would; else NULL */
  /* Its errors and warnings, to be raised when it is checked or described. After an error
   * it may only be described. */
  DiagnosticList problems;
};

/* ---- Properties ---- */

typedef enum {
  UML_PROPERTY_INVARIANT, /* `formula` holds in every reachable configuration */
  UML_PROPERTY_REACHABLE, /* ... in some */
  UML_PROPERTY_LTL,
} UmlPropertyKind;

/* The resolver removes, with a warning, a constraint that is none of these and is not meant. */
typedef struct {
  const char *name;      /* resolved: never empty, and unique */
  UmlExpression formula; /* resolved: without a leading AG or EF */
  UmlClass *context;     /* a class invariant is about each of its objects */
  bool is_required;      /* from the command line: not understanding it is an error */
  bool is_meant;         /* in hugoc's notation or UTE's: it is never skipped */
  UmlPropertyKind kind;  /* the resolver decides it, unless a reader says LTL */
  const char *unchecked; /* resolved: why it cannot be read; `formula.expr` is then NULL */
  bool denies_failure;   /* resolved: Hugo/RT's `AG not fail`; `formula.expr` is NULL */
  /* Resolved: as for an interaction. After an error `formula.expr` is NULL. */
  DiagnosticList problems;
} UmlProperty;

/* ---- The model ---- */

/* Elements as the files define them. Readers count. */
typedef struct {
  guint state_machines, states, pseudostates, transitions;
  guint interactions, lifelines, messages, combined_fragments;
} UmlCounts;

typedef struct {
  const char *path;
  const char *format; /* "XMI 2 (MagicDraw)", "PlantUML" */
} UmlFile;

typedef struct {
  Arena *arena;
  LIST(UmlFile) files;
  StringList paths_read; /* with the files that others include or refer to */
  UmlCounts counts;
  LIST(UmlClass *) classes;
  LIST(UmlEnumeration *) enumerations;
  UmlSignalList signals;       /* operations too */
  LIST(UmlMachine *) machines; /* as drawn; what runs is each class's `machine` */
  UmlObjectList objects;
  UmlLinkList links;
  LIST(UmlAssociation) associations;
  LIST(UmlInteraction *) interactions;
  LIST(UmlProperty *) properties;
  UmlLookAlikeList look_alikes; /* outside the scenarios: they concern every check */
  LIST(UmlConstant *) constants;
  UmlTiming timing;
  UmlFaults *network; /* of all links; may be NULL */
  /* Resolved */
  LIST(UmlWire) wires;            /* empty unless some link has faults */
  UmlSignal *creation, *deletion; /* of create and delete messages; NULL if nothing is created */
  LIST(UmlPopulation *) populations;
  /* From each text of a scenario that a member or its index was put into, by address, to the text
   * as it was drawn. NULL if there is no population. */
  GHashTable *drawn_texts;
  UmlTick tick;
  /* Errors and warnings about time events, to be raised when a check is timed. Those about a
   * duration constraint are among its scenario's problems. */
  DiagnosticList time_problems;
  UmlObject *environment;  /* always among `objects`; it has no state machine */
  bool is_open;            /* the environment may send */
  bool is_said_closed;     /* by the user */
  UmlEnumeration *strings; /* those that are values, each in its quotes; the first is "" */
  UmlStimulusList stimuli; /* empty unless open */
} UmlModel;

UmlModel *uml_model_new(void);
void uml_model_free(UmlModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UmlModel, uml_model_free)

/* Each makes an element, copies `name`, and adds it to its container. */
void uml_add_constant(UmlModel *model, const char *name, const char *value, Place place);
UmlClass *uml_add_class(UmlModel *model, const char *name, Place place);
UmlAttribute *uml_add_attribute(UmlModel *model, UmlClass *owner, const char *name, Place place);
UmlSignal *uml_add_signal(UmlModel *model, const char *name, Place place);
UmlAttribute *uml_add_parameter(UmlModel *model, UmlSignal *signal, const char *name, Place place);
UmlMachine *uml_add_machine(UmlModel *model, const char *name, Place place);
/* A top region of `machine` if `state` is NULL. */
UmlRegion *uml_add_region(UmlModel *model, UmlMachine *machine, UmlVertex *state, Place place);
UmlVertex *uml_add_vertex(UmlModel *model, UmlRegion *region, UmlVertexKind kind, const char *name,
                          Place place);
UmlTransition *uml_add_transition(UmlModel *model, UmlMachine *machine, UmlVertex *source,
                                  UmlVertex *target, Place place);
UmlObject *uml_add_object(UmlModel *model, const char *name, Place place);
UmlInteraction *uml_add_interaction(UmlModel *model, const char *name, Place place);
UmlLifeline *uml_add_lifeline(UmlModel *model, UmlInteraction *interaction, const char *name,
                              Place place);
UmlFragment *uml_add_fragment(UmlModel *model, UmlOperand *operand, UmlFragmentKind kind,
                              Place place);
UmlOperand *uml_add_operand(UmlModel *model, UmlFragment *fragment, Place place);

/* Reflexive and transitive. A NULL class is any class. */
bool uml_class_is_a(const UmlClass *special, const UmlClass *general);
bool uml_signal_is_a(const UmlSignal *special, const UmlSignal *general);

/* Takes from a second declaration what the first leaves unsaid. */
void uml_attribute_complete(UmlAttribute *into, const UmlAttribute *again);

/* The state that directly holds it, as a substate or as a point; NULL at the top. */
UmlVertex *uml_state_around(const UmlVertex *vertex);

/* Of a resolved object: NULL if it has no machine, or one with no vertices. */
const UmlMachine *uml_running_machine(const UmlObject *object);
/* Of a resolved guard or condition: it is there, was understood, and is not `else`. */
bool uml_is_decidable(const UmlExpression *condition);
/* A NULL scenario has no lifelines. */
bool uml_has_lifeline(const UmlInteraction *scenario, const UmlObject *object);

#endif
