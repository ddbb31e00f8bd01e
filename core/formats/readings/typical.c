#include "core/formats/readings/typical.h"

#include <math.h>
#include <stdlib.h>

#define SAMPLES 2048

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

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
    if (count == 0)
        return NAN;
    qsort(samples, count, sizeof samples[0], compare);
    return samples[(guint)round(share * (count - 1))];
}
