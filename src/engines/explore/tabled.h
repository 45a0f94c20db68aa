/* The steps of product.h, looked up in local tables. They come in the interpreter's order. */
#ifndef HUGOC_ENGINES_EXPLORE_TABLED_H
#define HUGOC_ENGINES_EXPLORE_TABLED_H

#include "src/engines/explore/successor.h"
#include "src/engines/explore/symmetry/symmetry.h"
#include "src/engines/tables/tables.h"

typedef struct Tabled Tabled;

/* It lives in `arena` and serves one thread, as `interpreter` and `pacer` do. `symmetry` may be
 * NULL. */
Tabled *tabled_new(Arena *arena, Tables *tables, Symmetry *symmetry, Interpreter *interpreter,
                   Pacer *pacer);

/* As a state of the interpreter, which is valid until `tabled` is used again. */
const gint32 *tabled_show(Tabled *tabled, const Local *configuration);

bool tabled_holds(Tabled *tabled, const Expr *condition, const Local *configuration);

/* As product_expand(). */
bool tabled_expand(Tabled *tabled, const Local *configuration, bool may_learn,
                   SuccessorFunction *on_successor, void *data);

#endif
