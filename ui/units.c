#include "ui/units.h"

#include <glib/gi18n.h>
#include <math.h>

char *tl_format_length(double metres)
{
    if (metres >= 10000)
        return g_strdup_printf(_("%'.1f km"), metres / 1000);
    return g_strdup_printf(_("%'.*f m"), metres < 100 ? 2 : metres < 1000 ? 1 : 0, metres);
}

char *tl_format_area(double square_metres)
{
    if (square_metres >= 9999.5)
        return g_strdup_printf(_("%'.2f ha"), square_metres / 10000);
    if (square_metres > 0 && square_metres < 0.005)
        return g_strdup_printf(_("under %.2f m²"), 0.01);
    return g_strdup_printf(_("%'.*f m²"),
                           square_metres < 10    ? 2
                           : square_metres < 100 ? 1
                                                 : 0,
                           square_metres);
}

char *tl_format_duration(double seconds)
{
    double minutes = round(seconds / 60);

    if (seconds < 59.5)
        return g_strdup_printf(_("%.0f s"), seconds);
    if (minutes < 60)
        return g_strdup_printf(_("%.0f min"), minutes);
    if (minutes >= 100 * 60)
        return g_strdup_printf(_("%'.0f h"), minutes / 60);
    return g_strdup_printf(_("%.0f h %02.0f min"), floor(minutes / 60), fmod(minutes, 60));
}

static char *format_moment(double unix_seconds, const char *format)
{
    g_autoptr(GDateTime) then =
        fabs(unix_seconds) < 1e11 ? g_date_time_new_from_unix_local((gint64)unix_seconds) : NULL;

    return then != NULL ? g_date_time_format(then, format) : g_strdup("");
}

char *tl_format_date(double unix_seconds)
{
    /* Translators: a date with its time, for g_date_time_format() */
    return format_moment(unix_seconds, _("%-d %b %Y, %H:%M"));
}

char *tl_format_time_of_day(double unix_seconds)
{
    return format_moment(unix_seconds, "%H:%M:%S");
}

char *tl_format_resolution(double metres_a_pixel)
{
    if (metres_a_pixel < 0.995)
        return g_strdup_printf(_("%.2g cm a pixel"), metres_a_pixel * 100);
    return g_strdup_printf(_("%'.*f m a pixel"), metres_a_pixel < 10, metres_a_pixel);
}

char *tl_format_place(TlLonLat place)
{
    return g_strdup_printf(_("%.7f° %s  %.7f° %s"), fabs(place.lat),
                           place.lat < 0 ? _("S") : _("N"), fabs(place.lon),
                           place.lon < 0 ? _("W") : _("E"));
}

char *tl_format_coverage(double percent)
{
    double shown = floor(percent * 100 + 1e-6) / 100;

    return g_strdup_printf(_("%.*f%%"), shown < 100 ? 2 : 0, shown);
}

double tl_round_length(double metres)
{
    double decade = pow(10, floor(log10(metres)));

    return decade * (metres >= 5 * decade ? 5 : metres >= 2 * decade ? 2 : 1);
}

char *tl_format_round_length(double metres)
{
    if (metres >= 1000)
        return g_strdup_printf(_("%g km"), metres / 1000);
    if (metres < 1)
        return g_strdup_printf(_("%g cm"), metres * 100);
    return g_strdup_printf(_("%g m"), metres);
}
