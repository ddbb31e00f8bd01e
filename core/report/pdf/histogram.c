/* How far the sensor was from its planned path. */
#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/report/pdf/plot.h"
#include "core/report/pdf/sections.h"

#define HEIGHT 100.0
#define LEFT (TL_TEXT_LEFT + 32)
#define BIN ((TL_TEXT_RIGHT - LEFT) / TL_HISTOGRAM_BINS)
#define MIDDLE ((TL_HISTOGRAM_BINS - 1) / 2)

static const TlType TICK = {7, TL_INK_SOFT};

/* Returns the percentage at the top. */
static double draw_levels(TlSheet *sheet, double base, double tallest)
{
    double step = tl_round_step(tallest / 4);
    guint levels = (guint)ceil(tallest / step);

    for (guint i = 0; i <= levels; i++) {
        double y = base - HEIGHT * i / levels;
        g_autofree char *text = g_strdup_printf(_("%g%%"), i * step);

        tl_sheet_rule(sheet, i == 0 ? TL_INK : TL_INK_RULE, 0.4, (TlPoint){LEFT, y},
                      (TlPoint){TL_TEXT_RIGHT, y});
        tl_sheet_pin(sheet, TICK, text, (TlPoint){LEFT - 4, y}, (TlPoint){1, 0.5});
    }
    return levels * step;
}

/* The left of the path is on the left of the page. */
static void draw_bars(TlSheet *sheet, const TlQuality *quality, double base, double per_reading)
{
    for (int i = 0; i < TL_HISTOGRAM_BINS; i++) {
        guint count = quality->histogram[TL_HISTOGRAM_BINS - 1 - i];
        double height = count > 0 ? fmax(count * per_reading, 0.8) : 0;
        int away = ABS(i - MIDDLE);
        g_autofree char *text = away == MIDDLE
                                    ? g_strdup(_("more"))
                                    : g_strdup_printf("%g", away * quality->bin_width * 100);

        tl_sheet_fill(sheet, TL_INK_ACCENT, (TlPoint){LEFT + i * BIN + 1, base - height},
                      (TlPoint){BIN - 2, height});
        if (away % 2 == 0)
            tl_sheet_pin(sheet, TICK, text, (TlPoint){LEFT + (i + 0.5) * BIN, base + 3},
                         (TlPoint){0.5, 0});
    }
}

void tl_report_add_histogram(const TlReport *report)
{
    TlSheet *sheet = report->sheet;
    const TlQuality *quality = report->review->quality;
    double total = 0, most = 0;

    for (guint i = 0; i < TL_HISTOGRAM_BINS; i++) {
        total += quality->histogram[i];
        most = fmax(most, quality->histogram[i]);
    }
    if (total == 0 || isnan(quality->cross_track_rms))
        return;

    g_autofree char *text =
        g_strdup_printf(_("By its recorded positions, the sensor kept to the planned path within "
                          "%.1f cm RMS, and within %.1f cm for 95%% of the readings."),
                        quality->cross_track_rms * 100, quality->cross_track_95 * 100);
    tl_sheet_heading(sheet, _("Cross-track error"), HEIGHT + 70);
    tl_sheet_paragraph(sheet, TL_TYPE_BODY, text);

    double base = sheet->y + 8 + HEIGHT;
    double top = draw_levels(sheet, base, 100 * most / total);
    draw_bars(sheet, quality, base, HEIGHT * 100 / total / top);
    tl_sheet_pin(sheet, TL_TYPE_SMALL, _("cm to the left"), (TlPoint){LEFT + 5 * BIN, base + 15},
                 (TlPoint){0.5, 0});
    tl_sheet_pin(sheet, TL_TYPE_SMALL, _("cm to the right"),
                 (TlPoint){TL_TEXT_RIGHT - 5 * BIN, base + 15}, (TlPoint){0.5, 0});
    sheet->y = base + 28;
}
