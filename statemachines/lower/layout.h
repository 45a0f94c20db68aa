/* The variables that hold one object's part of a configuration, and the
 * predicates over them. Variables that turn out to be unused keep a range of one
 * value, and are folded away. */
#ifndef HUGOC_STATEMACHINES_LOWER_LAYOUT_H
#define HUGOC_STATEMACHINES_LOWER_LAYOUT_H

#include "statemachines/lower/chart.h"
#include "statemachines/lower/survey.h"

#define NO_VARIABLE G_MAXUINT

enum { LIFE_NONE, LIFE_ALIVE, LIFE_ENDING };

/* All but `active` may be NO_VARIABLE. */
typedef struct {
  guint active;     /* the value of the active vertex, or 0 */
  guint quiescent;  /* the active state has consumed its completion event */
  guint doing;      /* its do-activity is still to run */
  guint history;    /* the value of the state that was entered last: for its own history */
  guint latest;     /* likewise, since the region was last entered: for a deep history above it */
  guint thread;     /* where a compound transition has paused in this region, or 0 */
  guint leaving;    /* its states are being exited one behaviour a step */
  IndexList timers; /* the status of the first, second, ... timer of its active state */
} RegionLayout;

/* Where the elements of an attribute are: constants, if nothing assigns it. */
typedef struct {
  const UmlAttribute *attribute;
  ExprList elements;
} AttributeLayout;

/* All time events of one state that have the same kind and duration. */
typedef struct {
  const UmlVertex *state;
  const UmlTrigger *trigger; /* the first of them */
  guint status;              /* a variable */
  guint index;               /* in the system's timers */
} TimerLayout;
typedef LIST(TimerLayout) TimerLayoutList;

struct ObjectLayout {
  const UmlObject *object;
  const Chart *chart; /* NULL if it has no state machine */
  LIST(AttributeLayout *) attributes;
  GHashTable *attribute_layouts; /* by UmlAttribute */
  RegionLayout *regions;
  guint *chosen;    /* by compound: 1 + the trigger by which it is chosen, and still to fire */
  guint *segments;  /* by transition: the thread of a fork's branch; a join's segment is due */
  guint *joining;   /* by vertex: 1 + the compound whose segments are reaching this join */
  guint terminated; /* by a terminate pseudostate */
  TimerLayoutList *timers; /* by vertex; NULL unless the design is timed */

  /* If it can be created or deleted: see life.h */
  guint life, mentions, request;
  bool is_dormant; /* there is no room for it at this size, so it never lives */
  bool creates;
  IndexList losses;     /* the variables that count losses in a row, from it or to it */
  const Expr *has_mail; /* a link holds a message for it; may be NULL */

  /* As a caller */
  guint resume; /* where it goes on after the call that it has made, or 0 */
  guint awaiting, returned;
  /* As a callee */
  LIST(const Call *) calls;
  guint serving; /* 1 + the position in `calls` of the one being served */
  guint result;

  const Expr *is_terminated;
  const Expr *is_calling;
  const Expr *has_thread;  /* some compound transition has paused */
  const Expr *in_compound; /* the paper's InCT */
  const Expr *is_stable;
  const Expr *is_pending;  /* a behaviour waits to run in some region */
  const Expr *is_doing;    /* a do-activity does */
  const Expr *can_proceed; /* it has a step */
  const Expr *is_urgent;   /* it has one that lets no time pass; only if the design is timed */
  const Expr *is_stuck;    /* once design_is_stuck() has been asked */
  const Expr *fires;       /* the first input message fires a transition */
};

/* Adds the processes and variables of every object. False after an error. */
bool lay_out_objects(Design *design, Diagnostics *diagnostics);

/* Adds a process with a queue, and returns its index. */
guint design_add_annex(Design *design, const char *name, Annex annex, bool is_fixed);
/* Holds back the step of `object`, for want of room in `process`, an annex that is fixed. */
const Stmt *design_hold_back(const Design *design, guint process, const UmlObject *object);

/* Past the limit nothing more is lowered, and the design is refused. */
bool design_is_too_large(const Design *design);
/* Reports that, at the object that was in hand. */
bool check_design_size(const Design *design, const UmlObject *object, Diagnostics *diagnostics);

/* A variable that starts at 0, and whose range grows as layout_set() is used. */
guint layout_add_variable(const Design *design, const ObjectLayout *layout, const char *name);
/* Does nothing to NO_VARIABLE. */
const Stmt *layout_set(const Design *design, guint variable, gint32 value);
/* False for NO_VARIABLE. */
const Expr *layout_is_set(const Design *design, guint variable);

Range range_of_type(const UmlModel *model, UmlType type);
void range_include(Range *range, Range more);

/* True for an object that nothing creates or deletes. */
const Expr *layout_is_alive(const Design *design, const ObjectLayout *layout);
const Expr *layout_is_active(const Design *design, const ObjectLayout *layout,
                             const UmlVertex *vertex);
/* The state is active, its regions are final, and its do-activity has run. */
const Expr *layout_has_completed(const Design *design, const ObjectLayout *layout,
                                 const UmlVertex *state);
/* The paper's CEReady: it has completed, and is not quiescent. */
const Expr *layout_is_ready(const Design *design, const ObjectLayout *layout,
                            const UmlVertex *state);
/* A pseudostate is active, or a compound transition has paused, in these regions. */
const Expr *layout_is_unsettled(const Design *design, const ObjectLayout *layout,
                                UmlRegionList regions);
/* A do-activity is still to run in these regions, at any depth. */
const Expr *layout_is_doing(const Design *design, const ObjectLayout *layout,
                            UmlRegionList regions);
/* `expr` under a name that begins with the object's. */
const Expr *layout_name(const Design *design, const ObjectLayout *layout, const char *what,
                        const char *element, const Expr *expr);
const char *region_name(const Design *design, const UmlMachine *machine, const UmlRegion *region);

/* Defines the predicates from `is_terminated` to `is_doing`. */
void layout_define_predicates(const Design *design, ObjectLayout *layout);

#endif
