/* The XMI files of one model, and which of them each href means. */
#ifndef HUGOC_READ_XMI_FILES_H
#define HUGOC_READ_XMI_FILES_H

#include "src/read/xmi/element.h"
#include "src/read/xmi/xmi.h"

typedef LIST(Document *) DocumentList;

struct XmiFiles {
  Arena *arena; /* for the trees, which the model outlives */
  UmlModel *model;
  Diagnostics *diagnostics;
  DocumentList documents; /* the named ones, then those that they refer to */
  GHashTable *loaded;     /* identity -> Document, or NULL for a file that could not be read */
};

/* Loads what the documents refer to, and fills each one's `referred`. */
void files_link(XmiFiles *files);

#endif
