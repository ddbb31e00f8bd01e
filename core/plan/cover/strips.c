#include "core/plan/cover/strips.h"

#include <stdlib.h>

/* The stretch of a strip that one edge passes through. */
typedef struct {
    TlSpan span;
    gboolean crosses_middle;
} Passage;

/* An edge in the strips' frame, from right to left, and the strips that it may pass through. */
typedef struct {
    TlPoint low, high;
    guint first, end;
} Crossing;

static Crossing crossing_of(const TlStrips *strips, TlPoint along, TlEdge edge)
{
    TlPoint from = {tl_point_dot(along, edge.from), tl_point_cross(along, edge.from)};
    TlPoint to = {tl_point_dot(along, edge.to), tl_point_cross(along, edge.to)};
    Crossing crossing = {from.y <= to.y ? from : to, from.y <= to.y ? to : from};
    double reach = MAX(strips->half_width, strips->outer_reach);
    double first = ceil((crossing.low.y - reach - strips->first) / strips->spacing);
    double last = floor((crossing.high.y + reach - strips->first) / strips->spacing);

    crossing.first = (guint)CLAMP(first, 0, strips->count);
    crossing.end = (guint)CLAMP(last + 1, crossing.first, strips->count);
    return crossing;
}

/* `ends` has, for each strip, the place in `passages` for its next one. */
static void add_passages(const TlStrips *strips, Crossing crossing, Passage *passages, guint *ends)
{
    TlPoint low = crossing.low, high = crossing.high;
    double slope = high.y > low.y ? (high.x - low.x) / (high.y - low.y) : 0;

    for (guint strip = crossing.first; strip < crossing.end; strip++) {
        double middle = strips->first + strip * strips->spacing;
        double bottom = middle - (strip == 0 ? strips->outer_reach : strips->half_width);
        double top =
            middle + (strip + 1 == strips->count ? strips->outer_reach : strips->half_width);

        if (high.y < bottom || low.y > top)
            continue;

        double enters = low.y >= bottom ? low.x : low.x + slope * (bottom - low.y);
        double leaves = high.y <= top ? high.x : low.x + slope * (top - low.y);
        passages[ends[strip]++] = (Passage){{strip, MIN(enters, leaves), MAX(enters, leaves)},
                                            low.y <= middle && high.y > middle};
    }
}

static int compare_starts(const void *a, const void *b)
{
    double first = ((const Passage *)a)->span.from, second = ((const Passage *)b)->span.from;

    return (first > second) - (first < second);
}

static void sort_strip(Passage *passages, guint count)
{
    if (count > 24) {
        qsort(passages, count, sizeof *passages, compare_starts);
        return;
    }
    for (guint i = 1; i < count; i++) {
        Passage moving = passages[i];
        guint at = i;
        for (; at > 0 && passages[at - 1].span.from > moving.span.from; at--)
            passages[at] = passages[at - 1];
        passages[at] = moving;
    }
}

/* Between two passages a strip is all inside or all outside, as its middle line is. */
static void add_spans(const Passage *passages, guint count, double bridge, GArray *spans)
{
    gboolean inside = FALSE;
    TlSpan span = passages[0].span;

    for (guint i = 0; i < count; i++) {
        if (!inside && passages[i].span.from > span.to + bridge) {
            g_array_append_val(spans, span);
            span = passages[i].span;
        }
        span.to = MAX(span.to, passages[i].span.to);
        inside ^= passages[i].crosses_middle;
    }
    g_array_append_val(spans, span);
}

GArray *tl_strips_cut(const TlStrips *strips, const GArray *edges, double bridge)
{
    GArray *spans = g_array_sized_new(FALSE, FALSE, sizeof(TlSpan), strips->count);
    g_autofree Crossing *crossings = g_new(Crossing, edges->len);
    g_autofree guint *starts = g_new0(guint, strips->count + 1);
    TlPoint along = tl_point_unit(strips->heading);

    for (guint i = 0; i < edges->len; i++) {
        crossings[i] = crossing_of(strips, along, g_array_index(edges, TlEdge, i));
        for (guint strip = crossings[i].first; strip < crossings[i].end; strip++)
            starts[strip + 1]++;
    }
    for (guint strip = 0; strip < strips->count; strip++)
        starts[strip + 1] += starts[strip];

    g_autofree Passage *passages = g_new0(Passage, starts[strips->count] + 1);
    g_autofree guint *ends = g_memdup2(starts, (strips->count + 1) * sizeof *starts);
    for (guint i = 0; i < edges->len; i++)
        add_passages(strips, crossings[i], passages, ends);
    for (guint strip = 0; strip < strips->count; strip++) {
        guint count = ends[strip] - starts[strip];
        if (count > 0) {
            sort_strip(passages + starts[strip], count);
            add_spans(passages + starts[strip], count, bridge, spans);
        }
    }
    return spans;
}

TlPose tl_strips_pose(const TlStrips *strips, guint strip, double along)
{
    TlPoint ahead = tl_point_unit(strips->heading);
    TlPoint at = tl_point_step((TlPoint){ahead.x * along, ahead.y * along}, tl_point_left(ahead),
                               strips->first + strip * strips->spacing);

    return (TlPose){at, strips->heading};
}
