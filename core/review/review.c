#include "core/review/review.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/model/bounds.h"
#include "core/review/account.h"
#include "core/review/swath.h"

/* What takes long to make, and is shared by reviews that differ only in the rest. */
typedef struct {
    TlFrame *frame;
    GPtrArray *traces;
    TlBox bounds;
    TlCoverage *coverage;
    GError *no_coverage; /* why there is none, though the site has a field */
    TlSensorMap *map;
} Basis;

static void basis_clear(gpointer data)
{
    Basis *basis = data;

    tl_frame_unref(basis->frame);
    g_ptr_array_unref(basis->traces);
    g_clear_pointer(&basis->coverage, tl_coverage_free);
    g_clear_error(&basis->no_coverage);
    g_clear_pointer(&basis->map, tl_sensor_map_free);
}

static void basis_unref(Basis *basis)
{
    g_atomic_rc_box_release_full(basis, basis_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Basis, basis_unref)

/* `channel` gets the readings' own string, or NULL where they have none at all. */
static gboolean choose_channel(const TlReviewTask *task, const char **channel, GError **error)
{
    const char *wanted = task->notebook->channel;
    g_autoptr(GPtrArray) all = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    *channel = NULL;
    for (guint r = 0; r < task->readings->len; r++) {
        for (GStrv name = ((TlReadings *)task->readings->pdata[r])->channels; *name; name++) {
            if (g_str_equal(*name, wanted) ||
                (*channel == NULL && (wanted[0] == '\0' || !g_ascii_strcasecmp(*name, wanted))))
                *channel = *name;
            if (!g_ptr_array_find_with_equal_func(all, *name, g_str_equal, NULL))
                g_ptr_array_add(all, *name);
        }
    }
    if (*channel != NULL || wanted[0] == '\0')
        return TRUE;

    g_autofree char *list = g_strjoinv(", ", (GStrv)all->pdata);
    g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                _("There is no channel “%s”; the readings have: %s"), wanted,
                all->len > 0 ? list : _("none"));
    tl_error_set_parameter(error, "channel");
    return FALSE;
}

static gboolean check_unmixed(const GPtrArray *all, GError **error)
{
    const TlReadings *first = all->pdata[0];

    for (guint i = 1; i < all->len; i++) {
        const TlReadings *other = all->pdata[i];

        if (!other->simulated == !first->simulated)
            continue;
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                    _("%s is simulated, and cannot count towards a real survey; leave it out"),
                    first->simulated ? first->name : other->name);
        return FALSE;
    }
    return TRUE;
}

static TlFrame *choose_frame(const TlReviewTask *task)
{
    const TlReadings *first = task->readings->pdata[0];
    TlAcceptedFix accepted = task->notebook->processing.accepted_fix;

    if (first->is_local)
        return tl_frame_new(first->local_origin);
    for (guint r = 0; r < task->readings->len && task->mission->site->shapes->len == 0; r++) {
        const TlReadings *readings = task->readings->pdata[r];

        for (guint i = 0; i < readings->count; i++) {
            guint row = (i + readings->count / 2) % readings->count;
            const float *fix = readings->traits[TL_TRAIT_FIX];

            if (tl_lonlat_is_valid(readings->at[row]) &&
                (fix == NULL || tl_fix_is_accepted(fix[row], accepted)))
                return tl_frame_new(readings->at[row]);
        }
    }
    return tl_site_frame(task->mission->site);
}

static double span_of(TlBox box)
{
    return tl_box_is_empty(box) ? 0 : fmax(box.max.x - box.min.x, box.max.y - box.min.y);
}

static gboolean check_span(const Basis *basis, const TlMission *mission, GError **error)
{
    TlBox site = tl_mission_world(mission, basis->frame, 0);

    if (span_of(basis->bounds) > TL_SITE_MAX_SPAN) {
        g_set_error(error, TL_ERROR, TL_ERROR_LIMIT,
                    _("The readings lie up to %.1f km apart, and the limit is %.0f km; if they are "
                      "two distant surveys, review each by itself"),
                    span_of(basis->bounds) / 1000, TL_SITE_MAX_SPAN / 1000);
        return FALSE;
    }
    if (tl_box_is_empty(site) || tl_box_is_empty(basis->bounds) ||
        tl_box_meets(tl_box_grown(site, TL_SITE_MAX_SPAN), basis->bounds))
        return TRUE;
    g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                _("The readings lie over %.0f km from the site; check that they belong to it, and "
                  "their coordinate system"),
                TL_SITE_MAX_SPAN / 1000);
    return FALSE;
}

static double known_swath(const TlReviewTask *task)
{
    gboolean is_known = task->knows_swath || tl_site_count(task->mission->site, TL_ROLE_FIELD) > 0;

    for (guint i = 0; i < task->readings->len; i++)
        is_known |= ((TlReadings *)task->readings->pdata[i])->traits[TL_TRAIT_PROGRESS] != NULL;
    return is_known ? task->mission->rig.swath : 0;
}

typedef struct {
    const TlReviewTask *task;
    Basis *basis;
    GCancellable *cancellable;
    gboolean has_values;
    double lag;
    GError *no_map;
} Work;

static void map_or_cover(guint index, gpointer data)
{
    Work *work = data;
    const TlMission *mission = work->task->mission;
    Basis *basis = work->basis;

    if (index == 0 && work->has_values)
        basis->map = tl_sensor_map_new(basis->traces, &work->task->notebook->processing,
                                       known_swath(work->task), work->cancellable, &work->no_map);
    if (index == 1 && tl_site_count(mission->site, TL_ROLE_FIELD) > 0 &&
        tl_site_check(mission->site, &basis->no_coverage) &&
        tl_survey_check(&mission->survey, &basis->no_coverage))
        basis->coverage = tl_coverage_new(mission, basis->traces, work->lag, basis->frame,
                                          work->cancellable, &basis->no_coverage);
}

static void map_and_cover(Work *work)
{
    if (!tl_swath_depends_on_lag(work->basis->traces)) {
        tl_parallel(2, map_or_cover, work);
        return;
    }
    map_or_cover(0, work);
    work->lag = work->basis->map != NULL ? work->basis->map->lag : 0;
    map_or_cover(1, work);
}

static Basis *basis_new(const TlReviewTask *task, const char *channel, GCancellable *cancellable,
                        GError **error)
{
    g_autoptr(Basis) basis = g_atomic_rc_box_new0(Basis);
    Work work = {task, basis, cancellable};

    basis->frame = choose_frame(task);
    basis->traces = g_ptr_array_new_with_free_func((GDestroyNotify)tl_trace_free);
    basis->bounds = TL_BOX_EMPTY;
    for (guint r = 0; r < task->readings->len; r++) {
        TlTrace *trace = tl_trace_new(task->readings->pdata[r], channel,
                                      &task->notebook->processing, basis->frame);

        g_ptr_array_add(basis->traces, trace);
        work.has_values |= channel != NULL && trace->stations->len > 0;
        for (guint i = 0; i < trace->stations->len; i++)
            tl_box_include(&basis->bounds, g_array_index(trace->stations, TlStation, i).at);
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
    }
    if (!check_span(basis, task->mission, error))
        return NULL;
    map_and_cover(&work);
    if (work.no_map != NULL) {
        g_propagate_error(error, work.no_map);
        return NULL;
    }
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL
                                                                    : g_steal_pointer(&basis);
}

static gboolean can_share(const TlReview *earlier, const TlReviewTask *task, const char *channel)
{
    if (earlier == NULL || earlier->traces->len != task->readings->len)
        return FALSE;
    for (guint i = 0; i < task->readings->len; i++) {
        if (((const TlTrace *)earlier->traces->pdata[i])->readings != task->readings->pdata[i])
            return FALSE;
    }
    return earlier->channel == channel && earlier->knows_swath == task->knows_swath &&
           tl_mission_same_task(earlier->mission, task->mission) &&
           tl_processing_equal(&earlier->notebook->processing, &task->notebook->processing);
}

/* Takes `basis`. */
static TlReview *review_on(Basis *basis, const TlReviewTask *task, const char *channel)
{
    TlReview *review = g_atomic_rc_box_new0(TlReview);
    TlNotebook *notebook = tl_notebook_copy(task->notebook);

    *review = (TlReview){.mission = tl_mission_copy(task->mission),
                         .notebook = notebook,
                         .frame = basis->frame,
                         .traces = basis->traces,
                         .bounds = basis->bounds,
                         .channel = channel,
                         .knows_swath = task->knows_swath,
                         .coverage = basis->coverage,
                         .map = basis->map,
                         .targets = tl_targets_new(basis->map, notebook, basis->frame),
                         .deleted = tl_targets_new_deleted(basis->map, notebook, basis->frame),
                         .palette = basis->map != NULL ? basis->map->palette : (TlPalette){0, 1},
                         .steps = g_ptr_array_new_with_free_func(g_free),
                         .warnings = g_ptr_array_new_with_free_func(g_free),
                         .basis = basis};
    for (guint t = 0; t < basis->traces->len; t++) {
        const TlTrace *trace = basis->traces->pdata[t];

        review->readings += trace->readings->count;
        review->simulated |= trace->readings->simulated;
        for (guint i = 0; i < TL_READING_VERDICTS; i++)
            review->counts[i] += trace->counts[i];
    }
    if (notebook->low < notebook->high)
        review->palette = (TlPalette){notebook->low, notebook->high};
    review->matches = tl_targets_match(review->targets, notebook, basis->frame);
    review->quality = tl_quality_new(basis->traces, basis->coverage, review->matches, notebook);
    if (basis->no_coverage != NULL)
        g_ptr_array_add(review->warnings, g_strdup_printf(_("The coverage is not known. %s"),
                                                          basis->no_coverage->message));
    tl_review_give_account(review);
    return review;
}

TlReview *tl_review_new(const TlReviewTask *task, const TlReview *earlier,
                        GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(task->readings->len > 0, NULL);

    const char *channel = NULL;
    if (!tl_notebook_check(task->notebook, error) ||
        !tl_parameter_check(tl_parameter_find(tl_rig_parameters, "swath"), task->mission->rig.swath,
                            error) ||
        !check_unmixed(task->readings, error) || !choose_channel(task, &channel, error))
        return NULL;

    Basis *basis = can_share(earlier, task, channel) ? g_atomic_rc_box_acquire(earlier->basis)
                                                     : basis_new(task, channel, cancellable, error);
    return basis != NULL ? review_on(basis, task, channel) : NULL;
}

TlReview *tl_review_ref(TlReview *review)
{
    return g_atomic_rc_box_acquire(review);
}

static void review_clear(gpointer data)
{
    TlReview *review = data;

    tl_mission_free(review->mission);
    tl_notebook_free(review->notebook);
    g_array_unref(review->targets);
    g_array_unref(review->deleted);
    g_array_unref(review->matches);
    tl_quality_free(review->quality);
    g_ptr_array_unref(review->steps);
    g_ptr_array_unref(review->warnings);
    basis_unref(review->basis);
}

void tl_review_unref(TlReview *review)
{
    g_atomic_rc_box_release_full(review, review_clear);
}
