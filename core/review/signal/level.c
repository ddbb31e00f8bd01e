/*
 * The background is a median over ground, not over time, so that a halt above an anomaly does not
 * make that the background. A pass that is too short to outvote an anomaly borrows from those
 * before and after it.
 */
#include "core/review/signal/level.h"

#include "core/base/quantile.h"

#define BLOCK 0.45        /* m, at least */
#define LONGEST_PAUSE 120 /* s; after more, the instrument may have been zeroed */

/* Cosines: of the most that a pass bends at once, and of the most at its ends. */
#define UNBROKEN 0.7
#define STRAIGHT 0.97

/* These count blocks. */
#define SHORTEST_PASS 20
#define SHORTEST_SLOPE 50
#define PASS_WINDOW 80
#define DRIFT_WINDOW 240
#define LONGEST_TURN 80
#define NODE_SPACING 8
#define ROUGH_SAMPLE 17

#define ODD_STRIPE 6   /* times the usual */
#define PASSES_ASKED 6 /* before and after a short one, for their slopes */

typedef struct {
    TlPoint at;
    double clock, value; /* means */
    guint first, last;   /* readings */
    gboolean is_joined;
} Block;

typedef struct {
    const Block *first, *end;
} Range;

/* The blocks that a background is taken from: the nearest `window` of `range`. */
typedef struct {
    Range range;
    gssize window;
    double slope; /* NaN has it found in each window */
} Basis;

typedef struct {
    TlTrace *trace;
    gboolean drift, stripes;
    GArray *scratch; /* of double */
    Range sitting;
    double usual_stripe; /* between a pass's level and that of the track round it */
} Leveller;

static void add_block(GArray *blocks, const TlTrace *trace, const TlStation *first,
                      const TlStation *last)
{
    Block block = {tl_point_between(first->at, last->at, 0.5),
                   0,
                   0,
                   first->first,
                   last->last,
                   first->is_joined};
    guint count = 0;

    for (guint i = block.first; i <= block.last; i++) {
        if (tl_trace_is_good(trace, i)) {
            block.clock += tl_trace_clock(trace, i);
            block.value += trace->values[i];
            count++;
        }
    }
    block.clock /= count;
    block.value /= count;
    g_array_append_val(blocks, block);
}

static GArray *blocks_new(const TlTrace *trace)
{
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    const TlStation *all = (const TlStation *)trace->stations->data;

    for (guint first = 0, end = 0; first < trace->stations->len; first = end) {
        while (++end < trace->stations->len && all[end].is_joined &&
               tl_point_distance(all[first].at, all[end].at) < 0.9 * BLOCK)
            continue;
        add_block(blocks, trace, all + first, all + end - 1);
    }
    return blocks;
}

/* Of the values less `slope` times the clock since `now`. */
static double median_at(const Leveller *leveller, Range range, double slope, double now)
{
    guint count = (guint)(range.end - range.first);
    double *values = (double *)g_array_set_size(leveller->scratch, count)->data;

    for (guint i = 0; i < count; i++)
        values[i] = range.first[i].value - slope * (range.first[i].clock - now);
    return tl_median(values, count);
}

/* Tukey's resistant line, through the medians of the two halves. */
static double slope_of(const Leveller *leveller, Range range)
{
    gssize half = (range.end - range.first) / 2;
    Range early = {range.first, range.first + half}, late = {range.end - half, range.end};
    double apart = late.first[half / 2].clock - early.first[half / 2].clock;
    double now = range.first->clock, slope = 0;

    for (int round = 0; round < 2 && apart > 0; round++)
        slope += (median_at(leveller, late, slope, now) - median_at(leveller, early, slope, now)) /
                 apart;
    return slope;
}

static double own_slope(const Leveller *leveller, Range range)
{
    gboolean is_long = range.end - range.first >= SHORTEST_SLOPE;

    return leveller->drift && is_long ? slope_of(leveller, range) : 0;
}

/* At reading `row` of `block`. It leaves the values that it chose from in the scratch array. */
static double plain_background(const Leveller *leveller, const Basis *basis, const Block *block,
                               guint row)
{
    const Block *all = basis->range.first;
    gssize count = basis->range.end - all, size = MIN(basis->window, count);
    gssize first = CLAMP(block - all - size / 2, 0, count - size);
    Range range = {all + first, all + first + size};
    double slope = isnan(basis->slope) ? own_slope(leveller, range) : basis->slope;

    return median_at(leveller, range, slope, tl_trace_clock(leveller->trace, row));
}

static double broad_background(const Leveller *leveller, const Block *block, guint row)
{
    return plain_background(leveller, &(Basis){leveller->sitting, DRIFT_WINDOW, NAN}, block, row);
}

/* The same from a few blocks, in a fiftieth of the time. */
static double rough_background(const Leveller *leveller, const Block *block)
{
    const Block *all = leveller->sitting.first;
    gssize count = leveller->sitting.end - all, size = MIN(DRIFT_WINDOW, count);
    gssize first = CLAMP(block - all - size / 2, 0, count - size);
    double values[ROUGH_SAMPLE];

    for (gssize i = 0; i < ROUGH_SAMPLE; i++)
        values[i] = all[first + i * size / ROUGH_SAMPLE].value;
    return tl_median(values, ROUGH_SAMPLE);
}

/*
 * A pipe along a lane can fill most of a pass. Its median then stands out as no stripe does, and
 * the rest of the pass, which agrees with the track round it, is the background.
 */
static double background(const Leveller *leveller, const Basis *basis, const Block *block,
                         guint row)
{
    double level = plain_background(leveller, basis, block, row);
    double odd = ODD_STRIPE * leveller->usual_stripe;

    if (!(fabs(level - rough_background(leveller, block)) > odd))
        return level;

    double low = tl_array_quantile(leveller->scratch, 0.1);
    double high = tl_array_quantile(leveller->scratch, 0.9);
    double broad = broad_background(leveller, block, row), rest = CLAMP(broad, low, high);
    return fabs(level - broad) > fmax(odd, 3 * fabs(rest - broad)) ? rest : level;
}

static void subtract(TlTrace *trace, guint first, guint last, double before, double after)
{
    double start = tl_trace_clock(trace, first), span = tl_trace_clock(trace, last) - start;

    for (guint i = first; i <= last; i++) {
        double share = span > 0 ? (tl_trace_clock(trace, i) - start) / span : 0;
        trace->values[i] -= before + (after - before) * share;
    }
}

static void level_range(const Leveller *leveller, Range range, const Basis *basis)
{
    gssize spacing =
        basis->window < basis->range.end - basis->range.first ? NODE_SPACING : G_MAXSSIZE;
    double before = background(leveller, basis, range.first, range.first->first);

    for (const Block *first = range.first, *last; first < range.end; first = last + 1) {
        last = first + MIN(spacing, range.end - first) - 1;

        double after = background(leveller, basis, last, last->last);
        subtract(leveller->trace, first->first, last->last, before, after);
        before = after;
    }
}

static TlPoint course_of(Range range)
{
    return tl_point_sub(range.end[-1].at, range.first->at);
}

static gboolean agree(TlPoint a, TlPoint b, double cosine)
{
    return tl_point_dot(a, b) > cosine * sqrt(tl_point_dot(a, a) * tl_point_dot(b, b));
}

/* Whether the step to `block` keeps to the course of `range`. */
static gboolean keeps_to(Range range, const Block *block, double cosine)
{
    return agree(course_of(range), tl_point_sub(block->at, block[-1].at), cosine);
}

/* Late readings from a turn reach a little way into the pass. */
static Range without_turns(Range pass, Range sitting)
{
    Range whole = pass;

    while (pass.end - pass.first > 2 && !keeps_to(whole, pass.first + 1, STRAIGHT))
        pass.first++;
    while (pass.end - pass.first > 2 && !keeps_to(whole, pass.end - 1, STRAIGHT))
        pass.end--;
    pass.first += whole.first->is_joined;
    pass.end -= whole.end < sitting.end && whole.end->is_joined;
    return pass;
}

/* The first that is long enough, from `first` on; an empty one at the end where there is none. */
static Range next_pass(const Block *first, Range sitting)
{
    while (sitting.end - first >= SHORTEST_PASS) {
        Range pass = {first, first + 2};

        while (pass.end < sitting.end && keeps_to(pass, pass.end, UNBROKEN))
            pass.end++;
        if (pass.end - pass.first >= SHORTEST_PASS)
            return without_turns(pass, sitting);
        /* A step across to the next line is no course to hold. */
        first = pass.end - first == 2 ? first + 1 : pass.end;
    }
    return (Range){sitting.end, sitting.end};
}

/* Somewhere in a turn one pass's background gives way to the next's. All between is background. */
static void level_turn(TlTrace *trace, Range turn, double before, double after)
{
    for (guint i = turn.first->first; i <= turn.end[-1].last; i++)
        trace->values[i] -= CLAMP(trace->values[i], fmin(before, after), fmax(before, after));
}

/* One large anomaly can tilt a short pass, so it takes the median slope of those like it. */
static double common_slope(const Leveller *leveller, const GArray *passes, guint index)
{
    const Basis *all = (const Basis *)passes->data;
    double slopes[2 * PASSES_ASKED + 1];
    guint count = 0;

    for (guint i = index - MIN(index, PASSES_ASKED); i <= index + PASSES_ASKED && i < passes->len;
         i++) {
        if (i == index || agree(course_of(all[i].range), course_of(all[index].range), STRAIGHT))
            slopes[count++] = own_slope(leveller, all[i].range);
    }
    return tl_median(slopes, count);
}

/* A new GArray of Basis. */
static GArray *passes_new(const Leveller *leveller, Range sitting)
{
    GArray *passes = g_array_new(FALSE, FALSE, sizeof(Basis));

    for (Range pass = next_pass(sitting.first, sitting); pass.first < pass.end;
         pass = next_pass(pass.end, sitting))
        g_array_append_vals(passes, &(Basis){pass, leveller->drift ? PASS_WINDOW : G_MAXSSIZE, NAN},
                            1);
    for (guint i = 0; i < passes->len; i++) {
        Basis *pass = &g_array_index(passes, Basis, i);

        if (pass->range.end - pass->range.first <= (gssize)2 * PASS_WINDOW)
            pass->slope = common_slope(leveller, passes, i);
    }
    return passes;
}

static double usual_stripe(const Leveller *leveller, const GArray *passes)
{
    g_autoptr(GArray) stripes = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 0; i < passes->len; i++) {
        const Basis *pass = &g_array_index(passes, Basis, i);
        const Block *start = pass->range.first;
        double stripe = fabs(plain_background(leveller, pass, start, start->first) -
                             broad_background(leveller, start, start->first));

        g_array_append_val(stripes, stripe);
    }
    return tl_array_quantile(stripes, 0.75);
}

static void level_passes(Leveller *leveller, Range sitting)
{
    g_autoptr(GArray) passes = passes_new(leveller, sitting);

    leveller->usual_stripe = usual_stripe(leveller, passes);
    for (guint i = 0; i <= passes->len; i++) {
        const Basis *last = i > 0 ? &g_array_index(passes, Basis, i - 1) : NULL;
        const Basis *pass = i < passes->len ? &g_array_index(passes, Basis, i) : NULL;
        Range turn = {last != NULL ? last->range.end : sitting.first,
                      pass != NULL ? pass->range.first : sitting.end};
        gssize length = turn.end - turn.first;

        if (length > 0 && length <= LONGEST_TURN && last != NULL && pass != NULL)
            level_turn(leveller->trace, turn,
                       background(leveller, last, turn.first - 1, turn.first[-1].last),
                       background(leveller, pass, turn.end, turn.end->first));
        else if (length > 0)
            level_range(leveller, turn, &(Basis){sitting, PASS_WINDOW, NAN});
        if (pass != NULL)
            level_range(leveller, pass->range, pass);
    }
}

static void level_sitting(Leveller *leveller)
{
    Range sitting = leveller->sitting;

    if (leveller->stripes)
        level_passes(leveller, sitting);
    else
        level_range(leveller, sitting, &(Basis){sitting, DRIFT_WINDOW, NAN});
}

static gboolean follows_on(const TlTrace *trace, const Block *block)
{
    double wait = tl_trace_clock(trace, block->first) - tl_trace_clock(trace, block[-1].last);

    return wait >= 0 && wait <= LONGEST_PAUSE;
}

void tl_level(TlTrace *trace, gboolean drift, gboolean stripes)
{
    g_autoptr(GArray) blocks = blocks_new(trace);
    g_autoptr(GArray) scratch = g_array_new(FALSE, FALSE, sizeof(double));
    const Block *all = (const Block *)blocks->data;

    for (guint first = 0, end = 0; first < blocks->len; first = end) {
        while (++end < blocks->len && follows_on(trace, all + end))
            continue;
        level_sitting(&(Leveller){trace, drift, stripes, scratch, {all + first, all + end}, NAN});
    }
}
