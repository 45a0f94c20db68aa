/* Keeps the reports from replacing the user's other files, or one another. */
#ifndef HUGOC_OVERWRITE_H
#define HUGOC_OVERWRITE_H

#include "src/options.h"

/* `inputs` are the files that were read. After an error, no report may be written. */
bool outputs_spare_files(const Options *options, StringList inputs, GError **error);
/* The same for a file of scenarios that is named later. */
bool scenarios_spare_files(const Options *options, StringList inputs, const char *path,
                           GError **error);

#endif
