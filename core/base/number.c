#include "core/base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define LONGEST_NUMBER 64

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

/* Every one of these is a double exactly. */
static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
                                1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19};

static const char *scan_digits(const char *at, guint64 *digits)
{
    guint64 sum = *digits;

    for (guint digit; (digit = (guint)(guchar)*at - '0') < 10; at++)
        sum = 10 * sum + digit;
    *digits = sum;
    return at;
}

/* For what has an exponent, or more digits than 64 bits hold. `end` is that of the digits. */
G_GNUC_NO_INLINE
static const char *scan_slowly(const char *text, const char *end, char mark, double *value)
{
    char copy[LONGEST_NUMBER];

    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '-' || end[1] == '+');
        gsize length = strspn(exponent, "0123456789");

        end = length > 0 ? exponent + length : end;
    }
    if (end - text >= LONGEST_NUMBER)
        return NULL;
    for (gsize i = 0; text + i < end; i++)
        copy[i] = text[i] == mark ? '.' : text[i];
    copy[end - text] = '\0';
    *value = g_ascii_strtod(copy, NULL);
    return isfinite(*value) ? end : NULL;
}

#ifdef __SIZEOF_INT128__
#define MOST_DIGITS 19

/* Divides in integers. The last bit of the quotient stands for any remainder, to round by. */
static double divide_exactly(guint64 digits, guint64 power)
{
    int up = __builtin_clzll(digits), down = __builtin_clzll(power);
    __uint128_t dividend = (__uint128_t)(digits << up) << 63;
    guint64 divisor = power << down, quotient = (guint64)(dividend / divisor);

    quotient |= (__uint128_t)quotient * divisor != dividend;
    return ldexp((double)quotient, down - up - 63);
}
#else
#define MOST_DIGITS 15
#endif

const char *tl_number_scan(const char *text, char mark, double *value)
{
    const char *first = text + (*text == '-' || *text == '+');
    guint64 digits = 0;
    const char *at = scan_digits(first, &digits);
    gsize whole = at - first, decimals = 0;

    if (*at == mark) {
        at = scan_digits(at + 1, &digits);
        decimals = at - first - whole - 1;
    }
    if (whole + decimals == 0)
        return NULL;
    if (whole + decimals > MOST_DIGITS || *at == 'e' || *at == 'E')
        return scan_slowly(text, at, mark, value);

    double size = (double)digits / POWERS[decimals];
#ifdef __SIZEOF_INT128__
    if (digits >> DBL_MANT_DIG != 0)
        size = divide_exactly(digits, (guint64)POWERS[decimals]);
#endif
    *value = *text == '-' ? -size : size;
    return at;
}

void tl_number_append(GString *out, double value, int decimals)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_return_if_fail(decimals >= 0 && decimals <= 12);

    double scaled = round(fabs(value) * POWERS[decimals]);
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

double tl_round_step(double least)
{
    double power = pow(10, floor(log10(least))), digit = least / power;

    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}
