/* Dates and times of day in cells. */
#pragma once

#include <glib.h>

#define TL_DAY 86400.0            /* s */
#define TL_SPREADSHEET_1970 25569 /* days, as spreadsheets count them */

/* Of dates such as 01/02/2024. */
typedef enum {
    TL_DATES_UNKNOWN = 0,
    TL_DATES_MONTH_FIRST = 1,
    TL_DATES_DAY_FIRST = 2,
} TlDateOrder;

typedef struct {
    gboolean has_date, has_clock;
    double midnight;    /* Unix seconds; NaN where the order is needed and not known */
    double clock;       /* s from that, less any offset from UTC */
    TlDateOrder proves; /* as 31/01/2024 does */
} TlMoment;

/*
 * Reads all of `text` as a date ("2024-01-31", "31.01.2024", "01/31/24", "31-Jan-24"), a time
 * ("10:44:01.48", "1:05:00 PM", "10:44:01+02:00"), or one after the other, as in ISO 8601.
 */
gboolean tl_moment_parse(const char *text, TlDateOrder order, TlMoment *moment);

/* In Unix seconds; NaN where there is no such day. A year under 100 is one from 1980 to 2079. */
double tl_midnight(int year, int month, int day);

/* Seconds from midnight for 104401.48; NaN where it is no time of day. */
double tl_clock_unpack(double hhmmss);
