/* NMEA 0183 sentences. */
#pragma once

#include "core/model/sample.h"

/* A new GGA sentence for the trailer, with its line ending. With no fix it has no place. */
char *tl_nmea_gga(const TlSample *sample);
