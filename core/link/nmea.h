/* NMEA 0183 sentences. */
#pragma once

#include "core/model/sample.h"

/* A new GGA sentence for the trailer, with its line ending. With no fix it has no place. */
char *tl_nmea_gga(const TlSample *sample);

/*
 * What a receiver last said. NaN is "not known", and a sentence that withdraws a fact makes it so.
 * Each `heard` is the `now` at which its group came, and -INFINITY before that: its age is
 * `now - heard`.
 */
typedef struct {
    struct {
        double heard;
        double clock; /* s from midnight, UTC */
        TlLonLat at;  /* of the antenna; NaN with no fix */
        double fix;   /* GGA quality; TL_FIX_NONE with no place */
        double satellites, hdop;
        double altitude;       /* m above sea level */
        double correction_age; /* s */
    } position;                /* GGA */
    struct {
        double heard;
        double degrees; /* clockwise from true north */
    } heading;          /* HDT or THS: where the antennas point */
    struct {
        double heard;
        double degrees; /* as above; noise at a standstill, and backwards in reverse */
        double speed;   /* m/s */
    } course;           /* VTG or RMC: where the antenna goes */
    double time;        /* Unix seconds of the last GGA, once RMC or ZDA has given a date */
    guint sentences;    /* sound ones, of any type */
    guint damaged;      /* with a wrong checksum or none, or cut short */
} TlNmeaFacts;

typedef enum {
    TL_NMEA_OTHER,
    TL_NMEA_POSITION,
    TL_NMEA_HEADING,
    TL_NMEA_COURSE,
} TlNmeaNews;

/* After each sound sentence, which runs from "$" to its checksum. Must not free the parser. */
typedef void (*TlNmeaHandler)(TlNmeaNews news, const TlNmeaFacts *facts, const char *sentence,
                              gpointer data);

/* Finds the sentences in a live stream, among any other text or binary. It has no clock. */
typedef struct TlNmeaParser TlNmeaParser;

/* `handler` may be NULL. */
TlNmeaParser *tl_nmea_parser_new(TlNmeaHandler handler, gpointer data);
void tl_nmea_parser_free(TlNmeaParser *parser);

/* `now` is in seconds, on any steady clock. */
void tl_nmea_parser_feed(TlNmeaParser *parser, const guint8 *bytes, gsize size, double now);

/* Forgets every fact and any half a sentence, as when the port has closed. */
void tl_nmea_parser_reset(TlNmeaParser *parser);

const TlNmeaFacts *tl_nmea_parser_get_facts(const TlNmeaParser *parser);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlNmeaParser, tl_nmea_parser_free)
