#include "core/link/native/recorder.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/route-json.h"
#include "core/link/native/messages.h"

#define REST G_USEC_PER_SEC /* after a failure */

/* A run that the robot has, and how much of it the library has. */
typedef struct {
    TlRun *offered;
    guint samples, events;
    gboolean ended, has_route;
} Want;

struct TlRecorder {
    TlLink *link;
    TlAsker *asker;
    TlRuns *runs;
    GCancellable *cancellable;
    GBytes *route; /* the last that was offered, or NULL */

    GArray *wants;                 /* of Want; NULL where the robot is to be asked afresh */
    char listed_for[TL_UUID_SIZE]; /* the robot's latest run when it was asked */
    Want *current;                 /* what is being fetched */
    GByteArray *download;
    gboolean is_busy;
    gint64 rests_until;
};

/* Work on the library, which is done off the main thread. */
typedef struct {
    TlRuns *runs;
    GBytes *route;
    GArray *wants;
    TlRunPart *part;
} Chore;

static void want_clear(gpointer want)
{
    tl_run_free(((Want *)want)->offered);
}

static void chore_free(gpointer data)
{
    Chore *chore = data;

    tl_runs_unref(chore->runs);
    g_clear_pointer(&chore->route, g_bytes_unref);
    g_clear_pointer(&chore->wants, g_array_unref);
    g_clear_pointer(&chore->part, tl_run_part_unref);
    g_free(chore);
}

TlRecorder *tl_recorder_new(TlLink *link, TlAsker *asker, TlRuns *runs)
{
    TlRecorder recorder = {link, asker, tl_runs_ref(runs), g_cancellable_new(),
                           .download = g_byte_array_new()};

    return g_memdup2(&recorder, sizeof recorder);
}

void tl_recorder_free(TlRecorder *recorder)
{
    g_cancellable_cancel(recorder->cancellable);
    g_object_unref(recorder->cancellable);
    tl_runs_unref(recorder->runs);
    g_clear_pointer(&recorder->route, g_bytes_unref);
    g_clear_pointer(&recorder->wants, g_array_unref);
    g_byte_array_unref(recorder->download);
    g_free(recorder);
}

void tl_recorder_offer_route(TlRecorder *recorder, GBytes *route)
{
    g_clear_pointer(&recorder->route, g_bytes_unref);
    recorder->route = g_bytes_ref(route);
}

/* Whatever went wrong, both sides are asked afresh what they have. */
static void fail(TlRecorder *self, const GError *error)
{
    TlLinkView *view = tl_link_edit_view(self->link);

    g_clear_pointer(&self->wants, g_array_unref);
    g_byte_array_set_size(self->download, 0);
    self->is_busy = FALSE;
    if (error->domain == TL_ERROR) {
        g_free(view->not_stored);
        view->not_stored = g_strdup(error->message);
        self->rests_until = g_get_monotonic_time() + REST;
    }
}

static void fail_malformed(TlRecorder *self)
{
    g_autoptr(GError) error = g_error_new_literal(TL_ERROR, TL_ERROR_FORMAT,
                                                  _("The robot sent a run that makes no sense."));

    fail(self, error);
}

static gboolean has_route(const Chore *chore, const char *sha256)
{
    g_autoptr(GBytes) stored = tl_runs_load_route(chore->runs, sha256, NULL);
    g_autofree char *at_hand = stored == NULL && chore->route != NULL
                                   ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, chore->route)
                                   : NULL;

    return stored != NULL ||
           (g_strcmp0(at_hand, sha256) == 0 && tl_runs_add_route(chore->runs, chore->route, NULL));
}

/* Runs that were deleted here, and finished runs of other people's missions, are not wanted. */
static void compare(const Chore *chore)
{
    for (guint i = chore->wants->len; i-- > 0;) {
        Want *want = &g_array_index(chore->wants, Want, i);
        g_autoptr(TlRun) stored = tl_runs_find(chore->runs, want->offered->id);

        if (stored != NULL ? stored->deleted || stored->ended
                           : want->offered->ended &&
                                 !tl_runs_know_mission(chore->runs, want->offered->mission)) {
            g_array_remove_index(chore->wants, i);
            continue;
        }
        want->samples = stored != NULL ? stored->samples : 0;
        want->events = stored != NULL ? stored->events : 0;
        want->has_route = has_route(chore, want->offered->plan);
    }
}

static void do_chore(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Chore *chore = data;
    GError *error = NULL;

    if (chore->wants != NULL)
        compare(chore);
    else if (chore->part != NULL)
        tl_runs_add(chore->runs, chore->part, &error);
    else
        tl_runs_add_route(chore->runs, chore->route, &error);
    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void count_stored(TlRecorder *self, const TlRunPart *part)
{
    Want *want = self->current;

    want->samples += part->samples->len;
    want->events += part->events->len;
    want->offered->samples = part->run->samples;
    want->offered->events = part->run->events;
    want->offered->ended = want->ended = part->run->ended;
    g_clear_pointer(&tl_link_edit_view(self->link)->not_stored, g_free);
    tl_link_emit_recorded(self->link, part);
}

static void on_chore_done(GObject *source, GAsyncResult *result, gpointer data)
{
    TlRecorder *self = data;
    Chore *chore = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;

    if (!g_task_propagate_boolean(G_TASK(result), &error)) {
        if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            fail(self, error);
        return;
    }
    if (chore->wants != NULL)
        self->wants = g_steal_pointer(&chore->wants);
    else if (chore->part != NULL)
        count_stored(self, chore->part);
    else
        self->current->has_route = TRUE;
    self->is_busy = FALSE;
    tl_recorder_poke(self);
}

static void start_chore(TlRecorder *self, Chore chore)
{
    g_autoptr(GTask) task = g_task_new(NULL, self->cancellable, on_chore_done, self);

    chore.runs = tl_runs_ref(self->runs);
    g_task_set_task_data(task, g_memdup2(&chore, sizeof chore), chore_free);
    g_task_run_in_thread(task, do_chore);
}

static void on_listed(gpointer data, JsonNode *answer, const GError *error)
{
    TlRecorder *self = data;
    JsonNode *runs = tl_json_member(answer, "runs");
    g_autoptr(GArray) wants = g_array_new(FALSE, FALSE, sizeof(Want));

    g_array_set_clear_func(wants, want_clear);
    if (error != NULL) {
        fail(self, error);
        return;
    }
    for (guint i = 0; i < tl_json_length(runs); i++) {
        Want want = {tl_run_read(tl_json_element(runs, i))};

        if (want.offered == NULL) {
            fail_malformed(self);
            return;
        }
        g_array_append_val(wants, want);
    }
    start_chore(self, (Chore){.wants = g_steal_pointer(&wants),
                              .route = self->route != NULL ? g_bytes_ref(self->route) : NULL});
}

static void on_downloaded(gpointer data, JsonNode *answer, const GError *error)
{
    TlRecorder *self = data;
    g_autoptr(GError) cause = NULL;
    GBytes *route = NULL;

    if (error != NULL ||
        !tl_chunk_read(answer, self->current->offered->plan, self->download, &route, &cause)) {
        fail(self, error != NULL ? error : cause);
    } else if (route != NULL) {
        start_chore(self, (Chore){.route = route});
    } else {
        self->is_busy = FALSE;
        tl_recorder_poke(self);
    }
}

static void on_fetched(gpointer data, JsonNode *answer, const GError *error)
{
    TlRecorder *self = data;
    const Want *want = self->current;
    g_autoptr(TlRunPart) part = tl_part_read(answer);

    if (error != NULL)
        fail(self, error);
    else if (part == NULL || !g_str_equal(part->run->id, want->offered->id) ||
             part->first_sample != want->samples || part->first_event != want->events ||
             (part->samples->len == 0 && want->samples < part->run->samples) ||
             (part->events->len == 0 && want->events < part->run->events))
        fail_malformed(self);
    else
        start_chore(self, (Chore){.part = g_steal_pointer(&part)});
}

/* The newest that is behind. Also counts what is left to fetch. */
static Want *choose(TlRecorder *self, const TlLogTip *tip)
{
    Want *chosen = NULL;
    guint behind = 0;

    for (guint i = 0; i < self->wants->len; i++) {
        Want *want = &g_array_index(self->wants, Want, i);
        TlRun *offered = want->offered;

        if (g_str_equal(offered->id, tip->run)) {
            offered->samples = MAX(offered->samples, tip->samples);
            offered->events = MAX(offered->events, tip->events);
            offered->ended |= tip->ended;
        }
        behind += offered->samples - MIN(want->samples, offered->samples);
        if (want->samples < offered->samples || want->events < offered->events ||
            want->ended != offered->ended)
            chosen = want;
    }
    tl_link_edit_view(self->link)->behind = behind;
    return chosen;
}

static void ask_for(TlRecorder *self, const Want *want)
{
    GString *request = tl_message_new(want->has_route ? "fetch" : "download");

    if (want->has_route) {
        tl_json_put_text(request, "run", want->offered->id);
        tl_json_put_number(request, "sample", want->samples);
        tl_json_put_number(request, "event", want->events);
    } else {
        tl_json_put_text(request, "plan", want->offered->plan);
        tl_json_put_number(request, "offset", self->download->len);
    }
    tl_asker_ask(self->asker, request, want->has_route ? on_fetched : on_downloaded, self);
}

void tl_recorder_poke(TlRecorder *recorder)
{
    const TlLogTip *tip = &tl_link_view(recorder->link)->status.log;

    if (recorder->is_busy || g_get_monotonic_time() < recorder->rests_until)
        return;
    if (!tl_asker_is_connected(recorder->asker) || !g_str_equal(recorder->listed_for, tip->run)) {
        g_clear_pointer(&recorder->wants, g_array_unref);
        g_byte_array_set_size(recorder->download, 0);
    }
    if (!tl_asker_is_connected(recorder->asker))
        return;
    if (recorder->wants == NULL) {
        g_strlcpy(recorder->listed_for, tip->run, TL_UUID_SIZE);
        recorder->is_busy = TRUE;
        tl_asker_ask(recorder->asker, tl_message_new("runs"), on_listed, recorder);
        return;
    }

    Want *newest = choose(recorder, tip);
    if (recorder->download->len == 0)
        recorder->current = newest;
    recorder->is_busy = recorder->current != NULL;
    if (recorder->is_busy)
        ask_for(recorder, recorder->current);
}
