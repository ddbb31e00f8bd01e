#include "core/formats/table/moment.h"

#include <math.h>
#include <string.h>

#include "core/base/number.h"

#define JULIAN_1970 719163 /* in GDate's count */

double tl_midnight(int year, int month, int day)
{
    GDate date;

    if (year >= 0 && year < 100)
        year += year < 80 ? 2000 : 1900;
    if (year < 1900 || year > 2200 || month < 1 || month > 12 || day < 1 || day > 31 ||
        !g_date_valid_dmy(day, month, year))
        return NAN;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, day, month, year);
    return ((double)g_date_get_julian(&date) - JULIAN_1970) * TL_DAY;
}

/* The 61st second is a leap second, or 59.996 rounded. */
static double clock_seconds(double hours, double minutes, double seconds)
{
    return hours >= 0 && hours <= 24 && minutes < 60 && seconds < 61
               ? 3600 * hours + 60 * minutes + seconds
               : NAN;
}

double tl_clock_unpack(double hhmmss)
{
    double hours = floor(hhmmss / 1e4), minutes = floor(hhmmss / 100) - 100 * hours;

    return clock_seconds(hours, minutes, hhmmss - 1e4 * hours - 100 * minutes);
}

/* Reads one to `most` digits and moves past them; or gives -1. */
static int take_digits(const char **at, int most)
{
    int value = 0, count = 0;

    for (; count < most && g_ascii_isdigit(**at); count++, (*at)++)
        value = 10 * value + (**at - '0');
    return count > 0 ? value : -1;
}

static int take_month_name(const char **at)
{
    static const char NAMES[][4] = {"jan", "feb", "mar", "apr", "may", "jun",
                                    "jul", "aug", "sep", "oct", "nov", "dec"};

    for (int i = 0; i < 12; i++) {
        if (g_ascii_strncasecmp(*at, NAMES[i], 3) == 0) {
            while (g_ascii_isalpha(**at))
                (*at)++;
            return i + 1;
        }
    }
    return -1;
}

/* Returns where the date ends, or NULL. */
static const char *take_date(const char *at, TlDateOrder order, TlMoment *moment)
{
    int first = take_digits(&at, 4);
    char mark = *at++;

    if (first < 0 || mark == '\0' || strchr("-/. ", mark) == NULL)
        return NULL;

    gboolean is_named = g_ascii_isalpha(*at);
    int second = is_named ? take_month_name(&at) : take_digits(&at, 2);
    if (second < 0 || *at++ != mark || (mark == ' ' && !is_named))
        return NULL;

    int third = take_digits(&at, 4);
    double month_first = tl_midnight(third, first, second);
    double day_first = tl_midnight(third, second, first);
    if (first > 31 || is_named || mark == '.') {
        moment->midnight = first > 31 ? tl_midnight(first, second, third) : day_first;
        return isnan(moment->midnight) ? NULL : at;
    }
    if (isnan(month_first) && isnan(day_first))
        return NULL;
    if (isnan(month_first) || isnan(day_first))
        moment->proves = isnan(day_first) ? TL_DATES_MONTH_FIRST : TL_DATES_DAY_FIRST;
    if (order == TL_DATES_UNKNOWN)
        order = first == second ? TL_DATES_DAY_FIRST : moment->proves;
    if (order != TL_DATES_UNKNOWN)
        moment->midnight = order == TL_DATES_MONTH_FIRST ? month_first : day_first;
    return at;
}

/* Seconds ahead of UTC for "", "Z", "UTC", "+02", "-0330" or "+02:00"; or NaN. */
static double read_zone(const char *at)
{
    if (*at == '\0' || g_ascii_strcasecmp(at, "Z") == 0 || strcmp(at, "UTC") == 0 ||
        strcmp(at, "GMT") == 0)
        return 0;
    if (*at != '+' && *at != '-')
        return NAN;

    int sign = *at++ == '-' ? -1 : 1, hours = take_digits(&at, 2);
    at += *at == ':';
    int minutes = *at != '\0' ? take_digits(&at, 2) : 0;
    return *at == '\0' ? sign * clock_seconds(hours, minutes, 0) : NAN;
}

static double read_clock(const char *at)
{
    int hours = take_digits(&at, 2);
    double seconds = 0;

    if (hours < 0 || *at++ != ':')
        return NAN;

    int minutes = take_digits(&at, 2);
    if (minutes < 0)
        return NAN;
    if (at[0] == ':' && g_ascii_isdigit(at[1]))
        at = tl_number_scan(at + 1, strchr(at, ',') != NULL ? ',' : '.', &seconds);
    if (at == NULL)
        return NAN;
    at += *at == ' ';

    char half = g_ascii_toupper(at[0]);
    if ((half == 'A' || half == 'P') && g_ascii_toupper(at[1]) == 'M' && hours <= 12) {
        hours = hours % 12 + (half == 'P' ? 12 : 0);
        at += 2 + (at[2] == ' ');
    }
    return clock_seconds(hours, minutes, seconds) - read_zone(at);
}

gboolean tl_moment_parse(const char *text, TlDateOrder order, TlMoment *moment)
{
    *moment = (TlMoment){.midnight = NAN};

    const char *rest = take_date(text, order, moment);
    moment->has_date = rest != NULL;
    if (rest != NULL && *rest == '\0')
        return TRUE;
    moment->clock = read_clock(rest != NULL ? rest + strspn(rest, "Tt ,_") : text);
    moment->has_clock = !isnan(moment->clock);
    return moment->has_clock;
}
