/* The words that work on collections, in hugoc's, Java's and OCL's spellings. None is reserved. */
#ifndef HUGOC_UML_SYNTAX_WORDS_H
#define HUGOC_UML_SYNTAX_WORDS_H

#include <stdbool.h>

typedef enum {
  WORD_NONE,
  /* These may bind a variable. */
  WORD_FORALL,
  WORD_EXISTS,
  WORD_ONE,
  WORD_COUNT,
  WORD_SUM,
  WORD_MIN,
  WORD_MAX,
  WORD_CHOOSE,
  WORD_IS_UNIQUE,
  WORD_SELECT,
  WORD_REJECT,
  WORD_COLLECT,
  WORD_LAST_ITERATOR = WORD_COLLECT,
  WORD_ALL_INSTANCES,
  WORD_INCLUDING,
  WORD_UNION,
  WORD_INTERSECTION,
  WORD_AS_SET,
  WORD_AS_SEQUENCE,
  WORD_EXCLUDING,
  WORD_SIZE,
  WORD_IS_EMPTY,
  WORD_NOT_EMPTY,
  WORD_INCLUDES,
  WORD_EXCLUDES,
  WORD_INCLUDES_ALL,
  WORD_EXCLUDES_ALL,
  WORD_ABS,
  /* These change a set. */
  WORD_ADD,
  WORD_REMOVE,
  WORD_ADD_ALL,
  WORD_REMOVE_ALL,
  WORD_CLEAR,
} Word;

/* `name` may be NULL. */
Word word_named(const char *name);
bool word_gives_collection(Word word);

#endif
