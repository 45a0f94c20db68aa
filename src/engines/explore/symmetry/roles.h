/* What it would mean to exchange objects: which may be alike, which values name them, and which
 * variables belong to one of them in an array. All of it is a guess, to be proved. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_ROLES_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_ROLES_H

#include "src/engines/tables/partition.h"

/* The `rank`th of the values that name `member`, which is NO_PROCESS if it names none. */
typedef struct {
  guint member, rank;
} Meaning;

/* How a type of reference, or of identifier, names processes. */
typedef struct {
  gint32 least;
  LIST(Meaning) meanings; /* by value, from the least */
  IndexList *values;      /* by process, less the least */
} Code;

/* A variable is the `rank`th of those with the same owner and index. */
typedef struct {
  guint owner; /* a process; their number for a variable of none */
  guint index; /* the process for which it stands in an array, or NO_PROCESS */
  guint rank;
  const Code *code; /* NULL for plain data */
} Role;

typedef struct {
  const Partition *partition;
  const guint *kinds; /* by process: the first that may be like it */
  Role *variables;
  IndexList **ranked;   /* by owner, then by index + 1: variables. Without arrays, only 0. */
  bool *has_arrays;     /* by owner */
  const Code ***fields; /* by kind, then by signal field * width + field; NULL if all is data */
} Roles;

/* A permutation: by process, the one that takes its place. */
typedef const guint *Renaming;

#define NO_IMAGE G_MAXUINT

/* As Roles.kinds, in `arena`; NULL if no two processes may be alike. */
const guint *find_kinds(Arena *arena, const Partition *partition);

static inline Meaning code_meaning(const Code *code, gint32 value) {
  const guint32 offset = code ? (guint32)value - (guint32)code->least : 0;
  return code && offset < code->meanings.len ? code->meanings.items[offset]
                                             : (Meaning){NO_PROCESS, 0};
}

static inline const Code *field_code(const Roles *roles, guint process, gint32 signal,
                                     guint field) {
  const Code **codes = roles->fields[roles->kinds[process]];
  const Process *shape = &roles->partition->system->processes.items[roles->kinds[process]];
  return codes && (guint)signal <= roles->partition->system->signal_names.len
             ? codes[(guint)signal * shape->fields.len + field]
             : NULL;
}

/* The renaming must be defined. */
static inline gint32 rename_value(const Code *code, Renaming renaming, gint32 value) {
  const Meaning meaning = code_meaning(code, value);
  return meaning.member == NO_PROCESS
             ? value
             : code->least + (gint32)code->values[renaming[meaning.member]].items[meaning.rank];
}

/* NO_IMAGE if there is none. */
guint rename_variable(const Roles *roles, Renaming renaming, guint variable);
guint rename_component(const Roles *roles, Renaming renaming, guint component);
/* The group with the renamed process and key, or NO_IMAGE. */
guint rename_group(const Roles *roles, Renaming renaming, guint number);

/* Whether each variable, value and group has an image when `a` and `b` change places. Renamings
 * that are made of such exchanges are defined too. */
bool exchange_is_defined(const Roles *roles, Renaming exchange, guint a, guint b);

#endif
