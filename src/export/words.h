/* Small phrases that all reports share. Results live in `arena`. */
#ifndef HUGOC_EXPORT_WORDS_H
#define HUGOC_EXPORT_WORDS_H

#include "statemachines/run.h"

/* "atm.xmi:12", or NULL if the file is not known. */
const char *words_for_place(Arena *arena, Place place);
/* "1,234,567" */
const char *words_for_number(Arena *arena, guint64 number);
/* "1 state", "2,057 states"; `noun` is the singular. */
const char *words_for_count(Arena *arena, guint64 count, const char *noun);
/* "verifyPIN(3)", from a value per parameter */
const char *words_for_call(Arena *arena, const UmlModel *model, const UmlSignal *signal,
                           const gint32 *arguments);
/* "verifyPIN(3)", or "reply to verifyPIN: true" */
const char *words_for_message(Arena *arena, const RunMessage *message);
/* "sends verifyPIN(3) to bank" */
const char *words_for_sending(Arena *arena, const RunMessage *message);
/* Its name, or else that of its machine. */
const char *words_for_class(const UmlClass *class);
/* Of a trigger that takes a message: its signal, or "all". */
const char *words_for_trigger(const UmlTrigger *trigger);
/* Code from the model, with each run of white space as one space. */
const char *words_on_one_line(Arena *arena, const char *text);

/* "in Idle", "in Asking, calling verify(3)", "terminated" */
const char *words_for_status(Arena *arena, const RunObject *object);

#endif
