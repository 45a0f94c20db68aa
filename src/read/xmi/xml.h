/* All use of libxml2: XML to tags and texts, within the bounds. No DTD, entity or
 * other resource is ever loaded. */
#ifndef HUGOC_READ_XMI_XML_H
#define HUGOC_READ_XMI_XML_H

#include "src/read/source.h"

typedef struct {
  const char *name;  /* without its prefix */
  const char *value; /* not terminated */
  gsize length;
  bool has_prefix;
} XmlAttribute;

typedef struct {
  const char *name; /* without its prefix */
  bool has_prefix;
  Place place;
  guint depth; /* 1 for the root */
  LIST(XmlAttribute) attributes;
  StringList namespaces; /* those that it declares */
} XmlTag;

/* What is passed lives only as long as the call. */
typedef struct {
  /* Returns false after an error, which ends the scan. */
  bool (*on_start)(void *data, const XmlTag *tag);
  /* `text` stands between the tag before and this end tag, which is on `line`. */
  void (*on_end)(void *data, guint depth, const char *text, guint line);
  void *data;
} XmlListener;

/* Returns false after an error. */
bool xml_scan(const SourceText *source, const XmlListener *listener, Diagnostics *diagnostics);

#endif
