/* What the passes of the resolver share. uml/resolve/resolve.c runs them in order. */
#ifndef HUGOC_UML_RESOLVE_RESOLVER_H
#define HUGOC_UML_RESOLVE_RESOLVER_H

#include "base/names.h"
#include "uml/action.h"
#include "uml/concern.h"
#include "uml/resolve.h"

typedef struct {
  UmlModel *model;
  const UmlResolveOptions *options;
  Arena *arena;   /* the model's */
  Arena *scratch; /* freed when resolution ends */
  Diagnostics *diagnostics;

  /* By name, in the scope NULL */
  Names *classes, *enumerations, *interactions;
  Names *objects;  /* also by lifeline, in the scope of an interaction */
  Names *signals;  /* operations too */
  Names *literals; /* the enumerations that have it; in the scope of one, its entry there */
  Names *unknown;  /* the signals that only scenarios have */
  Names *declared; /* the signals that are neither implicit nor operations */
  Names *takers;   /* the classes that have a trigger for the signal */
  Names *drawn;    /* the messages of scenarios; in the scope of a lifeline, what it replies to */
  Names *words;    /* all that some text or lifeline mentions */
  /* By name, in the scope of a class */
  Names *attributes;
  Names *features;   /* before merging, so each with its own method */
  Names *taken;      /* the signals that its machine takes or defers; also in the scope of a port */
  Names *parameters; /* of those signals */
  Names *states;
  Names *redefinitions; /* attributes that only give an inherited one another default */
  Names *instances;     /* its objects and those of its subclasses, under the name "" */
  /* By name, in the scope of a trigger: `x` in `sig(x)` is this parameter, or this attribute */
  Names *aliases;
  Names *players;  /* the objects for a role or part, in its scope, under the name "" */
  Names *uses;     /* of the attributes and parameters of a name; see usage.c */
  Names *suffixes; /* for unique_name() */

  GHashTable *merged;       /* element -> the one that stands for it */
  GHashTable *foreign;      /* class -> how much of its texts is understood, a Tally */
  GHashTable *peers;        /* object -> where its ports lead, a PeerList */
  GHashTable *connected;    /* ports that lead to some machine */
  GHashTable *untyped;      /* attributes and parameters whose type is still to be inferred */
  GHashTable *slotted;      /* attributes that some slot sets */
  GHashTable *dereferenced; /* references that some behaviour follows */
  GHashTable *assigned;     /* attributes that some behaviour sets */
  GHashTable *sent;         /* signals that some behaviour sends, and their generals */
  GHashTable *triggers;     /* trigger -> its arguments as written, a StringList */
  GHashTable *references;   /* object -> its ReferenceList */
  GHashTable *expanded;     /* the drawn machines that have been copied */
  LIST(UmlClass *) active;  /* the classes that have a machine and an object */
  bool names_objects;       /* the model itself names an object that has a machine */
  guint inferences;         /* types and signals settled in the present round */
  guint variables;          /* local ones made so far */
  guint copied;             /* vertices, transitions and fragments made by expansion */
  gsize copied_bytes;       /* what those carry, in all but the first copy of a machine */
  guint work;               /* nodes of syntax checked in the present pass */
  guint tokens;             /* in the texts as written */
} Resolver;

typedef LIST(gint32) IntegerList;

enum { RESOLVER_MAX_NESTING = 200, RESOLVER_MAX_COPIES = 200000, RESOLVER_MAX_COPIED_MB = 16 };

/* ---- resolver.c ---- */

void resolver_init(Resolver *resolver, Arena *scratch);
/* What stands for a class, attribute, signal or object after merging. NULL for NULL. */
void *canonical(const Resolver *resolver, const void *element);
/* The zeroed value of `size` bytes that `table` keeps for `key`. */
void *table_entry(const Resolver *resolver, GHashTable *table, const void *key, gsize size);
/* Whether expansion has added more to what is drawn than the limits allow. */
bool has_copied_too_much(const Resolver *resolver);
/* For messages: the name, or a word for its absence. */
const char *shown(const char *name);
/* `name`, with a number if the table has it already. */
const char *unique_name(Resolver *resolver, const Names *taken, const void *scope,
                        const char *name);
void add_hint(const Resolver *resolver, Diagnostic *diagnostic, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Does nothing if `meant` is NULL. */
void add_suggestion(const Resolver *resolver, Diagnostic *diagnostic, const char *meant);
/* Between these, diagnostics go to `problems`. The first returns what the second needs. */
Diagnostics *begin_deferring(Resolver *resolver);
void end_deferring(Resolver *resolver, Diagnostics *outer, DiagnosticList *problems);

/* ---- The passes ---- */

void merge_namesakes(Resolver *resolver);
void resolve_classifiers(Resolver *resolver);
void resolve_machines(Resolver *resolver);
void collect_words(Resolver *resolver);
void resolve_objects(Resolver *resolver);
void bind_lifelines(Resolver *resolver);
void resolve_lengths(Resolver *resolver);
void connect_objects(Resolver *resolver);
void resolve_behaviors(Resolver *resolver);
void resolve_interactions(Resolver *resolver);
void resolve_properties(Resolver *resolver);
void route_signals(Resolver *resolver);
void resolve_initial_values(Resolver *resolver);
void resolve_environment(Resolver *resolver);
void resolve_end_states(Resolver *resolver);

/* ---- concerns.c ---- */

const Concern *new_concern(const Resolver *resolver, Concern shape);
void add_concern(const Resolver *resolver, Diagnostic *assumption, Concern shape);
/* For an assumption about the first value of an attribute. */
void concern_value(const Resolver *resolver, Diagnostic *assumption, ConcernKind kind,
                   const UmlObject *object, const UmlAttribute *attribute);
/* The first pass: what a reader assumed amid the lines of a scenario is about that one. */
void concern_readers_assumptions(const Resolver *resolver);
/* The last: so are a scenario's own problems. */
void concern_scenarios_assumptions(const Resolver *resolver);

/* ---- types.c ---- */

extern const UmlType integer_type, boolean_type;
UmlType reference_type(UmlClass *referent);
void resolve_type(const Resolver *resolver, UmlType *type);
bool type_accepts(UmlType wanted, UmlType given);
/* "an integer", "a reference to 'Bank'" */
const char *describe_type(const Resolver *resolver, UmlType type);

/* ---- words.c ---- */

/* An attribute that no text mentions cannot change a verdict. */
bool matters(const Resolver *resolver, const UmlAttribute *attribute);

/* ---- classifiers.c ---- */

UmlClass *add_implicit_class(Resolver *resolver, const char *name, Place place);

/* ---- signals.c ---- */

/* `name(first, second)` */
typedef struct {
  const char *name;
  StringList arguments;
} Signature;

Signature split_signature(const Resolver *resolver, const char *text);
/* The first of `stops` that lies outside brackets and strings, or the end. */
const char *find_unbracketed(const char *at, const char *stops);
/* The parts between commas that lie outside brackets, tidied. */
StringList split_list(const Resolver *resolver, const char *text);
/* What a message of this name means to an object of `receiver`, which may be NULL. */
UmlSignal *find_signal(const Resolver *resolver, const UmlClass *receiver, const char *name);
UmlSignal *add_implicit_signal(Resolver *resolver, const char *name, Place place);
/* Gives an implicit signal one more parameter. `name` may be NULL. */
UmlAttribute *add_implicit_parameter(Resolver *resolver, UmlSignal *signal, const char *name);
/* Whether the machine of `class` has a trigger for it. */
bool class_takes(const Resolver *resolver, const UmlClass *class, const UmlSignal *signal);
void mark_sent(Resolver *resolver, const UmlSignal *signal);

/* ---- objects.c ---- */

UmlObject *add_object(Resolver *resolver, const char *name, UmlClass *class, Place place);
const ElementList *objects_of(const Resolver *resolver, const UmlClass *class);
/* By its name, or by its class's if it is the only one. */
UmlObject *find_object(const Resolver *resolver, const char *name);
UmlClass *object_class(const UmlObject *object);
bool has_slot(const UmlObject *object, const UmlAttribute *attribute);

/* ---- links.c ---- */

typedef struct {
  const UmlAttribute *attribute;
  UmlObject *target;
} Reference;
typedef LIST(Reference) ReferenceList;

/* What is sent through `port` arrives at `object`, by `far_port` if that is not NULL. */
typedef struct {
  const UmlAttribute *port, *far_port;
  const UmlObject *object;
} Peer;
typedef LIST(Peer) PeerList;

ReferenceList *references_of(const Resolver *resolver, const UmlObject *object);
void add_reference(Resolver *resolver, const UmlObject *object, const UmlAttribute *attribute,
                   UmlObject *target);

/* ---- usage.c ---- */

/* Fills `sent`, `assigned`, `dereferenced` and `uses`. */
void survey_usage(Resolver *resolver, const UmlMachine *machine);
/* What a scenario or property asks for adds to `uses` too. */
void survey_condition(const Resolver *resolver, const ActionExpr *condition);
void survey_pattern(const Resolver *resolver, const UmlAttribute *parameter, gint32 value);
/* The few values that the environment tries for a parameter. */
IntegerList sample_values(const Resolver *resolver, const UmlAttribute *parameter,
                          const UmlObject *sender, bool *is_partial);

/* ---- ports.c ---- */

/* The signal of this name that an object at the far end of `port` takes, or NULL. */
UmlSignal *find_signal_beyond(const Resolver *resolver, const UmlClass *class,
                              const UmlAttribute *port, const char *name);

/* ---- states.c ---- */

/* NULL unless the path, such as `Outer.Inner`, fits exactly one state; `matches` says how many. */
UmlVertex *find_state(const Resolver *resolver, const UmlClass *class, const char *path,
                      guint *matches);

#endif
