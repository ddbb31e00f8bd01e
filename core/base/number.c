#include "core/base/number.h"

#include <math.h>
#include <string.h>

gboolean tl_number_parse(const char *text, double *value)
{
    char *end = NULL;
    double parsed = g_ascii_strtod(text, &end);

    if (end == text || !isfinite(parsed) || strpbrk(text, "xX") != NULL)
        return FALSE;
    while (g_ascii_isspace(*end))
        end++;
    if (*end != '\0')
        return FALSE;
    *value = parsed;
    return TRUE;
}

void tl_number_append(GString *out, double value, int decimals)
{
    static const double scale[] = {1,   1e1, 1e2, 1e3,  1e4,  1e5, 1e6,
                                   1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_return_if_fail(decimals >= 0 && decimals < (int)G_N_ELEMENTS(scale));

    double scaled = round(fabs(value) * scale[decimals]);
    if (!(scaled < 9e15)) {
        g_string_append(out, g_ascii_dtostr(text, sizeof text, value));
        return;
    }

    /* A plan holds a million numbers, and printf would take longer than the planning. */
    char *at = text + sizeof text;
    guint64 digits = (guint64)scaled;
    for (int place = 0; place <= decimals || digits > 0; place++, digits /= 10) {
        if (place == decimals && decimals > 0)
            *--at = '.';
        *--at = (char)('0' + digits % 10);
    }
    if (value < 0 && scaled > 0)
        *--at = '-';
    g_string_append_len(out, at, text + sizeof text - at);
}

void tl_number_append_exact(GString *out, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    value += 0.0; /* -0 becomes 0 */
    g_ascii_formatd(text, sizeof text, "%.15g", value);
    if (g_ascii_strtod(text, NULL) != value)
        g_ascii_formatd(text, sizeof text, "%.17g", value);
    g_string_append(out, text);
}

double tl_number_shown(double value, int decimals)
{
    return fabs(value) * pow(10, decimals) <= 0.5 ? 0 : value;
}
