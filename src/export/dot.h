/* State machines in Graphviz's language. */
#ifndef HUGOC_EXPORT_DOT_H
#define HUGOC_EXPORT_DOT_H

#include "uml/model.h"

/* One graph of the class's machine. In Graphviz's SVG the vertex or transition
 * with index N has the class "vN" or "tN". */
void machine_write_dot(GString *out, const UmlClass *class);
/* Those of all classes. */
void model_write_dot(GString *out, const UmlModel *model);

#endif
