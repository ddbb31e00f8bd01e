#include "core/formats/readings/fix.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/file.h"
#include "core/formats/table/names.h"

#define AUTONOMOUS 1
#define DIFFERENTIAL 2
#define DEAD_RECKONING 6
#define HIGHEST_CODE 9

/* "Fix" alone is RTK fixed beside "float" or "single", and any fix at all beside "no fix". */
#define BARE_FIX (-1)

static gboolean is_code(double value)
{
    return value >= 0 && value <= HIGHEST_CODE && value == (int)value;
}

/* Where words could mean two things, they are taken for the worse. */
static float read_words(const char *cell)
{
    gboolean is_rtk = tl_column_has_word(cell, " rtk rtkfix rtkfixed narrow ");

    if (tl_column_has_word(cell, " no not non none nofix invalid lost bad "))
        return TL_FIX_NONE;
    if (tl_column_has_word(cell, " float floating flt rtkfloat floatrtk frtk "))
        return TL_FIX_RTK_FLOAT;
    if (tl_column_has_word(cell, " dead dr estimated "))
        return DEAD_RECKONING;
    if (tl_column_has_word(cell, " dgps dgnss differential diff psrdiff sbas waas egnos ppp "))
        return DIFFERENTIAL;
    if (is_rtk)
        return tl_column_has_word(cell, " fix fixed int integer rtkfix rtkfixed ")
                   ? TL_FIX_RTK
                   : TL_FIX_RTK_FLOAT;
    if (tl_column_is_called(cell, " fixed "))
        return TL_FIX_RTK;
    if (tl_column_is_called(cell, " fix "))
        return BARE_FIX;
    if (tl_column_has_word(cell, " single autonomous standalone gps gnss sps fix ") ||
        g_ascii_strcasecmp(cell, "2D") == 0 || g_ascii_strcasecmp(cell, "3D") == 0)
        return AUTONOMOUS;
    return NAN;
}

static TlFixLikelihood rate_name(const char *name)
{
    if (g_ascii_strcasecmp(name, tl_trait_name(TL_TRAIT_FIX)) == 0)
        return TL_FIX_COLUMN_SURE;
    if (tl_column_has_word(name,
                           " time age count no nr num number id sats satellites signal sensor "
                           "mag data true lat lon x y "))
        return TL_FIX_COLUMN_NOT;
    if (tl_column_has_word(name,
                           " fix fixquality fixqual fixtype fixstatus gpsfix gnssfix gpsq "
                           "gpsqual gpsquality gnssquality gpsstatus rtkstatus ggaquality ") ||
        (tl_column_has_word(name, " gps gnss gga rtk nmea pos position solution sol ") &&
         tl_column_has_word(name, " quality qual qlty q qi status mode type correction flag ")))
        return TL_FIX_COLUMN_LIKELY;
    return tl_column_is_called(name, " quality qual qualityindicator status solution rtk gga ")
               ? TL_FIX_COLUMN_DOUBTFUL
               : TL_FIX_COLUMN_NOT;
}

TlFixLikelihood tl_fix_column_rate(const TlTable *table, guint column, GPtrArray *warnings)
{
    const char *name = tl_table_column_name(table, column), *last = "";
    TlFixLikelihood named = rate_name(name);
    guint codes = 0, strangers = 0, rows = 0;
    gboolean speaks_of_rtk = FALSE;
    float spoken = NAN;

    for (const TlRow *row; (row = tl_table_sample(table, rows)) != NULL; rows++) {
        const char *cell = tl_row_cell(row, column);
        double value = tl_table_value(table, row, column);

        if (isnan(value) && g_ascii_isalpha(cell[0]) && !g_str_equal(cell, last)) {
            spoken = read_words(last = cell);
            speaks_of_rtk |= spoken == TL_FIX_RTK_FLOAT ||
                             (spoken == TL_FIX_RTK && tl_column_has_word(cell, " rtk "));
        }
        if (is_code(value) || (g_str_equal(cell, last) && cell[0] != '\0' && !isnan(spoken)))
            codes++;
        else
            strangers += !isnan(value) || (named < TL_FIX_COLUMN_LIKELY && cell[0] != '\0');
    }
    if (speaks_of_rtk && strangers < codes)
        return MAX(named, TL_FIX_COLUMN_LIKELY);
    if (named == TL_FIX_COLUMN_DOUBTFUL)
        return codes > 10 * strangers ? named : TL_FIX_COLUMN_NOT;
    if (named == TL_FIX_COLUMN_NOT || strangers <= codes)
        return named;
    tl_warn(warnings, _("Column “%.40s” holds no GGA qualities, so it was not taken for the fix"),
            name);
    return TL_FIX_COLUMN_NOT;
}

float tl_fix_column_read(TlFixColumn *fix, const TlTable *table, const TlRow *row)
{
    const char *cell = tl_row_cell(row, fix->column);
    double value = tl_table_value(table, row, fix->column);

    if (!isnan(value) || cell[0] == '\0')
        return is_code(value) ? (float)value : NAN;
    if (!g_str_equal(cell, fix->last_words)) {
        g_strlcpy(fix->last_words, cell, sizeof fix->last_words);
        fix->last_fix = read_words(cell);
        fix->speaks_of_rtk |=
            fix->last_fix == TL_FIX_RTK_FLOAT || g_ascii_strcasecmp(cell, "single") == 0;
    }
    return fix->last_fix;
}

static void replace(TlReadings *readings, float old, float replacement)
{
    for (guint i = 0; i < readings->count; i++) {
        if (readings->traits[TL_TRAIT_FIX][i] == old)
            readings->traits[TL_TRAIT_FIX][i] = replacement;
    }
}

void tl_fix_column_finish(const TlFixColumn *fix, const TlTable *table, TlReadings *readings,
                          GPtrArray *warnings)
{
    const char *name = tl_table_column_name(table, fix->column);
    gboolean is_worded = fix->last_words[0] != '\0' && !isnan(fix->last_fix);
    guint counts[HIGHEST_CODE + 1] = {0}, bare = 0;

    for (guint i = 0; i < readings->count; i++) {
        float code = readings->traits[TL_TRAIT_FIX][i];

        bare += code == BARE_FIX;
        if (code >= 0)
            counts[(int)code]++;
    }

    /* A flag of 0 and 1, or a mark out of 9, is some other quality. */
    guint telling = counts[DIFFERENTIAL] + counts[TL_FIX_RTK] + counts[TL_FIX_RTK_FLOAT] + bare;
    if (fix->likelihood == TL_FIX_COLUMN_DOUBTFUL &&
        (telling == 0 || 10 * (counts[3] + counts[7] + counts[8]) > telling)) {
        g_clear_pointer(&readings->traits[TL_TRAIT_FIX], g_free);
        tl_warn(
            warnings,
            _("Column “%.40s” does not look like the fix, and was left out; if it is, name it as "
              "the fix column"),
            name);
        return;
    }
    if (fix->likelihood == TL_FIX_COLUMN_DOUBTFUL)
        tl_warn(
            warnings,
            _("Column “%.40s” was taken for the fix; if it is not, give the fix column as “none”"),
            name);

    gboolean is_rtk =
        fix->speaks_of_rtk || fix->is_chosen || tl_column_has_word(name, " rtk solution ");
    if (bare > 0)
        replace(readings, BARE_FIX, is_rtk ? TL_FIX_RTK : AUTONOMOUS);
    if (bare > 0 && !is_rtk)
        tl_warn(
            warnings,
            _("“Fix” in column “%.40s” was not taken for RTK fixed; if it means that, name that "
              "column as the fix column"),
            name);

    /* For autopilots and u-blox, 3 is a plain fix and 4 is not RTK. */
    if (!fix->is_chosen && !is_worded && counts[3] + counts[6] > 0 &&
        tl_column_has_word(name, " type fixtype status gpsstatus ")) {
        replace(readings, TL_FIX_RTK, DIFFERENTIAL);
        tl_warn(
            warnings,
            _("Column “%.40s” may not be numbered as in GGA, so none of it counts as RTK fixed; "
              "if 4 means that, name that column as the fix column"),
            name);
    }
}
