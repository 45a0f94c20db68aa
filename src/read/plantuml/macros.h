/* The definitions of PlantUML's preprocessor, and its expressions. */
#ifndef HUGOC_READ_PLANTUML_MACROS_H
#define HUGOC_READ_PLANTUML_MACROS_H

#include "src/read/plantuml/scan.h"

typedef enum {
  MACRO_VARIABLE,  /* `value` */
  MACRO_DEFINE,    /* `value`, with its parameters replaced by the arguments as written */
  MACRO_FUNCTION,  /* `value` is an expression */
  MACRO_PROCEDURE, /* `body` */
} MacroKind;

typedef struct {
  MacroKind kind;
  bool takes_arguments;
  bool is_unquoted;    /* its arguments are texts, not expressions */
  LineList parameters; /* "$name" or "$name = default" */
  const char *value;
  LineList body;
} Macro;

typedef struct Macros Macros;
struct Macros {
  Arena *arena;
  GHashTable *table; /* name -> Macro */
  Macros *outer;
  guint depth;
  gssize *budget; /* bytes that expansion may still make; below 0 once it has run away */
};

enum { MACROS_MAX_DEPTH = 40 };

/* `outer` is NULL for the global scope, which alone needs `budget`. */
Macros *macros_new(Arena *arena, Macros *outer, gssize *budget);
Macro *macros_find(const Macros *macros, const char *name);
Macro *macros_define(Macros *macros, const char *name, MacroKind kind, const char *value);

/* Scans "(arguments)", and returns a scope that binds `macro`'s parameters; or NULL. */
Macros *macros_scan_call(Macros *macros, const Macro *macro, const char **at);
/* `text` with variables, defines and functions replaced. */
const char *macros_expand(Macros *macros, const char *text);
/* The value of an expression, or NULL if it is not understood. */
const char *macros_evaluate(Macros *macros, const char *expression);
/* Likewise for `A || !B`, in which a name is true if it is defined. */
const char *macros_are_defined(Macros *macros, const char *expression);
bool macro_value_is_true(const char *value);

#endif
