/* The reader of XMI 1.x and 2.x. Files refer to each other, so all are added
 * before any is read. */
#ifndef HUGOC_READ_XMI_XMI_H
#define HUGOC_READ_XMI_XMI_H

#include "src/read/source.h"
#include "uml/model.h"

typedef struct XmiFiles XmiFiles;

/* Whether the text is XML. xmi_add() says so if it is XML of another kind. */
bool xmi_recognizes(const char *text);

XmiFiles *xmi_files_new(UmlModel *model, Diagnostics *diagnostics);
void xmi_files_free(XmiFiles *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(XmiFiles, xmi_files_free)

/* `identity` is NULL for a source that is no file, and has no files beside it. */
void xmi_add(XmiFiles *files, const Source *source, const char *identity);

/* Loads the files that the added ones refer to, and puts them all into the model. */
void xmi_read(XmiFiles *files);

#endif
