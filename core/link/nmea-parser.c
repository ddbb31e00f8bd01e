#include "core/link/nmea.h"

#include "core/formats/sentence.h"
#include "core/formats/table/moment.h"

#define LONGEST 255 /* the standard says 82, which RTK receivers pass */
#define KNOT (1852.0 / 3600)
#define KM_AN_HOUR (1 / 3.6)

struct TlNmeaParser {
    TlNmeaHandler handler;
    gpointer data;
    TlRow *row;
    TlNmeaFacts facts;
    double dated; /* Unix seconds, of the last sentence whose date is known */
    char text[LONGEST + 1];
    gsize length; /* 0 between sentences */
};

TlNmeaParser *tl_nmea_parser_new(TlNmeaHandler handler, gpointer data)
{
    TlNmeaParser *parser = g_new0(TlNmeaParser, 1);

    parser->handler = handler;
    parser->data = data;
    parser->row = tl_row_new();
    tl_nmea_parser_reset(parser);
    return parser;
}

void tl_nmea_parser_free(TlNmeaParser *parser)
{
    tl_row_free(parser->row);
    g_free(parser);
}

void tl_nmea_parser_reset(TlNmeaParser *parser)
{
    parser->facts = (TlNmeaFacts){
        .position = {-INFINITY, NAN, {NAN, NAN}, TL_FIX_NONE, NAN, NAN, NAN, NAN},
        .heading = {-INFINITY, NAN},
        .course = {-INFINITY, NAN, NAN},
        .time = NAN,
    };
    parser->dated = NAN;
    parser->length = 0;
}

const TlNmeaFacts *tl_nmea_parser_get_facts(const TlNmeaParser *parser)
{
    return &parser->facts;
}

static double number_within(const TlRow *row, guint field, double least, double most)
{
    double value = tl_sentence_number(row, field);

    return value >= least && value <= most ? value : NAN;
}

static double bearing_in(const TlRow *row, guint field)
{
    return fmod(number_within(row, field, 0, 360), 360);
}

/* Not estimated, typed in, simulated or void. Before NMEA 2.3 there was no such field. */
static gboolean is_measured(const TlRow *row, guint mode_field)
{
    return strpbrk(tl_row_cell(row, mode_field), "EMSNV") == NULL;
}

static void read_position(TlNmeaParser *self, double now)
{
    const TlRow *row = self->row;
    TlNmeaFacts *facts = &self->facts;
    TlLonLat at = tl_sentence_place(row, 2);
    double fix = number_within(row, 6, 1, 9), clock = tl_clock_unpack(tl_sentence_number(row, 1));
    gboolean is_placed = fix == floor(fix) && !isnan(at.lon);

    facts->position.heard = now;
    facts->position.clock = clock;
    facts->position.at = is_placed ? at : (TlLonLat){NAN, NAN};
    facts->position.fix = is_placed ? fix : TL_FIX_NONE;
    facts->position.satellites = number_within(row, 7, 0, 255);
    facts->position.hdop = number_within(row, 8, 0, 1e4);
    facts->position.altitude = number_within(row, 9, -1e4, 1e5);
    facts->position.correction_age = number_within(row, 13, 0, 1e5);
    facts->time = clock + TL_DAY * round((self->dated - clock) / TL_DAY);
    if (!isnan(facts->time))
        self->dated = facts->time;
}

static TlNmeaNews read_course(TlNmeaParser *self, double now, gboolean is_valid, double degrees,
                              double speed)
{
    self->facts.course.heard = now;
    self->facts.course.degrees = is_valid ? degrees : NAN;
    self->facts.course.speed = is_valid ? speed : NAN;
    return TL_NMEA_COURSE;
}

static TlNmeaNews read_facts(TlNmeaParser *self, const char *sentence, double now)
{
    const TlRow *row = self->row;
    double dated = tl_sentence_midnight(row) + tl_clock_unpack(tl_sentence_number(row, 1));

    if (!isnan(dated))
        self->dated = dated;
    if (tl_sentence_is(sentence, "GGA")) {
        read_position(self, now);
        return TL_NMEA_POSITION;
    }
    if (tl_sentence_is(sentence, "HDT") || tl_sentence_is(sentence, "THS")) {
        self->facts.heading.heard = now;
        self->facts.heading.degrees = is_measured(row, 2) ? bearing_in(row, 1) : NAN;
        return TL_NMEA_HEADING;
    }
    if (tl_sentence_is(sentence, "VTG")) {
        double speed = number_within(row, 7, 0, 1e4) * KM_AN_HOUR;

        return read_course(self, now, is_measured(row, 9), bearing_in(row, 1),
                           isnan(speed) ? number_within(row, 5, 0, 1e4) * KNOT : speed);
    }
    if (tl_sentence_is(sentence, "RMC"))
        return read_course(self, now, g_str_equal(tl_row_cell(row, 2), "A") && is_measured(row, 12),
                           bearing_in(row, 8), number_within(row, 7, 0, 1e4) * KNOT);
    return TL_NMEA_OTHER;
}

static void finish_sentence(TlNmeaParser *self, double now)
{
    const char *sentence = self->text + 1;
    gsize length = self->length - strlen("$*00");

    self->text[self->length] = '\0';
    self->length = 0;
    if (!tl_sentence_is_sound(sentence, length)) {
        self->facts.damaged++;
        return;
    }
    self->facts.sentences++;
    tl_sentence_split(self->row, sentence, length);

    TlNmeaNews news = read_facts(self, sentence, now);
    if (self->handler != NULL)
        self->handler(news, &self->facts, self->text, self->data);
}

void tl_nmea_parser_feed(TlNmeaParser *parser, const guint8 *bytes, gsize size, double now)
{
    for (gsize i = 0; i < size; i++) {
        char byte = (char)bytes[i];

        if (byte == '$' || !g_ascii_isprint(byte) || parser->length == LONGEST) {
            /* A "$" among binary is no sentence. */
            parser->facts.damaged += parser->length > strlen("$GPGGA") && parser->text[6] == ',';
            parser->length = 0;
        }
        if (byte == '$' || parser->length > 0)
            parser->text[parser->length++] = byte;
        /* It ends with its checksum, since a datagram may have no line ending. */
        if (parser->length >= strlen("$*00") && parser->text[parser->length - 3] == '*')
            finish_sentence(parser, now);
    }
}
