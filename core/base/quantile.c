#include "core/base/quantile.h"

#include <math.h>

/* Hoare's selection: afterwards nothing before `rank` is larger, and nothing after it smaller. */
static void put_in_place(double *values, gssize count, gssize rank)
{
    guint64 chance = 1;

    for (gssize low = 0, high = count - 1; low < high;) {
        /* Readings rise and fall in patterns that would defeat a fixed choice of pivot. */
        chance = chance * 6364136223846793005U + 1442695040888963407U;

        double pivot = values[low + (gssize)((chance >> 32) * (guint64)(high - low + 1) >> 32)];
        gssize left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left <= right) {
                double kept = values[left];
                values[left++] = values[right];
                values[right--] = kept;
            }
        }
        if (right < rank)
            low = left;
        if (rank < left)
            high = right;
    }
}

double tl_quantile(double *values, gsize count, double share)
{
    if (count == 0)
        return NAN;

    double position = share * (double)(count - 1), next = INFINITY;
    gsize rank = (gsize)position;
    put_in_place(values, (gssize)count, (gssize)rank);
    if (position == (double)rank)
        return values[rank];
    for (gsize i = rank + 1; i < count; i++)
        next = MIN(next, values[i]);
    return values[rank] + (next - values[rank]) * (position - (double)rank);
}
