/* The commands of --step. */
#ifndef HUGOC_PLAY_SESSION_COMMANDS_H
#define HUGOC_PLAY_SESSION_COMMANDS_H

#include "src/play/core/dice.h"
#include "src/play/session/session.h"
#include "src/report/play/screen.h"

typedef struct {
  Arena *arena;
  const SessionOptions *options;
  Plan plan; /* of no checks */
  Player *player;
  Dice *dice;
  Pen pen;
  Diagnostics *diagnostics; /* of the command in hand */
  Budget budget;            /* likewise */
  bool has_missed;          /* something that was looked for was not found */
  bool is_over;
} Session;

/* `argument` is the rest of the line, and may be empty. */
typedef void CommandFunction(Session *session, const char *argument);

typedef struct {
  const char *name, *argument, *help;
  CommandFunction *function;
} Command;

/* The last has no name. */
extern const Command session_commands[];

/* At the start of the design in which the environment plays the lifelines of `scenario`, which may
 * be NULL. False after an error. */
bool session_begin(Session *session, const UmlInteraction *scenario);
/* The configuration, and the steps that are possible. */
void session_show(Session *session);

CommandFunction command_take, command_check;

#endif
