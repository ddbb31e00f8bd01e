/* Pieces of KML and GPX files. */
#pragma once

#include "core/geo/point.h"

#define TL_XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define TL_KML_START TL_XML_DECLARATION "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>"
#define TL_KML_END "</Document></kml>\n"
#define TL_GPX_START                                                                               \
    TL_XML_DECLARATION "<gpx version=\"1.1\" creator=\"Towline\" "                                 \
                       "xmlns=\"http://www.topografix.com/GPX/1/1\">\n"
#define TL_GPX_END "</gpx>\n"

/* Takes any bytes for text. Appends nothing for "". */
void tl_xml_append_element(GString *out, const char *element, const char *text);

/* `degrees` is longitude, then latitude. */
void tl_kml_append_place(GString *out, TlPoint degrees);

/* One member of ExtendedData. `key` needs no escaping, and `value` is not empty. */
void tl_kml_append_data(GString *out, const char *key, const char *value);

/* A start tag on a new line, all but its closing bracket. */
void tl_gpx_open_point(GString *out, const char *element, TlPoint degrees);
