#include "core/plan/cover/heading.h"

#include "core/base/heap.h"
#include "core/base/parallel.h"

#define SWEPT_HEADINGS 45
#define EDGE_HEADINGS 16
#define FINALISTS 6
#define OFFSETS 5

/* Headings this close, in radians, are one choice. */
#define DISTINCT 0.06

/* An outline that strays this far into a strip, in metres, is rounding and calls for no lane. */
#define ROUNDING 5e-4

/* Sooner than add a lane, a lone cell gives up this share of its width, or of a swath if less. */
#define SPARE_OF_WIDTH 4e-4
#define SPARE_OF_SWATH 0.02

static double turn_length(const TlLaneRules *rules)
{
    return 1.06 * G_PI * rules->turn_radius + fmax(rules->spacing - 2 * rules->turn_radius, 0) +
           2 * rules->run_in;
}

/*
 * What the turns gain when lane ends are `stagger` apart from one lane to the next: either they
 * skip lanes as usual and make up the difference, or they loop into the very next lane.
 */
static double stagger_cost(const TlLaneRules *rules, double stagger)
{
    double skipped = fmax(2 * rules->turn_radius / rules->spacing, 1);

    return fmin(0.8 * skipped * stagger, 1.5 * rules->turn_radius + stagger) / 2;
}

double tl_lanes_edge_cost(const TlLaneRules *rules, double along, double across)
{
    double ends = across / rules->spacing;

    if (ends < 1e-9)
        return 0.3 * along;

    /* An edge that runs with the lanes costs only the part of a lane that overhangs it. */
    double slanted = along / 2 + ends * stagger_cost(rules, along / ends);
    return ends * turn_length(rules) / 2 + slanted * fmin(0.3 + 0.25 * ends, 1);
}

static double forecast(const TlStrips *strips, const GArray *edges, const TlLaneRules *rules)
{
    g_autoptr(GArray) spans = tl_strips_cut(strips, edges, rules->bridge);
    const TlSpan *all = (const TlSpan *)spans->data;
    /* With too few lanes to skip between, turns become loops. */
    double crowding = fmax(1 - strips->count * rules->spacing / (4 * rules->turn_radius), 0);
    double cost = spans->len * turn_length(rules) * (1 + 1.2 * crowding);

    for (guint i = 0, beside = 0; i < spans->len; i++) {
        double staggers[2] = {INFINITY, INFINITY};

        cost += all[i].to - all[i].from;
        while (all[beside].strip + 1 < all[i].strip ||
               (all[beside].strip < all[i].strip && all[beside].to < all[i].from))
            beside++;
        for (guint k = beside; all[k].strip < all[i].strip && all[k].from < all[i].to; k++) {
            staggers[0] = fmin(staggers[0], fabs(all[k].from - all[i].from));
            staggers[1] = fmin(staggers[1], fabs(all[k].to - all[i].to));
        }
        for (guint end = 0; end < 2 && isfinite(staggers[0]); end++)
            cost += stagger_cost(rules, staggers[end]) *
                    (staggers[end] > 20 * rules->turn_radius ? 0.6 : 1);
    }
    return cost;
}

/* The fewest strips that span the cell; `*slack` is how far they can shift left and still do so. */
static TlStrips span_cell(const GArray *edges, const TlLaneRules *rules, double heading,
                          double *slack)
{
    TlPoint along = tl_point_unit(heading);
    double low = INFINITY, high = -INFINITY;

    for (guint i = 0; i < edges->len; i++) {
        double across = tl_point_cross(along, g_array_index(edges, TlEdge, i).from);
        low = MIN(low, across);
        high = MAX(high, across);
    }

    double spare =
        rules->is_lone ? fmin(SPARE_OF_WIDTH * (high - low), SPARE_OF_SWATH * rules->swath) : 0;
    /* Lanes that leave ground between them on purpose may leave as much at the sides. */
    double reach = fmax(rules->swath, rules->spacing) / 2;
    double between = high - low - 2 * reach;
    double gaps = fmax(
        ceil((between - fmax(fmax(spare, ROUNDING), 2 * rules->overhang)) / rules->spacing), 0);
    TlStrips strips = {heading,
                       high - reach - gaps * rules->spacing,
                       rules->spacing,
                       (guint)gaps + 1,
                       fmin(rules->swath, rules->spacing) / 2 - fmax(ROUNDING, rules->overhang),
                       rules->swath / 2};

    *slack = gaps * rules->spacing - between;
    if (rules->has_anchor) {
        double anchor = tl_point_cross(along, rules->anchor);
        strips.first =
            anchor + floor((low + reach + ROUNDING - anchor) / rules->spacing) * rules->spacing;
        strips.count =
            (guint)fmax(ceil((high - reach - ROUNDING - strips.first) / rules->spacing), 0) + 1;
        *slack = 0;
    } else if (*slack < 0 || rules->spacing > rules->swath) {
        strips.first += *slack / 2;
        *slack = 0;
    }
    return strips;
}

static TlLaneFit fit_with(const GArray *edges, const TlLaneRules *rules, double heading,
                          guint offsets)
{
    double slack = 0;
    TlStrips strips = span_cell(edges, rules, heading, &slack);
    TlLaneFit best = {strips, INFINITY};

    /* From the middle outward, so that a tie leaves the same overhang on both sides. */
    for (guint i = 0; i < (slack > ROUNDING ? offsets : 1); i++) {
        guint steps_out = (i + 1) / 2;
        TlLaneFit fit = {strips, 0};

        fit.strips.first += slack * (0.5 + (i % 2 == 0 ? -1.0 : 1.0) * steps_out / (OFFSETS - 1));
        fit.cost = forecast(&fit.strips, edges, rules);
        if (fit.cost < best.cost - 1e-6)
            best = fit;
    }
    return best;
}

TlLaneFit tl_lanes_fit(const GArray *edges, const TlLaneRules *rules, double heading)
{
    return fit_with(edges, rules, heading, OFFSETS);
}

static double half_turn(double heading)
{
    return heading - G_PI * floor(heading / G_PI);
}

void tl_longest_headings(const GArray *edges, guint wanted, GArray *headings)
{
    g_autoptr(TlHeap) by_length = tl_heap_new();
    guint index = 0;

    for (guint i = 0; i < edges->len; i++) {
        TlEdge edge = g_array_index(edges, TlEdge, i);
        tl_heap_push(by_length, -tl_point_distance(edge.from, edge.to), i);
    }
    while (wanted-- > 0 && tl_heap_pop(by_length, NULL, &index)) {
        TlEdge edge = g_array_index(edges, TlEdge, index);
        double heading = half_turn(tl_point_heading_to(edge.from, edge.to));
        g_array_append_val(headings, heading);
    }
}

/* Tilts the lanes either way by ever smaller steps, for the sides that no single edge describes. */
static TlLaneFit polish(const GArray *edges, const TlLaneRules *rules, double heading)
{
    TlLaneFit best = fit_with(edges, rules, heading, 1);
    double step = G_PI / SWEPT_HEADINGS;

    for (guint halving = 0; halving < 6; halving++) {
        double centre = best.strips.heading;

        step /= 2;
        for (int side = -1; side <= 1; side += 2) {
            TlLaneFit fit = fit_with(edges, rules, centre + side * step, 1);
            if (fit.cost < best.cost - 1e-6)
                best = fit;
        }
    }

    TlLaneFit tilted = tl_lanes_fit(edges, rules, best.strips.heading);
    TlLaneFit untouched = tl_lanes_fit(edges, rules, heading);
    return tilted.cost < untouched.cost - 1e-6 ? tilted : untouched;
}

static int compare_costs(gconstpointer a, gconstpointer b)
{
    double first = ((const TlLaneFit *)a)->cost, second = ((const TlLaneFit *)b)->cost;

    return (first > second) - (first < second);
}

/* Keeps the cheapest `wanted` that are distinct, in order. */
static void keep_best(GArray *fits, guint wanted)
{
    guint kept = 0;

    g_array_sort(fits, compare_costs);
    for (guint i = 0; i < fits->len && kept < wanted; i++) {
        TlLaneFit fit = g_array_index(fits, TlLaneFit, i);
        gboolean is_new = TRUE;

        for (guint k = 0; k < kept; k++)
            is_new &=
                fabs(sin(fit.strips.heading - g_array_index(fits, TlLaneFit, k).strips.heading)) >
                DISTINCT;
        if (is_new)
            g_array_index(fits, TlLaneFit, kept++) = fit;
    }
    g_array_set_size(fits, kept);
}

/* Fits that have a heading, and are being worked out for it. */
typedef struct {
    const GArray *edges;
    const TlLaneRules *rules;
    GArray *fits;
} Trial;

static void fit_roughly(guint index, gpointer data)
{
    const Trial *trial = data;
    TlLaneFit *fit = &g_array_index(trial->fits, TlLaneFit, index);

    *fit = fit_with(trial->edges, trial->rules, fit->strips.heading, 1);
}

static void fit_finely(guint index, gpointer data)
{
    const Trial *trial = data;
    TlLaneFit *fit = &g_array_index(trial->fits, TlLaneFit, index);

    *fit = polish(trial->edges, trial->rules, fit->strips.heading);
}

guint tl_lanes_fit_best(const GArray *edges, const TlLaneRules *rules, guint wanted,
                        TlLaneFit *fits)
{
    g_autoptr(GArray) headings = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(TlLaneFit));
    Trial trial = {edges, rules, found};

    tl_longest_headings(edges, EDGE_HEADINGS, headings);
    for (guint i = 0; i < headings->len + SWEPT_HEADINGS; i++) {
        TlLaneFit fit = {{i < headings->len ? g_array_index(headings, double, i)
                                            : G_PI * (i - headings->len) / SWEPT_HEADINGS}};
        g_array_append_val(found, fit);
    }
    tl_parallel(found->len, fit_roughly, &trial);
    keep_best(found, MIN(wanted + 1, FINALISTS));
    tl_parallel(found->len, fit_finely, &trial);
    keep_best(found, wanted);
    memcpy(fits, found->data, found->len * sizeof *fits);
    return found->len;
}
