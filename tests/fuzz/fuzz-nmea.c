/* NMEA, as a live stream and as a log. */
#include "tests/fuzz/targets.h"

#include "core/link/nmea.h"

static void check_facts(TlNmeaNews news, const TlNmeaFacts *facts, const char *sentence,
                        gpointer data)
{
    g_assert_cmpint(sentence[0], ==, '$');
    g_assert_true(!(facts->position.fix > TL_FIX_NONE) || tl_lonlat_is_valid(facts->position.at));
    g_assert_false(facts->heading.degrees < 0 || facts->heading.degrees > 360);
    g_assert_false(facts->course.speed < 0 || isinf(facts->course.speed));
}

static guint count_sentences(const guint8 *bytes, gsize size, gsize piece)
{
    g_autoptr(TlNmeaParser) parser = tl_nmea_parser_new(check_facts, NULL);

    for (gsize at = 0; at < size; at += piece)
        tl_nmea_parser_feed(parser, bytes + at, MIN(piece, size - at), 0);
    return tl_nmea_parser_get_facts(parser)->sentences;
}

/* Else hardly any change would get past a checksum. "*--" is left to fail. */
static void mend_checksums(guint8 *text, gsize size)
{
    guint8 sum = 0;

    for (gsize i = 0; i + 2 < size; i++) {
        if (text[i] == '*' && text[i + 1] != '-') {
            text[i + 1] = "0123456789ABCDEF"[sum >> 4];
            text[i + 2] = "0123456789ABCDEF"[sum & 15];
        }
        sum = text[i] == '$' ? 0 : sum ^ text[i];
    }
}

void fuzz_nmea(const guint8 *bytes, gsize size)
{
    g_autofree guint8 *text = g_memdup2(bytes, size);

    mend_checksums(text, size);
    g_assert_cmpuint(count_sentences(text, size, size), ==, count_sentences(text, size, 7));
    fuzz_with_file("log.nmea", text, size, fuzz_read_survey);
}
