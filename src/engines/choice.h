/* The engines by name, and the choice among them when the user names none. */
#ifndef HUGOC_ENGINES_CHOICE_H
#define HUGOC_ENGINES_CHOICE_H

#include "src/engines/engine.h"

typedef enum {
  ENGINE_AUTOMATIC,
  ENGINE_EXPLORE,
  ENGINE_SATURATE,
  ENGINE_SPIN,
  ENGINE_BMC,
  ENGINE_PDR,
  ENGINE_NUSMV
} Engine;

EngineFunction *engine_function(Engine engine);
/* As in an answer. The race is named for the engine that starts it. */
const char *engine_name(Engine engine);

/* It needs narrow ranges, and takes no eager steps. */
static inline bool engine_is_symbolic(Engine engine) { return engine >= ENGINE_BMC; }

#endif
