#include "core/link/nmea.h"

#define PARTS_OF_A_MINUTE 10000000 /* 0.2 mm */
#define CENTISECONDS_A_DAY 8640000

/* Rounded as a whole, so that minutes never come to 60. */
static void append_angle(GString *out, double degrees, int digits, const char *hemispheres)
{
    gint64 parts = llround(fabs(degrees) * 60 * PARTS_OF_A_MINUTE);
    int minutes = (int)(parts / PARTS_OF_A_MINUTE);

    g_string_append_printf(out, ",%0*d%02d.%07d,%c", digits, minutes / 60, minutes % 60,
                           (int)(parts % PARTS_OF_A_MINUTE), hemispheres[degrees < 0]);
}

char *tl_nmea_gga(const TlSample *sample)
{
    GString *out = g_string_new("$GPGGA");
    int time = (int)(llround(sample->time * 100) % CENTISECONDS_A_DAY);
    gboolean has_fix = sample->fix > TL_FIX_NONE && tl_lonlat_is_valid(sample->trailer.at);
    guint8 checksum = 0;

    g_string_append_printf(out, ",%02d%02d%02d.%02d", time / 360000, time / 6000 % 60,
                           time / 100 % 60, time % 100);
    if (has_fix) {
        append_angle(out, sample->trailer.at.lat, 2, "NS");
        append_angle(out, sample->trailer.at.lon, 3, "EW");
    } else {
        g_string_append(out, ",,,,");
    }
    /* Dilution and heights are not known here. With no satellites, gpsd takes it for no fix. */
    g_string_append_printf(out, ",%d,%02d,,,M,,M,,", has_fix ? (int)sample->fix : TL_FIX_NONE,
                           (int)fmin(fmax(sample->satellites, 0), 99));
    for (gsize i = 1; i < out->len; i++)
        checksum ^= (guint8)out->str[i];
    g_string_append_printf(out, "*%02X\r\n", checksum);
    return g_string_free(out, FALSE);
}
