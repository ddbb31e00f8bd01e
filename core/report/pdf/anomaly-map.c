/* The map of the sensor's values, with the targets on it. */
#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/report/pdf/sections.h"
#include "core/report/pdf/symbols.h"

#define MOST_PIXELS 1200 /* each way: about 180 to the inch */
#define SHADES 128       /* fewer colours make a smaller file */
#define CROWD 200        /* targets, past which only the strongest have full marks and numbers */
#define STRONGEST 50
#define BLANK_COLOUR 0xc4c6c9

static const TlSymbol BLANK = {N_("No data"), TL_SYMBOL_AREA, BLANK_COLOUR, 0.1, BLANK_COLOUR};
static const TlSymbol GAP = {N_("Gap in coverage"), TL_SYMBOL_AREA, 0x7b8087, 0.4, BLANK_COLOUR};
static const TlSymbol PICKED = {N_("Target"), TL_SYMBOL_RING, TL_INK, 0.7, .radius = 4};
static const TlSymbol WEAKER = {N_("Weaker target"), TL_SYMBOL_RING, TL_INK, 0.3, .radius = 1};
static const TlSymbol BY_HAND = {N_("Target added by hand"), TL_SYMBOL_SQUARE, TL_INK, 0.7,
                                 .radius = 3.5};
static const TlSymbol ITEM = {N_("Known item"), TL_SYMBOL_DIAMOND, 0xb5179e, 0.8, .radius = 2.2};

/* What stands out most in a square of cells, so that no anomaly is lost; blank if any cell is. */
static double sum_up(const TlSensorMap *map, guint column, guint row, guint side)
{
    const TlGrid *grid = map->grid;
    double furthest = tl_grid_row(grid, row)[column];

    for (guint y = row; y < MIN(row + side, grid->rows); y++) {
        for (guint x = column; x < MIN(column + side, grid->columns); x++) {
            double value = tl_grid_row(grid, y)[x];

            if (isnan(value))
                return NAN;
            if (fabs(value - map->background) > fabs(furthest - map->background))
                furthest = value;
        }
    }
    return furthest;
}

/* With a pixel for each square of `side` cells, and the south in its first row. */
static cairo_surface_t *new_picture(const TlReview *review, guint side)
{
    const TlGrid *grid = review->map->grid;
    guint columns = (grid->columns + side - 1) / side, rows = (grid->rows + side - 1) / side;
    cairo_surface_t *picture =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)columns, (int)rows);
    guchar *bytes = cairo_image_surface_get_data(picture);
    double shade = (review->palette.high - review->palette.low) / SHADES;

    for (guint row = 0; bytes != NULL && row < rows; row++) {
        guint32 *pixels = (guint32 *)(bytes + (gsize)row * cairo_image_surface_get_stride(picture));

        for (guint column = 0; column < columns; column++) {
            double value = sum_up(review->map, column * side, row * side, side);

            pixels[column] =
                isnan(value) ? BLANK_COLOUR
                             : tl_palette_colour(&review->palette,
                                                 shade > 0 ? round(value / shade) * shade : value);
        }
    }
    cairo_surface_mark_dirty(picture);
    return picture;
}

static void draw_values(const TlPlot *plot, cairo_t *cr)
{
    const TlGrid *grid = plot->review->map->grid;
    guint side = (MAX(grid->columns, grid->rows) + MOST_PIXELS - 1) / MOST_PIXELS;
    g_autoptr(cairo_surface_t) picture = new_picture(plot->review, side);
    TlPoint corner = tl_grid_bounds(grid).min;

    tl_ink_use(cr, BLANK_COLOUR);
    cairo_paint(cr);
    cairo_transform(cr, &plot->to_page);
    cairo_translate(cr, corner.x, corner.y);
    cairo_scale(cr, grid->cell * side, grid->cell * side);
    cairo_set_source_surface(cr, picture, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
}

/* The map is filled a little way out from the track, which may be into a gap. */
static void draw_gaps(const TlPlot *plot, cairo_t *cr)
{
    tl_symbol_paint_gaps(&GAP, plot, cr);
}

static gboolean is_prominent(const GArray *targets, guint index)
{
    return targets->len <= CROWD || index < STRONGEST ||
           !g_array_index(targets, TlTarget, index).is_picked;
}

static const TlSymbol *symbol_of(const GArray *targets, guint index)
{
    if (!is_prominent(targets, index))
        return &WEAKER;
    return g_array_index(targets, TlTarget, index).is_picked ? &PICKED : &BY_HAND;
}

static void draw_marks(const TlPlot *plot, cairo_t *cr)
{
    const TlReview *review = plot->review;

    for (guint i = review->targets->len; i-- > 0;)
        tl_symbol_mark(symbol_of(review->targets, i), plot, cr,
                       g_array_index(review->targets, TlTarget, i).at);
    for (guint i = 0; i < review->matches->len; i++)
        tl_symbol_mark(&ITEM, plot, cr, g_array_index(review->matches, TlMatch, i).at);
}

/* Returns whether each of them got its number. */
static gboolean number_targets(TlPlot *plot)
{
    const GArray *targets = plot->review->targets;
    guint numbered = 0;

    for (guint i = 0; i < targets->len; i++) {
        if (is_prominent(targets, i))
            tl_plot_reserve(plot, g_array_index(targets, TlTarget, i).at, PICKED.radius);
    }
    for (guint i = 0; i < targets->len; i++) {
        if (is_prominent(targets, i))
            numbered +=
                tl_plot_label(plot, g_array_index(targets, TlTarget, i).at, PICKED.radius + 0.5,
                              g_array_index(targets, TlTarget, i).number, TL_INK);
    }
    return numbered == targets->len;
}

static void add_colour_bar(TlSheet *sheet, const TlReview *review)
{
    const TlPalette *palette = &review->palette;
    TlPoint at = {TL_TEXT_LEFT + 175, sheet->y}, size = {TL_TEXT_WIDTH - 195, 9};
    double span = palette->high - palette->low, step = tl_round_step(span / 7);

    tl_sheet_put(sheet, (TlType){8, TL_INK, TRUE, PANGO_ALIGN_RIGHT, 2}, review->channel,
                 (TlPoint){TL_TEXT_LEFT, at.y - 1}, 155);
    /* Each shade runs on to the end, so that viewers show no seams. */
    for (guint i = 0; i < SHADES; i++) {
        double from = size.x * i / SHADES;
        tl_sheet_fill(sheet, tl_palette_colour(palette, palette->low + span * (i + 0.5) / SHADES),
                      (TlPoint){at.x + from, at.y}, (TlPoint){size.x - from, size.y});
    }
    for (guint i = 0; span > 0 && i <= 8; i++) {
        double value = (ceil(palette->low / step) + i) * step + 0.0;
        TlPoint tick = {at.x + size.x * (value - palette->low) / span, at.y + size.y};
        g_autofree char *text = g_strdup_printf("%.*f", tl_step_decimals(step), value);

        if (value > palette->high + step * 1e-9)
            break;
        tl_sheet_rule(sheet, TL_INK, 0.5, tick, (TlPoint){tick.x, tick.y + 3});
        tl_sheet_pin(sheet, (TlType){7, TL_INK}, text, (TlPoint){tick.x, tick.y + 4},
                     (TlPoint){0.5, 0});
    }
    sheet->y += 28;
}

static void add_target_keys(const TlReview *review, GPtrArray *keys)
{
    const GArray *targets = review->targets;

    if (targets->len > 0 && g_array_index(targets, TlTarget, 0).is_picked)
        g_ptr_array_add(keys, (gpointer)&PICKED);
    if (targets->len > CROWD && !is_prominent(targets, STRONGEST))
        g_ptr_array_add(keys, (gpointer)&WEAKER);
    if (targets->len > 0 && !g_array_index(targets, TlTarget, targets->len - 1).is_picked)
        g_ptr_array_add(keys, (gpointer)&BY_HAND);
    if (review->matches->len > 0)
        g_ptr_array_add(keys, (gpointer)&ITEM);
}

void tl_report_add_sensor_map(const TlReport *report)
{
    const TlReview *review = report->review;
    g_autoptr(TlPlot) plot =
        review->map != NULL
            ? tl_plot_new(report->sheet, review, report->projection, _("Sensor map"), 95)
            : NULL;
    g_autoptr(GPtrArray) keys = g_ptr_array_new();

    if (plot == NULL)
        return;
    tl_plot_draw(plot, draw_values, 0);
    add_target_keys(review, keys);
    g_ptr_array_add(keys, (gpointer)&BLANK);
    if (review->coverage != NULL && review->coverage->gaps->len > 0) {
        tl_plot_draw(plot, draw_gaps, tl_count_corners(review->coverage->uncovered));
        g_ptr_array_add(keys, (gpointer)&GAP);
    }
    tl_plot_draw_site(plot, keys);
    tl_plot_draw(plot, draw_marks, 24 * ((gsize)review->targets->len + review->matches->len));

    gboolean all_numbered = number_targets(plot);
    tl_plot_finish(plot);
    add_colour_bar(report->sheet, review);
    tl_sheet_legend(report->sheet, keys);

    g_autofree char *text =
        g_strdup_printf(_("Processed values on cells of %g m, filled up to %.3g m from the track. "
                          "Values past either end of the scale have that end’s colour. Colour does "
                          "not prove that ground was covered."),
                        review->map->grid->cell, review->map->reach);
    tl_sheet_paragraph(report->sheet, TL_TYPE_SMALL, text);
    if (!all_numbered)
        tl_sheet_paragraph(
            report->sheet, TL_TYPE_SMALL,
            _("There is no room for the numbers of all targets; the strongest have theirs first."));
}
