#include "uml/syntax/words.h"

#include <glib.h>

static const struct {
  const char *spelling;
  Word word;
} words[] = {
    {"forall", WORD_FORALL},
    {"forAll", WORD_FORALL},
    {"exists", WORD_EXISTS},
    {"one", WORD_ONE},
    {"count", WORD_COUNT},
    {"sum", WORD_SUM},
    {"min", WORD_MIN},
    {"max", WORD_MAX},
    {"choose", WORD_CHOOSE},
    {"any", WORD_CHOOSE},
    {"select", WORD_SELECT},
    {"reject", WORD_REJECT},
    {"collect", WORD_COLLECT},
    {"allInstances", WORD_ALL_INSTANCES},
    {"including", WORD_INCLUDING},
    {"excluding", WORD_EXCLUDING},
    {"size", WORD_SIZE},
    {"isEmpty", WORD_IS_EMPTY},
    {"notEmpty", WORD_NOT_EMPTY},
    {"includes", WORD_INCLUDES},
    {"contains", WORD_INCLUDES},
    {"excludes", WORD_EXCLUDES},
    {"includesAll", WORD_INCLUDES_ALL},
    {"containsAll", WORD_INCLUDES_ALL},
    {"excludesAll", WORD_EXCLUDES_ALL},
    {"isUnique", WORD_IS_UNIQUE},
    {"union", WORD_UNION},
    {"intersection", WORD_INTERSECTION},
    {"asSet", WORD_AS_SET},
    {"asOrderedSet", WORD_AS_SET},
    {"asSequence", WORD_AS_SEQUENCE},
    {"asBag", WORD_AS_SEQUENCE},
    {"abs", WORD_ABS},
    {"add", WORD_ADD},
    {"remove", WORD_REMOVE},
    {"addAll", WORD_ADD_ALL},
    {"removeAll", WORD_REMOVE_ALL},
    {"clear", WORD_CLEAR},
};

Word word_named(const char *name) {
  for (guint i = 0; name && i < G_N_ELEMENTS(words); i++) {
    if (g_str_equal(name, words[i].spelling))
      return words[i].word;
  }
  return WORD_NONE;
}

bool word_gives_collection(Word word) { return word >= WORD_SELECT && word <= WORD_EXCLUDING; }
