/* The loop, and what it logs. */
#include "core/robot/onboard-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/lock.h"
#include "core/formats/route-json.h"

#define IDLE_PERIOD 1.0 /* s between the logged samples of a robot that stands between runs */
#define MOVING 0.001    /* m/s and rad/s */

double tl_onboard_clock(const TlOnboard *onboard)
{
    return (double)(g_get_monotonic_time() - onboard->born) / G_USEC_PER_SEC;
}

static double time_of(const TlOnboard *self)
{
    return (double)self->time / G_USEC_PER_SEC;
}

/* To the millisecond, as the link gives times. */
static gint64 wall_clock(void)
{
    return g_get_real_time() / 1000 * 1000;
}

static void open_page(TlOnboard *self, const TlCommand *start)
{
    g_autofree char *journal = g_uuid_string_random();
    const char *const *channels = (const char *const *)self->info.channels;
    g_autoptr(TlRun) run = start != NULL ? tl_run_new(start->run, self->brief->plan->mission->id,
                                                      self->plan, self->info.name, channels)
                                         : tl_run_new(journal, "", "", self->info.name, channels);

    self->time = wall_clock();
    run->started = time_of(self);
    run->simulated = self->info.simulated;
    g_strlcpy(self->run, start != NULL ? start->run : "", TL_UUID_SIZE);
    if (start != NULL) {
        run->driving = start->driving;
        run->continues = start->continues;
        g_hash_table_add(self->known_runs, g_strdup(start->run));
    }
    tl_logbook_open(self->logbook, run, start != NULL ? self->route : NULL);
}

void tl_onboard_turn_page(TlOnboard *self, const TlCommand *start)
{
    tl_logbook_end(self->logbook);
    open_page(self, start);
}

void tl_onboard_note_events(TlOnboard *self)
{
    for (TlEventKind kind; (kind = tl_pilot_take_event(self->pilot)) != TL_EVENT_NONE;)
        tl_logbook_add_event(self->logbook, (TlEvent){time_of(self), kind});
    if (*self->run != '\0' && !tl_pilot_view(self->pilot).has_run)
        tl_onboard_turn_page(self, NULL);
}

/* Within a run, time is counted in steps: setting the computer's clock cannot make it jump. */
static void step(TlOnboard *self, gint64 period, gint64 lost)
{
    double seconds = (double)period / G_USEC_PER_SEC;
    TlSample *sample = &self->sample;
    double state = sample->state;

    self->time = *self->run != '\0' ? self->time + period + lost : wall_clock();
    tl_pilot_set_logging(self->pilot, tl_logbook_is_writing(self->logbook));
    tl_pilot_step(self->pilot, tl_onboard_clock(self), seconds, sample);
    sample->time = time_of(self);

    gboolean is_moving = hypot(sample->speed, sample->yaw_rate) > MOVING;
    if (*self->run != '\0' || is_moving || sample->state != state ||
        fabs(sample->time - self->logged) >= IDLE_PERIOD) {
        tl_logbook_add_sample(self->logbook, sample);
        self->logged = sample->time;
    }
    tl_onboard_note_events(self);
    if (self->setup.gga != NULL)
        tl_gga_sender_offer(self->setup.gga, sample);
    if (self->setup.simulator != NULL)
        tl_simulator_advance(self->setup.simulator, seconds);
    self->is_parked &= !is_moving;
}

static gpointer keep_stepping(gpointer data)
{
    TlOnboard *self = data;
    gint64 period = G_USEC_PER_SEC / self->setup.rate;

    for (gint64 due = g_get_monotonic_time();; due += period) {
        gint64 late = g_get_monotonic_time() - due;

        if (late < 0)
            g_usleep(-late);

        /* Steps that were missed are not made up in a rush. */
        gint64 lost = MAX(g_get_monotonic_time() - due, 0) / period * period;
        TL_LOCK(&self->lock);
        if (self->is_ending)
            return NULL;
        due += lost;
        step(self, period, lost);

        /* A processor that cannot keep up must still leave time for the link. */
        for (int i = 1; i < self->speed_up && tl_pilot_get_course(self->pilot) != NULL &&
                        g_get_monotonic_time() < due + period / 2;
             i++)
            step(self, period, 0);
    }
}

static void take_brief(TlOnboard *self, TlBrief *brief, GBytes *route, const char *sha256)
{
    TlSimulator *simulator = self->setup.simulator;

    if (simulator != NULL) {
        self->is_parked |= self->brief == NULL ||
                           !g_str_equal(self->brief->plan->mission->id, brief->plan->mission->id);
        tl_simulator_adopt(simulator, brief->plan);
        if (self->is_parked)
            tl_simulator_place_at_start(simulator, brief->plan);
    }
    g_clear_pointer(&self->brief, tl_brief_unref);
    g_clear_pointer(&self->route, g_bytes_unref);
    self->brief = tl_brief_ref(brief);
    self->route = g_bytes_ref(route);
    g_strlcpy(self->plan, sha256, TL_HASH_SIZE);
    tl_pilot_brief(self->pilot, brief);
}

gboolean tl_onboard_load(TlOnboard *onboard, GBytes *route, GError **error)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);
    g_autoptr(TlPlan) plan = tl_route_read(route, error);
    g_autoptr(TlBrief) brief = plan != NULL ? tl_brief_new(plan, error) : NULL;
    TL_LOCK(&onboard->lock);

    if (brief == NULL || g_str_equal(sha256, onboard->plan))
        return brief != NULL;
    if (*onboard->run != '\0')
        return tl_fail(error, TL_ERROR_UNSAFE, _("End the run before sending another plan"));
    take_brief(onboard, brief, route, sha256);
    return TRUE;
}

static gboolean take_up(TlOnboard *self, const TlRun *run, const TlSample *last)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) route = tl_runs_load_route(self->setup.log, run->plan, &error);

    if (route == NULL || !tl_onboard_load(self, route, &error)) {
        g_printerr(_("towline-robot: The open run cannot go on: %s\n"), error->message);
        return FALSE;
    }
    if (self->setup.simulator != NULL && tl_lonlat_is_valid(last->trailer.at))
        tl_simulator_place(self->setup.simulator, last->trailer, tl_radians(last->hitch_deg));
    self->is_parked = FALSE;
    self->time = MAX(wall_clock(), llround((run->started + run->duration) * 1000) * 1000);
    g_strlcpy(self->run, run->id, TL_UUID_SIZE);
    tl_pilot_restore(self->pilot, &run->driving, last->progress);
    return TRUE;
}

/* `page` is the last run or journal in the log. */
static void recall(TlOnboard *self, const TlRun *page)
{
    g_autoptr(TlRunPart) end =
        tl_runs_read(self->setup.log, page->id, MAX(page->samples, 1) - 1, 0, 1, NULL);
    TlSample last = end != NULL && end->samples->len > 0 ? g_array_index(end->samples, TlSample, 0)
                                                         : tl_sample_unknown();
    gboolean fits =
        page->simulated == self->info.simulated &&
        g_strv_equal((const char *const *)page->channels, (const char *const *)self->info.channels);

    tl_logbook_open(self->logbook, page, NULL);
    if (page->ended || *page->mission == '\0' || !fits || !take_up(self, page, &last))
        tl_onboard_turn_page(self, NULL);
    if (last.state == TL_STATE_STOPPED)
        tl_pilot_stop(self->pilot);
}

TlOnboard *tl_onboard_new(const TlOnboardSetup *setup, GError **error)
{
    g_autoptr(GPtrArray) pages = tl_runs_list(setup->log, NULL, error);
    const TlHardware *hardware = &setup->hardware;
    const TlRun *latest = NULL;

    if (pages == NULL)
        return NULL;
    for (guint i = 0; i < pages->len; i++) {
        if (*((TlRun *)pages->pdata[i])->mission != '\0')
            latest = pages->pdata[i];
    }

    TlOnboard *self = g_new(TlOnboard, 1);
    *self = (TlOnboard){
        .setup = *setup,
        .info = {(char *)setup->name, (GStrv)hardware->instrument.channels,
                 hardware->receiver.antenna, setup->simulator != NULL,
                 hardware->camera.grab != NULL, hardware->camera.aim != NULL},
        .born = g_get_monotonic_time(),
        .first_halt = g_random_int_range(0, 1 << 30),
        .logbook = tl_logbook_new(setup->log, latest),
        .pilot = tl_pilot_new(hardware),
        .known_runs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .approach = g_array_new(FALSE, FALSE, sizeof(TlLonLat)),
        .sample = tl_sample_unknown(),
        .speed_up = 1,
    };
    g_mutex_init(&self->lock);
    for (guint i = 0; i < pages->len; i++)
        g_hash_table_add(self->known_runs, g_strdup(((TlRun *)pages->pdata[i])->id));
    if (pages->len > 0)
        recall(self, pages->pdata[pages->len - 1]);
    else
        open_page(self, NULL);
    self->thread = g_thread_new("control", keep_stepping, self);
    return self;
}

void tl_onboard_free(TlOnboard *onboard)
{
    g_mutex_lock(&onboard->lock);
    onboard->is_ending = TRUE;
    tl_pilot_pause(onboard->pilot);
    tl_onboard_note_events(onboard);
    g_mutex_unlock(&onboard->lock);
    g_thread_join(onboard->thread);

    g_cancellable_cancel(onboard->search);
    g_clear_object(&onboard->search);
    tl_logbook_free(onboard->logbook);
    tl_pilot_free(onboard->pilot);
    g_clear_pointer(&onboard->brief, tl_brief_unref);
    g_clear_pointer(&onboard->route, g_bytes_unref);
    g_array_unref(onboard->approach);
    g_hash_table_unref(onboard->known_runs);
    g_mutex_clear(&onboard->lock);
    g_free(onboard);
}

const TlRobotInfo *tl_onboard_get_info(const TlOnboard *onboard)
{
    return &onboard->info;
}

const TlHardware *tl_onboard_get_hardware(const TlOnboard *onboard)
{
    return &onboard->setup.hardware;
}

TlStatus tl_onboard_status(TlOnboard *onboard)
{
    TL_LOCK(&onboard->lock);
    TlPilotView view = tl_pilot_view(onboard->pilot);
    TlStatus status = {
        .clock = tl_onboard_clock(onboard),
        .halts = onboard->first_halt + view.halts,
        .state = view.state,
        .reason = view.reason,
        .carries_on = view.driving.carry_on,
        .is_logging = tl_logbook_is_writing(onboard->logbook),
        .speed_up = onboard->speed_up,
        .log = tl_logbook_get_tip(onboard->logbook),
        .sample = onboard->sample,
    };

    status.sample.progress = view.progress;
    g_strlcpy(status.plan, onboard->plan, TL_HASH_SIZE);
    g_strlcpy(status.run, onboard->run, TL_UUID_SIZE);
    return status;
}

GArray *tl_onboard_approach(TlOnboard *onboard)
{
    TL_LOCK(&onboard->lock);

    return g_array_ref(onboard->approach);
}
