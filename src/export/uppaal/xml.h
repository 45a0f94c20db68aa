/* Writes a network as UPPAAL's XML. */
#ifndef HUGOC_EXPORT_UPPAAL_XML_H
#define HUGOC_EXPORT_UPPAAL_XML_H

#include "src/export/uppaal/network.h"

void network_write_xml(GString *out, Network *network);

#endif
