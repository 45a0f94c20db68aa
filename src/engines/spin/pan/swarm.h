/* Many bit-state searches, each with its own hash function, order and limits. They
 * can find a witness, and prove nothing.
 *
 * A job is a script for the standard input of `sh`. It carries pan with it and
 * prints its trail, so a launcher can run it on a host that shares no files with
 * this one. No text of the model is in it. A launcher may tag the lines of its jobs
 * and mix them, so each line says for itself whose it is: JOB_MARK, a word, a blank. */
#ifndef HUGOC_ENGINES_SPIN_PAN_SWARM_H
#define HUGOC_ENGINES_SPIN_PAN_SWARM_H

#include "src/engines/spin/pan/search.h"

void search_by_swarm(const SearchRequest *request, GError **error);

#endif
