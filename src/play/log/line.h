/* Reads one line of a log, and binds its names to the model. */
#ifndef HUGOC_PLAY_LOG_LINE_H
#define HUGOC_PLAY_LOG_LINE_H

#include "uml/model.h"

/* One signal that a line may mean. */
typedef struct {
  const UmlSignal *signal;
  UmlPattern *arguments; /* one per parameter; a created object is any value, with its `name` */
} Meaning;

typedef struct {
  /* NULL if the model has none of that name. One created object stands for all. */
  const UmlObject *sender, *receiver;
  const char *sender_name, *receiver_name; /* of a created object; else NULL */
  StringList given_names;                  /* all that stand for created objects */
  bool is_about_life;                      /* it says that one is created or deleted */
  const char *message;
  LIST(Meaning) meanings;
  const char *text;     /* "ann sends acquire(ann) to server" */
  const char *misfit;   /* why it can be no send of this model; else NULL */
  const char *stranger; /* a member that means nothing here; else NULL */
  bool has_time;
  gint64 time; /* in billionths */
} LogLine;

typedef struct LineReader LineReader;

/* Lives in `arena`. Unless `reads_time`, the member "time" may hold anything. */
LineReader *line_reader_new(Arena *arena, const UmlModel *model, bool reads_time);

/* NULL, with `*fault` set, if it is malformed. Either is valid until the next call. */
const LogLine *read_log_line(LineReader *reader, const char *text, gsize length,
                             const char **fault);
/* Says that the model has no such object, and which it has. Valid as long as the last line. */
const char *line_reader_deny_object(const LineReader *reader, const char *name);

#endif
