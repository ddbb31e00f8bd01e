/* What the robot does when it is told to. Each command may come twice, or late. */
#include "core/robot/onboard-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/lock.h"
#include "core/formats/file.h"

#define DRAWN_STEP 0.3 /* m */

typedef struct {
    TlBrief *brief;
    TlPilotView view;
    GArray *places;
} Search;

static void search_free(gpointer data)
{
    tl_brief_unref(((Search *)data)->brief);
    g_array_unref(((Search *)data)->places);
    g_free(data);
}

static void find_course(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Search *search = data;
    const TlPlan *plan = search->brief->plan;
    TlCourse *course = tl_course_find(plan, search->brief->walls, search->view.pose,
                                      search->view.progress, cancellable, NULL);
    g_autoptr(TlPath) lead = tl_path_new();

    if (course != NULL)
        tl_path_append_part(lead, course->path, 0, course->lead);

    g_autoptr(GArray) points =
        lead->len > 0 ? tl_path_sample(lead, 0, lead->len, DRAWN_STEP) : NULL;
    for (guint i = 0; points != NULL && i < points->len; i++) {
        TlLonLat place = tl_frame_to_lonlat(plan->frame, g_array_index(points, TlPoint, i));
        g_array_append_val(search->places, place);
    }
    g_task_return_pointer(task, course, course != NULL ? (GDestroyNotify)tl_course_free : NULL);
}

static void on_course_found(GObject *source, GAsyncResult *result, gpointer data)
{
    TlOnboard *self = data;
    Search *search = g_task_get_task_data(G_TASK(result));

    if (g_task_had_error(G_TASK(result)))
        return;

    TL_LOCK(&self->lock);
    g_array_unref(self->approach);
    self->approach = g_array_ref(search->places);
    tl_pilot_go(self->pilot, search->view.halts, g_task_propagate_pointer(G_TASK(result), NULL));
    tl_onboard_note_events(self);
}

static void begin_search(TlOnboard *self)
{
    Search search = {tl_brief_ref(self->brief), tl_pilot_view(self->pilot),
                     g_array_new(FALSE, FALSE, sizeof(TlLonLat))};

    g_cancellable_cancel(self->search);
    g_clear_object(&self->search);
    self->search = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->search, on_course_found, self);
    g_task_set_task_data(task, g_memdup2(&search, sizeof search), search_free);
    g_task_run_in_thread(task, find_course);
}

/* Whether the station knew how things stand when it gave a command that lets the robot move. */
static gboolean is_informed(TlOnboard *self, const TlCommand *command, GError **error)
{
    double age = tl_onboard_clock(self) - command->clock;

    if (command->halts != self->first_halt + tl_pilot_view(self->pilot).halts)
        return tl_fail(error, TL_ERROR_UNSAFE, _("The robot has halted since that was asked"));
    if (age < 0 || age > TL_LINK_PATIENCE)
        return tl_fail(error, TL_ERROR_UNSAFE, _("The command arrived too late"));
    tl_pilot_hear(self->pilot, command->clock);
    return TRUE;
}

static gboolean start(TlOnboard *self, const TlCommand *command, GError **error)
{
    if (g_hash_table_contains(self->known_runs, command->run))
        return TRUE;
    if (*self->run != '\0')
        return tl_fail(error, TL_ERROR_UNSAFE, _("A run is open; resume it or end it"));
    if (!g_str_equal(command->plan, self->plan))
        return tl_fail(error, TL_ERROR_UNSAFE, _("The robot does not have that plan"));
    if (!is_informed(self, command, error) ||
        !tl_pilot_prepare(self->pilot, &command->driving, error))
        return FALSE;
    tl_onboard_turn_page(self, command);
    begin_search(self);
    return TRUE;
}

static gboolean resume(TlOnboard *self, const TlCommand *command, GError **error)
{
    if (!g_str_equal(command->run, self->run))
        return tl_fail(error, TL_ERROR_UNSAFE, _("That run is not open"));
    if (tl_robot_state_is_automatic(tl_pilot_view(self->pilot).state))
        return TRUE;
    if (!is_informed(self, command, error) ||
        !tl_pilot_prepare(self->pilot, &command->driving, error))
        return FALSE;
    begin_search(self);
    return TRUE;
}

static gboolean pretend(TlOnboard *self, const TlCommand *command, GError **error)
{
    TlSimulator *simulator = self->setup.simulator;

    if (simulator == NULL)
        return tl_fail(error, TL_ERROR_INVALID, _("Only a simulated robot can do that"));
    if (command->kind == TL_DO_SPEED_UP) {
        self->speed_up = (int)command->amount;
    } else if (command->kind == TL_DO_LOSE_FIX) {
        tl_simulator_lose_fix(simulator, command->amount);
    } else if (command->kind == TL_DO_SET_BATTERY) {
        tl_simulator_set_battery(simulator, command->amount);
    } else if (self->brief != NULL) {
        tl_pilot_pause(self->pilot);
        tl_simulator_place_at_start(simulator, self->brief->plan);
        self->is_parked = TRUE;
    }
    return TRUE;
}

static gboolean carry_out(TlOnboard *self, const TlCommand *command, GError **error)
{
    switch (command->kind) {
    case TL_DO_PING:
        if (command->clock <= tl_onboard_clock(self))
            tl_pilot_hear(self->pilot, command->clock);
        return TRUE;
    case TL_DO_START:
        return start(self, command, error);
    case TL_DO_RESUME:
        return resume(self, command, error);
    case TL_DO_PAUSE:
        tl_pilot_pause(self->pilot);
        return TRUE;
    case TL_DO_STOP:
        tl_pilot_stop(self->pilot);
        return TRUE;
    case TL_DO_CLEAR:
        if (!is_informed(self, command, error))
            return FALSE;
        tl_pilot_clear(self->pilot);
        return TRUE;
    case TL_DO_END:
        if (g_str_equal(command->run, self->run))
            tl_pilot_end_run(self->pilot);
        return TRUE;
    case TL_DO_MANUAL:
        return is_informed(self, command, error) &&
               tl_pilot_drive(self->pilot, command->motion, command->clock, error);
    case TL_DO_TAKE:
    case TL_DO_AIM:
        g_return_val_if_reached(FALSE);
    default:
        return pretend(self, command, error);
    }
}

gboolean tl_onboard_obey(TlOnboard *onboard, const TlCommand *command, GError **error)
{
    TL_LOCK(&onboard->lock);
    gboolean is_done = carry_out(onboard, command, error);

    tl_onboard_note_events(onboard);
    return is_done;
}
