/* Medians and their kin, in linear time. These reorder `values`, which must hold no NaN. */
#pragma once

#include <glib.h>

/* `share` is from 0 to 1; between two values it interpolates. NaN where there are none. */
double tl_quantile(double *values, gsize count, double share);

static inline double tl_median(double *values, gsize count)
{
    return tl_quantile(values, count, 0.5);
}

/* Of a GArray of double. */
static inline double tl_array_quantile(GArray *values, double share)
{
    return tl_quantile((double *)values->data, values->len, share);
}
