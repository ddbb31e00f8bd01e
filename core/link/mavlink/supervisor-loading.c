/* The steps from a route to a vehicle that holds it, and from there to Auto. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

/* Seconds. */
#define AT_REST 0.3
#define QUIET 0.5 /* after a refusal, so that a copy of it is not taken for the next one */
#define REPEAT 0.3
#define CONFIRMING 4.0
#define STOPPING 15.0
#define OUTDATED 2.0 /* for which news of the mission may be from before it was loaded */

/* Metres. */
#define ON_COURSE 0.15
#define SEARCH_STEP 0.5
#define LONGEST_ROLL 3.0

#define LEAST_CAPACITY 8

/* Of ArduPilot's boards, largest first. */
static const guint CAPACITIES[] = {4300, 1312, 655, 308};

static gboolean is_starting(const TlSupervisor *self)
{
    return self->status->state == TL_STATE_PREPARING;
}

void tl_supervisor_go_to_step(TlSupervisor *self, TlStep step)
{
    g_cancellable_cancel(self->planning);
    g_clear_object(&self->planning);
    g_clear_pointer(&self->transfer, tl_transfer_free);
    self->step_request = (TlRequest){0};
    self->step = step;
    self->stepped = self->step_due = self->now;
}

void tl_supervisor_fail(TlSupervisor *self, TlEventKind reason, const char *why)
{
    if (is_starting(self))
        tl_supervisor_halt(self, reason);
    tl_supervisor_go_to_step(self, TL_STEP_NONE);
    if (why != NULL)
        tl_supervisor_refuse(self, why);
}

guint tl_supervisor_find_target(TlSupervisor *self, double tolerance)
{
    TlRigPose pose = tl_supervisor_locate(self);
    TlFoot foot = {.cross_track = INFINITY};

    /* Near first, since a tight loop of the path may pass as close a little further on. */
    for (int i = 1; i * SEARCH_STEP <= LONGEST_ROLL; i++) {
        foot = tl_gauge_find(self->gauge, pose.trailer.at, self->along - i * SEARCH_STEP,
                             self->along + i * SEARCH_STEP);
        if (fabs(foot.progress - self->along) < 0.9 * i * SEARCH_STEP)
            break;
    }
    if (!(fabs(foot.cross_track) <= tolerance))
        return 0;
    self->along = foot.progress;
    tl_gauge_seek(self->gauge, self->along);
    return tl_itinerary_find_target(self->itinerary, pose, self->along);
}

static gboolean is_in_part(const TlSupervisor *self, guint target)
{
    return self->part != NULL && target >= self->first &&
           target - self->first + TL_PART_PREAMBLE < self->part->len;
}

gboolean tl_supervisor_is_current(const TlSupervisor *self, guint target)
{
    return is_in_part(self, target) && self->current.mission_state != TL_MAV_PROGRESS_COMPLETE &&
           self->current.seq == target - self->first + TL_PART_PREAMBLE;
}

/* FALSE where the start goes another way. */
static gboolean choose_target(TlSupervisor *self)
{
    gboolean is_new_here = !self->has_replanned && !self->is_between_parts;

    self->target =
        tl_supervisor_find_target(self, is_new_here ? ON_COURSE : self->driving.max_error);
    if (self->target == self->itinerary->items->len)
        tl_supervisor_end_run(self, TL_EVENT_FINISHED);
    else if (self->target == 0 && is_new_here)
        tl_supervisor_find_approach(self);
    else if (self->target == 0 || (self->is_between_parts && self->target <= self->first))
        tl_supervisor_fail(self, TL_EVENT_NO_APPROACH, NULL);
    return self->step == TL_STEP_WAITING;
}

static void cut_part(TlSupervisor *self)
{
    g_clear_pointer(&self->part, g_array_unref);
    self->first = self->target;
    self->part = tl_itinerary_cut_part(self->itinerary, self->first, self->capacity);
}

static void wait_for_vehicle(TlSupervisor *self)
{
    if (!is_starting(self)) {
        if (self->mode == TL_MAV_MODE_AUTO || self->view->state != TL_LINK_UP)
            return;

        /* So that a Start from where it stands finds its own mission on board. */
        guint target =
            tl_supervisor_is_placed(self) ? tl_supervisor_find_target(self, ON_COURSE) : 0;
        self->target = target > 0 && target < self->itinerary->items->len ? target : 1;
        self->along = 0;
    } else if (self->owes_hold || self->now < self->moved + AT_REST) {
        if (self->now > self->stepped + STOPPING)
            tl_supervisor_fail(self, TL_EVENT_OVERRULED,
                               _("The vehicle does not come to rest in Hold"));
        return;
    } else if (!choose_target(self)) {
        return;
    }

    /* With MIS_RESTART, Auto begins at the first item whatever the current one is. */
    if (!self->is_loaded || !is_in_part(self, self->target) ||
        self->settings.values[TL_MIS_RESTART] != 0)
        cut_part(self);
    tl_supervisor_go_to_step(self, TL_STEP_FENCE);
}

/* A count that is refused changes nothing on board, so it is safe to come down in small steps. */
static guint next_capacity(guint refused)
{
    guint next = MIN(refused - refused / 8, refused - 1);

    for (guint i = 0; i < G_N_ELEMENTS(CAPACITIES); i++) {
        if (CAPACITIES[i] < refused)
            return MAX(next, CAPACITIES[i]);
    }
    return next;
}

static gboolean try_smaller(TlSupervisor *self, TlTransferState state)
{
    if (self->step == TL_STEP_MISSION && state == TL_TRANSFER_NO_SPACE &&
        self->part->len > LEAST_CAPACITY) {
        self->capacity = next_capacity(self->part->len);
        cut_part(self);
    } else if (self->step == TL_STEP_FENCE && self->fence_size + 1 < TL_FENCE_SIZES &&
               (state == TL_TRANSFER_NO_SPACE || state == TL_TRANSFER_DIFFERS)) {
        self->fence_size++;
    } else {
        return FALSE;
    }
    tl_supervisor_go_to_step(self, self->step);
    self->step_due = self->now + QUIET;
    return TRUE;
}

static const char *describe_failure(TlTransferState state, gboolean is_fence)
{
    switch (state) {
    case TL_TRANSFER_NO_SPACE:
        return is_fence ? _("The vehicle has no room for the fence and obstacles, and they cannot "
                            "be simplified further and stay safe. Join obstacles that lie close "
                            "together, or survey the site in pieces.")
                        : _("The vehicle has no room for a mission. Check its storage.");
    case TL_TRANSFER_DIFFERS:
        return is_fence
                   ? _("The fence that was read back is not the one that was sent. The vehicle may "
                       "have no room for it: join obstacles that lie close together.")
                   : _("The mission that was read back is not the one that was sent. Restart the "
                       "vehicle, and do not put it in Auto.");
    case TL_TRANSFER_BUSY:
        return _("Another station is sending the vehicle a mission. Close that one.");
    case TL_TRANSFER_REFUSED:
        return is_fence ? _("The vehicle refused the fence. It needs MAVLink 2 on this port.")
                        : _("The vehicle refused the mission. Its messages say why.");
    default:
        return _("The vehicle stopped answering while the plan was sent. Move nearer, or raise the "
                 "antenna.");
    }
}

static void transfer(TlSupervisor *self)
{
    gboolean is_fence = self->step == TL_STEP_FENCE;

    /* A vehicle in Auto would drive whatever mixture it held. */
    if (!is_starting(self) && (self->mode == TL_MAV_MODE_AUTO || self->view->state != TL_LINK_UP)) {
        tl_supervisor_go_to_step(self, TL_STEP_WAITING);
        return;
    }
    if (self->now < self->step_due)
        return;
    if (self->transfer == NULL) {
        self->is_loaded = FALSE;
        self->transfer = is_fence
                             ? tl_transfer_new(&self->outlet, TL_MAV_LIST_FENCE,
                                               self->itinerary->charter->fences[self->fence_size])
                             : tl_transfer_new(&self->outlet, TL_MAV_LIST_MISSION, self->part);
    }
    tl_transfer_tick(self->transfer, self->now);

    TlTransferState state = tl_transfer_get_state(self->transfer);
    if (state == TL_TRANSFER_VERIFIED && is_fence) {
        tl_supervisor_go_to_step(self, TL_STEP_MISSION);
    } else if (state == TL_TRANSFER_VERIFIED) {
        self->is_loaded = TRUE;
        self->loaded = self->now;
        tl_supervisor_go_to_step(self, is_starting(self) ? TL_STEP_FENCE_ON : TL_STEP_NONE);
    } else if (state > TL_TRANSFER_VERIFIED && !try_smaller(self, state)) {
        tl_supervisor_fail(self, TL_EVENT_PLAN_LOST, describe_failure(state, is_fence));
    }
}

static void switch_fence_on(TlSupervisor *self)
{
    if (self->itinerary->charter->fences[self->fence_size]->len == 0 ||
        !tl_settings_want_fence(&self->settings)) {
        tl_supervisor_go_to_step(self, TL_STEP_CURRENT);
        self->current = (TlMavMissionCurrent){0};
        self->step_request =
            tl_request_make(&self->outlet, TL_MAV_CMD_SET_CURRENT_ITEM,
                            self->target - self->first + TL_PART_PREAMBLE, 0, self->now);
    } else if (self->now > self->stepped + CONFIRMING) {
        tl_supervisor_fail(
            self, TL_EVENT_OVERRULED,
            _("The vehicle’s fence is OFF, and would not switch on. Set FENCE_ENABLE to 1."));
    } else if (self->now >= self->step_due) {
        self->step_due = self->now + REPEAT;
        tl_settings_enable_fence(&self->outlet);
    }
}

static void set_current(TlSupervisor *self)
{
    if (!tl_supervisor_is_current(self, self->target) ||
        self->step_request.state == TL_REQUEST_PENDING) {
        if (tl_request_has_failed(&self->step_request) || self->now > self->stepped + CONFIRMING)
            tl_supervisor_fail(
                self, TL_EVENT_PLAN_LOST,
                _("The vehicle did not confirm which waypoint is next. Try again, or update its "
                  "firmware."));
        return;
    }

    /* It may have been pushed, or its fix have moved, while the plan was sent. */
    guint target = tl_supervisor_find_target(self, self->driving.max_error);
    if (target == 0 || ABS((int)target - (int)self->target) > 2) {
        tl_supervisor_fail(self, TL_EVENT_OFF_PATH, NULL);
        return;
    }
    tl_supervisor_go_to_step(self, TL_STEP_AUTO);
    self->is_auto_loose = TRUE;
    self->step_request = tl_request_make(&self->outlet, TL_MAV_CMD_SET_MODE, TL_MAV_HAS_CUSTOM_MODE,
                                         TL_MAV_MODE_AUTO, self->now);
}

static void wait_for_auto(TlSupervisor *self)
{
    if (self->step_request.state == TL_REQUEST_REFUSED || self->now > self->stepped + CONFIRMING) {
        tl_supervisor_fail(self, TL_EVENT_OVERRULED,
                           _("The vehicle did not go into Auto. Its messages may say why."));
    } else if (self->now >= self->step_due) {
        self->step_due = self->now + REPEAT;
        tl_request_send(&self->outlet, TL_MAV_CMD_REQUEST_MESSAGE, TL_MAV_HEARTBEAT, 0);
    }
}

static void show_progress(TlSupervisor *self)
{
    gboolean is_fence = self->step == TL_STEP_FENCE;

    if (self->transfer != NULL && tl_transfer_get_state(self->transfer) == TL_TRANSFER_SENDING)
        tl_link_set_upload(self->link, tl_transfer_get_share(self->transfer),
                           is_fence ? _("Sending the fence") : _("Sending the mission"));
    else if (self->transfer != NULL)
        tl_link_set_upload(self->link, tl_transfer_get_share(self->transfer),
                           is_fence ? _("Reading the fence back") : _("Reading the mission back"));
    else if (self->step == TL_STEP_NONE)
        tl_link_set_upload(self->link, NAN, NULL);
    else if (self->step == TL_STEP_WAITING && self->mode == TL_MAV_MODE_AUTO)
        tl_link_set_upload(self->link, 0, _("Waiting for the vehicle to leave Auto"));
    else
        tl_link_set_upload(self->link, self->step > TL_STEP_MISSION, _("Preparing"));
}

void tl_supervisor_tick_loading(TlSupervisor *self)
{
    static void (*const STEPS[])(TlSupervisor *) = {
        [TL_STEP_WAITING] = wait_for_vehicle, [TL_STEP_FENCE] = transfer,
        [TL_STEP_MISSION] = transfer,         [TL_STEP_FENCE_ON] = switch_fence_on,
        [TL_STEP_CURRENT] = set_current,      [TL_STEP_AUTO] = wait_for_auto,
    };

    tl_request_tick(&self->step_request, &self->outlet, self->now);
    if (STEPS[self->step] != NULL)
        STEPS[self->step](self);
    show_progress(self);
}

static gboolean shows_other_upload(const TlSupervisor *self, const TlMavMessage *message)
{
    const TlMavMissionCurrent *current = &message->mission_current;
    const TlMavMissionRequest *request = &message->mission_request;
    const TlMavMissionAck *ack = &message->mission_ack;
    gboolean is_news = self->now > self->loaded + OUTDATED;

    switch (message->id) {
    case TL_MAV_MISSION_CURRENT:
        return is_news && (current->mission_state == TL_MAV_PROGRESS_NO_MISSION ||
                           (current->total != 0 && current->total + 1U != self->part->len));
    case TL_MAV_MISSION_REQUEST:
    case TL_MAV_MISSION_REQUEST_INT:
        return request->mission_type <= TL_MAV_LIST_FENCE &&
               (is_news ||
                !tl_outlet_is_addressed(request->target_system, request->target_component));
    case TL_MAV_MISSION_ACK:
        return is_news && ack->type == TL_MAV_ACK_ACCEPTED &&
               ack->mission_type != TL_MAV_LIST_RALLY;
    case TL_MAV_STATUSTEXT: /* the only sign of one that came through another of its ports */
        return is_news && g_str_equal(message->statustext.text, "Flight plan received");
    default:
        return FALSE;
    }
}

void tl_supervisor_watch_board(TlSupervisor *self, const TlMavMessage *message)
{
    if (self->transfer != NULL)
        tl_transfer_take(self->transfer, message, self->now);
    if (!self->is_loaded || !shows_other_upload(self, message))
        return;
    self->is_loaded = FALSE;
    tl_link_add_message(self->link, TL_SEVERITY_WARNING,
                        _("Something else has changed the vehicle’s mission or fence"));
    if (tl_robot_state_is_automatic(self->status->state))
        tl_supervisor_halt(self, TL_EVENT_PLAN_LOST);
}
