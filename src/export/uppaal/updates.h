/* Readies the updates of a network for UPPAAL, which runs them one after another. */
#ifndef HUGOC_EXPORT_UPPAAL_UPDATES_H
#define HUGOC_EXPORT_UPPAAL_UPDATES_H

#include "src/export/uppaal/network.h"

/* A control variable that no other template reads gets a range of one value, and is not assigned:
 * the location says it all. */
void drop_unread_control(Network *network);

/* Puts each update after those that read what it changes. Where no such order exists, a variable
 * keeps the old value during the edge. */
void order_updates(Network *network);

/* Calls `see` for each whole expression, with the place of its edge if it is on one. */
void network_each_expr(const Network *network,
                       void (*see)(const Expr *expr, Place place, void *data), void *data);

#endif
