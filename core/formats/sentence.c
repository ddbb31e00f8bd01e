#include "core/formats/sentence.h"

#include <string.h>

#include "core/base/number.h"
#include "core/formats/table/moment.h"

#define GGA_COMMAS 14

gboolean tl_sentence_is(const char *sentence, const char *type)
{
    return g_ascii_isupper(sentence[0]) && sentence[0] != 'P' && sentence[1] != '\0' &&
           g_str_has_prefix(sentence + 2, type) && sentence[2 + strlen(type)] == ',';
}

gboolean tl_sentence_is_sound(const char *sentence, gsize length)
{
    const char *end = sentence + length;
    guint sum = 0, commas = 0;

    for (const char *at = sentence; at < end; at++) {
        sum ^= (guchar)*at;
        commas += *at == ',';
    }
    if (*end != '*')
        return !tl_sentence_is(sentence, "GGA") || commas == GGA_COMMAS;
    return g_ascii_isxdigit(end[1]) && g_ascii_isxdigit(end[2]) &&
           sum == (guint)(16 * g_ascii_xdigit_value(end[1]) + g_ascii_xdigit_value(end[2]));
}

void tl_sentence_split(TlRow *row, const char *sentence, gsize length)
{
    g_string_append_len(g_string_truncate(row->text, 0), sentence, (gssize)length);
    tl_row_split(row, ',');
}

double tl_sentence_number(const TlRow *row, guint field)
{
    double value = 0;
    const char *end = tl_number_scan(tl_row_cell(row, field), '.', &value);

    return end != NULL && *end == '\0' ? value : NAN;
}

/* From ddmm.mmmm and the letter after it. */
static double angle_in(const TlRow *row, guint field, const char *positive, const char *negative)
{
    double packed = tl_sentence_number(row, field), degrees = floor(packed / 100);
    double minutes = packed - 100 * degrees;
    const char *letter = tl_row_cell(row, field + 1);

    if (!(packed >= 0 && minutes < 60))
        return NAN;
    if (g_str_equal(letter, negative))
        return -(degrees + minutes / 60);
    return g_str_equal(letter, positive) ? degrees + minutes / 60 : NAN;
}

TlLonLat tl_sentence_place(const TlRow *row, guint first_field)
{
    TlLonLat at = {angle_in(row, first_field + 2, "E", "W"), angle_in(row, first_field, "N", "S")};

    return tl_lonlat_is_valid(at) && (at.lon != 0 || at.lat != 0) ? at : (TlLonLat){NAN, NAN};
}

/* -1 where the field is not one. */
static int integer_in(const TlRow *row, guint field)
{
    double value = tl_sentence_number(row, field);

    return value >= 0 && value < 1e6 ? (int)value : -1;
}

static gboolean is_row_of(const TlRow *row, const char *type)
{
    const char *name = tl_row_cell(row, 0);

    return strlen(name) == 5 && name[0] != 'P' && g_str_equal(name + 2, type);
}

double tl_sentence_midnight(const TlRow *row)
{
    int packed = is_row_of(row, "RMC") ? integer_in(row, 9) : -1;

    if (packed > 0 && g_str_equal(tl_row_cell(row, 2), "A"))
        return tl_midnight(packed % 100, packed / 100 % 100, packed / 10000);
    if (is_row_of(row, "ZDA"))
        return tl_midnight(integer_in(row, 4), integer_in(row, 3), integer_in(row, 2));
    return NAN;
}
