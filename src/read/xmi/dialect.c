#include "src/read/xmi/dialect.h"

#include <string.h>

/* The first match wins, so tools come before the libraries that they build on. */
static const Dialect dialects[] = {
    {"Enterprise Architect", "Enterprise Architect",
     QUIRK_LOCAL_MEANS_EXTERNAL | QUIRK_EMPTY_REGIONS | QUIRK_PARTIAL_EXPORT |
         QUIRK_UNORDERED_FRAGMENTS | QUIRK_STRAY_VERTICES | QUIRK_SHARED_SIGNALS},
    {"Visual Paradigm", "Visual Paradigm",
     QUIRK_NAMED_ANY_IS_SIGNAL | QUIRK_EMPTY_REGIONS | QUIRK_PARTIAL_EXPORT |
         QUIRK_UNORDERED_FRAGMENTS | QUIRK_STRAY_VERTICES},
    {"WhiteStarUML", "StarUML.XMI-Addin", QUIRK_PARTIAL_EXPORT},
    {"StarUML", "StarUML",
     QUIRK_NAMED_ANY_IS_SIGNAL | QUIRK_EMPTY_REGIONS | QUIRK_PARTIAL_EXPORT | QUIRK_ESCAPED_TEXTS},
    {"MagicDraw", "MagicDraw", QUIRK_MILLISECONDS},
    {"MagicDraw", "Cameo", QUIRK_MILLISECONDS},
    {"Rhapsody", "Rhapsody", QUIRK_PARTIAL_EXPORT},
    {"Artisan", "Artisan", QUIRK_PARTIAL_EXPORT},
    {"Modelio", "Objing", QUIRK_PARTIAL_EXPORT},
    {"BOUML", "Bouml", QUIRK_PARTIAL_EXPORT},
    {"UModel", "UModel", 0},
    {"ArgoUML", "ArgoUML", 0},
    {"ArgoUML", "Novosoft", 0},
    {"Poseidon", "Netbeans XMI Writer", 0},
    {"Umbrello", "umbrello", QUIRK_PARTIAL_EXPORT},
    {"Papyrus-RT", "papyrus/umlrt", QUIRK_REAL_TIME},
    {"RSA RealTime", "UMLRealTime", QUIRK_REAL_TIME},
    {"RSA", "ibm.com/xtools", 0},
    {"Eclipse UML2", "eclipse.org/uml2", 0},
    {NULL, "", 0},
};

const Dialect *dialect_of(const char *signs) {
  const Dialect *dialect = dialects;
  while (!strcasestr(signs, dialect->sign))
    dialect++;
  return dialect;
}
