/* Creating and deleting objects: docs/reference/creation.md has the rules.
 *
 * `new` brings to life the first object of the class's pool that is free. One that has ended is
 * free again only once nothing refers to it, so an old reference never reaches a newer object. No
 * expression can look into a queue, so `mentions` counts the messages on their way that are for the
 * object, from it or about it.
 *
 * An ended object discards what it is sent. Nobody sees that, so no object is created while one is
 * draining: else ended objects could pile up, and the pool would never be large enough.
 *
 * With the option `keeps_room` nothing is counted, and nothing waits. `mentions` becomes 1 when the
 * object begins, and it is free again once the caller has cleared that.
 *
 * What it takes to begin, end or be free is known only when all objects are lowered. Until
 * complete_lives(), setting or reading the object's variable `request` stands for it. */
#ifndef HUGOC_STATEMACHINES_LOWER_LIFE_H
#define HUGOC_STATEMACHINES_LOWER_LIFE_H

#include "statemachines/lower/messages.h"

const Stmt *lower_creation(Builder *builder, const ActionStmt *creation);
const Stmt *lower_deletion(Builder *builder, const ActionStmt *deletion);

/* These may return NULL. For a message that sets out or is lost, and for the first input message.
 */
const Stmt *count_mentions(const Builder *builder, Message message, gint32 amount);
const Stmt *discount_mentions(const Builder *builder);
const Stmt *count_own_mention(const Builder *builder, gint32 amount);

/* The environment knows only objects that live. */
const Expr *arguments_live(const Design *design, const UmlStimulus *stimulus);

/* Makes each step of the builder's object that terminates it also end it. */
void add_ending(Builder *builder);
/* What follows a `new` that has no room is not meant, and so must not fail. */
void excuse_failures(Builder *builder);
void complete_lives(Design *design);

#endif
