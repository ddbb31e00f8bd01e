#include "core/formats/readings/steps.h"

#include <string.h>

#include "core/review/trace.h"

#define LONGEST_STEP 2.5 /* s, however slow the track */

/* A review cannot see a fault that has been smoothed over, so the steps are judged by its rules. */
static TlTrace *trace_new(TlReadings *track)
{
    TlProcessing rules = {.accepted_fix = TL_ACCEPT_ANY_FIX, .longest_step = INFINITY};
    guint first = 0;

    while (first < track->count && !tl_lonlat_is_valid(track->at[first]))
        first++;

    g_autoptr(TlFrame) frame =
        tl_frame_new(first < track->count ? track->at[first] : (TlLonLat){0});
    return tl_trace_new(track, NULL, &rules, frame);
}

guint8 *tl_steps_judge(const TlReadings *track)
{
    guint8 *kinds = memset(g_new(guint8, track->count + 1), TL_STEP_BROKEN, track->count);
    g_autoptr(TlTrace) trace = trace_new((TlReadings *)track);

    for (guint s = 0; s < trace->spells->len; s++) {
        TlSpell spell = g_array_index(trace->spells, TlSpell, s);

        for (guint i = spell.first + 1; i <= spell.last; i++) {
            if (track->time[i] - track->time[i - 1] <= LONGEST_STEP)
                kinds[i] = TL_STEP_SOUND;
        }
    }
    for (guint i = 0; i < track->count; i++) {
        if (trace->verdicts[i] == TL_READING_JUMPED)
            kinds[i] = TL_STEP_ASTRAY;
    }
    return kinds;
}
