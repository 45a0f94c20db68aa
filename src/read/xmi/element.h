/* An XMI file as a tree of model elements. XMI can spell a value or reference as
 * an attribute or as a child, and XMI 1 wraps each child in its feature; in the
 * tree all these spellings are one. */
#ifndef HUGOC_READ_XMI_ELEMENT_H
#define HUGOC_READ_XMI_ELEMENT_H

#include "base/diagnostics.h"
#include "src/read/xmi/dialect.h"
#include "src/read/xmi/metaclass.h"

typedef struct Document Document;
typedef struct Element Element;
typedef LIST(Element *) ElementList;

/* A value of a feature, or references by blank-separated ids, or one href. */
typedef struct {
  const char *feature, *value;
  guint line;
  bool is_href;
  bool spans_lines;        /* its line ends are those of the file */
  const char *type, *name; /* what an href says of its target, or NULL */
  Element *target;         /* of a reference that a rewriting made */
} Field;

struct Element {
  const char *feature; /* by which its parent holds it */
  const char *type;    /* without prefix; "" if not known */
  Metaclass meta;
  const char *id;
  Place place;
  Document *document;
  Element *parent;
  LIST(Field) fields;
  ElementList children;
  ElementList extensions; /* the tool's own data, which defines no elements */
  StringList stereotypes; /* and keywords */
  GHashTable *by_feature; /* see element_index(); may be NULL */
  void *made;             /* what it has become in the model; `meta` tells the type */
};

struct Document {
  Arena *arena;
  const char *path;
  const char *identity; /* NULL if it is no file */
  bool is_xmi1;
  const Dialect *dialect;
  ElementList roots;    /* several in an archive */
  guint size;           /* in elements */
  GHashTable *ids;      /* id -> Element, the first of that id */
  GHashTable *steps;    /* for references by path; filled when the first is met */
  GHashTable *referred; /* the file part of an href -> Document */
};

Document *document_new(Arena *arena, const char *path, const char *identity);

/* ---- Rewriting ---- */

/* Makes a child of `parent`, at the same place. */
Element *element_add(Element *parent, const char *feature, const char *type);
/* The former parent goes on listing the child until the next document_elements(). */
void element_adopt(Element *parent, const char *feature, Element *child);
/* Whether that would leave a tree, nested within the bounds. */
bool element_may_adopt(const Element *parent, const Element *child);
void element_set_type(Element *element, const char *type);
/* Does nothing if `value` is NULL. */
void element_set(Element *element, const char *feature, const char *value);
void element_unset(Element *element, const char *feature);
void element_refer(Element *element, const char *feature, Element *target);
void element_rename(Element *element, const char *old, const char *new);

/* ---- Reading ---- */

/* Makes looking into a large element quick, however many others refer to it. Afterwards only
 * element_set() may change it. */
void element_index(Element *element);
/* An element with at least the fields and children of this feature, and if indexed no others. */
const Element *element_narrow(const Element *element, const char *feature);

/* These take NULL for `element`, and then find nothing. */
const Field *element_field(const Element *element, const char *feature);
const char *element_value(const Element *element, const char *feature);
/* Whether the value is `value`, in either case. */
bool element_says(const Element *element, const char *feature, const char *value);
/* The value without blanks around it; NULL if that leaves nothing. */
const char *element_text(const Element *element, const char *feature);
const char *element_name(const Element *element);
Element *element_child(const Element *element, const char *feature);
/* The first element of the tool's extensions, at any depth, that has this tag. */
Element *element_extension(const Element *element, const char *tag);
bool element_is(const Element *element, Metaclass meta);
bool element_has_type(const Element *element, const char *type);
void *element_made(const Element *element, Metaclass meta);

ElementList element_children(const Element *element, const char *feature);
/* The nearest that contains it, or NULL. */
Element *element_ancestor(const Element *element, Metaclass meta);
bool element_has_stereotype(const Element *element, const char *name);
bool element_has_quirk(const Element *element, Quirk quirk);
Place element_field_place(const Element *element, const Field *field);

/* For messages: "state 'Idle'", or "transition with id '_t1'". */
const char *element_describe(const Element *element);

/* Each element before its contents. Those of profiles and activity graphs are left out. */
ElementList document_elements(const Document *document);

#endif
