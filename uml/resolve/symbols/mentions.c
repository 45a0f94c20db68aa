#include "uml/resolve/symbols/mentions.h"

bool is_mentioned(const Mentions *mentions, const UmlAttribute *attribute) {
  return names_find(mentions->names, NULL, attribute->name) != NULL;
}
