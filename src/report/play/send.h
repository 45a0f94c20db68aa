/* A message in JSON, as a line of a log has it. */
#ifndef HUGOC_REPORT_PLAY_SEND_H
#define HUGOC_REPORT_PLAY_SEND_H

#include "src/report/json_tree.h"
#include "statemachines/run.h"

/* Adds "from", "to", "message" and, unless they are NULL, "arguments". */
void tree_describe_send(JsonObject *entry, const UmlModel *model, const UmlObject *sender,
                        const UmlObject *receiver, const UmlSignal *signal,
                        const gint32 *arguments);
/* The same. A reply has "reply", and its result as its argument. */
void tree_describe_run_message(JsonObject *entry, const UmlModel *model, const RunMessage *message);

#endif
