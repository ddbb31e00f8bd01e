#include "core/review/palette.h"

#include <math.h>

#define STOPS 9

/*
 * Viridis, by Smith and van der Walt. It can be read in grey and without red-green vision, and no
 * part of it is so pale as to pass for blank ground.
 */
static const guint32 COLOURS[STOPS] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                       0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};

guint32 tl_palette_colour(const TlPalette *palette, double value)
{
    double share = (value - palette->low) / (palette->high - palette->low);
    guint32 colour = 0xff000000U;

    if (isnan(share))
        return 0;

    double along = CLAMP(share, 0, 1) * (STOPS - 1);
    guint below = MIN((guint)along, STOPS - 2);
    for (int shift = 0; shift < 24; shift += 8) {
        double from = COLOURS[below] >> shift & 0xff, to = COLOURS[below + 1] >> shift & 0xff;
        colour |= (guint32)(from + (to - from) * (along - below) + 0.5) << shift;
    }
    return colour;
}
