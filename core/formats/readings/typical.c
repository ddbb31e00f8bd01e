#include "core/formats/readings/typical.h"

#include <math.h>

#include "core/base/quantile.h"

#define SAMPLES 2048

double tl_typical(TlMeasure measure, gconstpointer data, guint first, guint end, double share)
{
    double samples[SAMPLES];
    guint count = 0, stride = (end - MIN(first, end)) / SAMPLES + 1;

    for (guint start = first; start < end; start += stride) {
        double value = NAN;

        for (guint row = start; row < MIN(start + stride, end) && isnan(value); row++)
            value = measure(data, row);
        if (!isnan(value))
            samples[count++] = value;
    }

    /* One of the values, as a blend with a wild one would be wild. */
    return tl_quantile(samples, count, count > 1 ? round(share * (count - 1)) / (count - 1) : 0);
}
