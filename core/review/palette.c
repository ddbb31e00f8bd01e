#include "core/review/palette.h"

#include <math.h>

#define STOPS 9

/* Viridis (Smith and van der Walt) and Brewer's RdBu: both can be read without red-green vision. */
static const guint32 RISING[STOPS] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                      0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
static const guint32 SIGNED[STOPS] = {0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7,
                                      0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b};

guint32 tl_palette_colour(const TlPalette *palette, double value)
{
    const guint32 *stops = palette->is_signed ? SIGNED : RISING;
    double share = palette->is_signed
                       ? 0.5 + value / (value < 0 ? -palette->low : palette->high) / 2
                       : (value - palette->low) / (palette->high - palette->low);
    guint32 colour = 0xff000000U;

    if (isnan(share))
        return 0;

    double along = CLAMP(share, 0, 1) * (STOPS - 1);
    guint below = MIN((guint)along, STOPS - 2);
    for (int shift = 0; shift < 24; shift += 8) {
        double from = stops[below] >> shift & 0xff, to = stops[below + 1] >> shift & 0xff;
        colour |= (guint32)(from + (to - from) * (along - below) + 0.5) << shift;
    }
    return colour;
}
