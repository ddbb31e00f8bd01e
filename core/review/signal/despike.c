#include "core/review/signal/despike.h"

#include "core/base/quantile.h"

#define REACH 3 /* readings to either side */
#define WINDOW (2 * REACH + 1)
#define WIDEST_WINDOW 1.6 /* m */
#define WIDEST_PAIR 0.5   /* m of window, in which two wild readings in a row are still a spike */
#define MOST_SAMPLED 20000

/* A spike stands out by so many usual steps, and so many times the spread of its neighbours. */
#define STEPS 6
#define SPREADS 4
#define SPREADS_ON_A_SLOPE 20 /* where the neighbours are not quiet, and may be its flanks */

static double usual_step(const TlTrace *trace)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(double));
    guint count = trace->readings->count;

    for (guint i = 1; i < count; i += 1 + count / MOST_SAMPLED) {
        double step = fabs(trace->values[i] - trace->values[i - 1]);
        if (isfinite(step))
            g_array_append_val(steps, step);
    }
    return tl_array_quantile(steps, 0.6);
}

/* `rows` are good readings in a row, and the one in question is `rows[which]`. */
static gboolean mend(TlTrace *trace, const guint *rows, guint which, double least)
{
    double value = trace->raw[rows[which]], others[WINDOW - 1];
    double span = tl_point_distance(trace->at[rows[0]], trace->at[rows[WINDOW - 1]]);
    double low = INFINITY, high = -INFINITY;
    guint count = 0, wildest = 0;

    for (guint i = 0; i < WINDOW; i++) {
        if (i != which)
            others[count++] = trace->raw[rows[i]];
    }

    double middle = tl_median(others, count);
    for (guint i = 0; i < count; i++) {
        if (fabs(others[i] - middle) > fabs(others[wildest] - middle))
            wildest = i;
    }
    for (guint i = 0; i < count; i++) {
        if (i != wildest || span > WIDEST_PAIR) {
            low = MIN(low, others[i]);
            high = MAX(high, others[i]);
        }
    }

    double spreads = high - low > least ? SPREADS_ON_A_SLOPE : SPREADS;
    if (span > WIDEST_WINDOW || fabs(value - middle) <= least + spreads * (high - low))
        return FALSE;
    trace->values[rows[which]] = middle;
    return TRUE;
}

guint tl_despike(TlTrace *trace)
{
    g_autoptr(GArray) good = g_array_new(FALSE, FALSE, sizeof(guint));
    double least = STEPS * usual_step(trace);
    guint spikes = 0;

    for (guint s = 0; s < trace->spells->len; s++) {
        TlSpell spell = g_array_index(trace->spells, TlSpell, s);
        guint *rows = (guint *)g_array_set_size(good, spell.last - spell.first + 1)->data;
        guint count = 0;

        for (guint i = spell.first; i <= spell.last; i++) {
            if (tl_trace_is_good(trace, i))
                rows[count++] = i;
        }
        for (guint i = 0; i < count && count >= WINDOW; i++) {
            guint first = MIN(i - MIN(i, REACH), count - WINDOW);
            double value = trace->raw[rows[i]];

            if (fabs(value - trace->raw[rows[i > 0 ? i - 1 : 1]]) > least ||
                fabs(value - trace->raw[rows[i + 1 < count ? i + 1 : i - 1]]) > least)
                spikes += mend(trace, rows + first, i - first, least);
        }
    }
    return spikes;
}
