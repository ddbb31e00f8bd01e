/* Quantities in the user's words and locale. Free each result. */
#pragma once

#include "core/geo/frame.h"

char *tl_format_length(double metres);
char *tl_format_area(double square_metres);
char *tl_format_duration(double seconds);
char *tl_format_date(double unix_seconds);
char *tl_format_time_of_day(double unix_seconds);
char *tl_format_resolution(double metres_a_pixel);
char *tl_format_place(TlLonLat place);

/* Rounded down, so that 100% means all of it. */
char *tl_format_coverage(double percent);

/* For a scale bar or grid: the longest of 1, 2, 5, 10, 20… metres that is at most `metres`. */
double tl_round_length(double metres);
char *tl_format_round_length(double metres);
