/* Numbers as text, the same in every locale. */
#pragma once

#include <glib.h>

/* Reads all of `text`, spaces aside, as one finite decimal number with a point for its mark. */
gboolean tl_number_parse(const char *text, double *value);

/*
 * Reads the number that `text` starts with, correctly rounded, with `mark` for its decimal mark.
 * Returns where it ends; or NULL where there is none, or it is not finite.
 */
const char *tl_number_scan(const char *text, char mark, double *value);

/* Appends `value` with exactly `decimals` (0 to 12) digits after the point; never "-0". */
void tl_number_append(GString *out, double value, int decimals);

/* A finite value, with as many digits as it takes to read back as the same double. */
void tl_number_append_exact(GString *out, double value);

/* 0 where `value` rounds to that with so many decimals, so that printf does not show "-0". */
double tl_number_shown(double value, int decimals);

/* The least of 1, 2 or 5 times a power of ten that is `least` or more. */
double tl_round_step(double least);
