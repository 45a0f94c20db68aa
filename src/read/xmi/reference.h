/* Following references, within a file and across files. */
#ifndef HUGOC_READ_XMI_REFERENCE_H
#define HUGOC_READ_XMI_REFERENCE_H

#include "src/read/xmi/element.h"

typedef struct {
  Element *target;  /* NULL if it dangles */
  const char *file; /* as written; NULL for the same file */
  const char *id;   /* NULL for a child */
  const char *type; /* what it says of its target, or NULL */
  const char *name; /* the same, or NULL */
  Place place;
} Reference;
typedef LIST(Reference) ReferenceList;

/* The children of this feature, then what its fields refer to. `element` may be NULL. */
ReferenceList references(const Element *element, const char *feature);
ReferenceList field_references(const Element *element, const Field *field);

/* Whether it has a child or a field of this feature. */
bool refers(const Element *element, const char *feature);

/* The first target, or NULL. */
Element *peek(const Element *element, const char *feature);

/* The element of this id, or at this path ("//Package/Class", "//@region.0"). */
Element *document_find(Document *document, const char *id);

/* Whether it leads into a library or profile, which comes with a tool and not with the model. */
bool reference_is_to_library(const Reference *reference);

/* Whether the file that it leads to from `element` was not found. */
bool reference_lacks_file(const Element *element, const Reference *reference);

/* The name of the target as far as it can be told, even if it dangles; or NULL. */
const char *reference_name(const Reference *reference);

#endif
