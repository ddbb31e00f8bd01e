#include "core/model/run.h"

TlRun *tl_run_new(const char *id, const char *mission, const char *plan, const char *robot,
                  const char *const *channels)
{
    TlRun blank = {(char *)id,    (char *)mission, (char *)plan,
                   (char *)robot, (GStrv)channels, tl_driving_default()};

    return tl_run_copy(&blank);
}

TlRun *tl_run_copy(const TlRun *run)
{
    TlRun *copy = g_memdup2(run, sizeof *run);

    copy->id = g_strdup(run->id);
    copy->mission = g_strdup(run->mission);
    copy->plan = g_strdup(run->plan);
    copy->robot = g_strdup(run->robot);
    copy->channels = g_strdupv(run->channels);
    return copy;
}

void tl_run_free(TlRun *run)
{
    g_free(run->id);
    g_free(run->mission);
    g_free(run->plan);
    g_free(run->robot);
    g_strfreev(run->channels);
    g_free(run);
}

guint tl_run_columns(const TlRun *run)
{
    return TL_SAMPLE_FIELDS + MIN(g_strv_length(run->channels), TL_MAX_CHANNELS);
}

TlRunPart *tl_run_part_new(TlRun *run, guint first_sample, guint first_event)
{
    TlRunPart *part = g_atomic_rc_box_new(TlRunPart);

    *part = (TlRunPart){
        .run = run,
        .first_sample = first_sample,
        .first_event = first_event,
        .samples = g_array_new(FALSE, FALSE, sizeof(TlSample)),
        .events = g_array_new(FALSE, FALSE, sizeof(TlEvent)),
    };
    return part;
}

TlRunPart *tl_run_part_ref(TlRunPart *part)
{
    return g_atomic_rc_box_acquire(part);
}

static void part_clear(gpointer data)
{
    TlRunPart *part = data;

    tl_run_free(part->run);
    g_array_unref(part->samples);
    g_array_unref(part->events);
}

void tl_run_part_unref(TlRunPart *part)
{
    g_atomic_rc_box_release_full(part, part_clear);
}
