/* Halting the vehicle, and keeping up with its mode, whoever changes that. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

/* Seconds. */
#define HOLD_REPEAT 0.15
#define IN_FLIGHT 0.5 /* for which a heartbeat may be older than the last command */
#define ECHO 5.0      /* after a halt, for which Auto may be a late copy of our own command */

static const guint32 CHOICES[] = {TL_MAV_MODE_HOLD, TL_MAV_MODE_MANUAL, TL_MAV_MODE_ACRO,
                                  TL_MAV_MODE_STEERING};

GStrv tl_modes_to_choose(void)
{
    GStrv names = g_new0(char *, G_N_ELEMENTS(CHOICES) + 1);

    for (guint i = 0; i < G_N_ELEMENTS(CHOICES); i++)
        names[i] = g_strdup(tl_mav_mode_name(CHOICES[i]));
    return names;
}

gboolean tl_mode_has_sticks(guint32 mode)
{
    return mode <= TL_MAV_MODE_STEERING || mode == TL_MAV_MODE_SIMPLE;
}

gboolean tl_mode_drives_itself(guint32 mode)
{
    return !tl_mode_has_sticks(mode) && mode != TL_MAV_MODE_HOLD &&
           mode != TL_MAV_MODE_INITIALISING;
}

TlRobotState tl_supervisor_state_at_rest(const TlSupervisor *self)
{
    return tl_supervisor_has_run(self) ? TL_STATE_PAUSED : TL_STATE_IDLE;
}

void tl_supervisor_enter(TlSupervisor *self, TlRobotState state, TlEventKind reason)
{
    self->status->state = state;
    self->status->reason = reason;
    tl_run_log_add_event(self->log, (TlEvent){self->unix_time, reason});
}

static void send_hold(TlSupervisor *self)
{
    self->hold_sent = self->now;
    if (self->outlet.system != 0)
        tl_request_send(&self->outlet, TL_MAV_CMD_SET_MODE, TL_MAV_HAS_CUSTOM_MODE,
                        TL_MAV_MODE_HOLD);
}

void tl_supervisor_hold(TlSupervisor *self)
{
    self->mode_change = self->speed_change = (TlRequest){0};
    self->owes_hold = TRUE;
    self->halted = self->now;
    send_hold(self);
}

static void withdraw(TlSupervisor *self, TlEventKind reason)
{
    gboolean is_latched = reason == TL_EVENT_STOP || self->status->state == TL_STATE_STOPPED;

    if (tl_robot_state_is_automatic(self->status->state))
        tl_supervisor_go_to_step(self, TL_STEP_NONE);
    if (self->arming.command.param1 != 0)
        self->arming = (TlRequest){0};
    self->mode_change = self->speed_change = (TlRequest){0};
    self->halted = self->now;
    self->hands.has_taken_mode = FALSE;
    tl_supervisor_let_go(self);
    self->status->halts++;
    tl_supervisor_enter(self, is_latched ? TL_STATE_STOPPED : tl_supervisor_state_at_rest(self),
                        reason);
    if (is_latched)
        self->status->reason = TL_EVENT_STOP;
}

void tl_supervisor_halt(TlSupervisor *self, TlEventKind reason)
{
    tl_supervisor_hold(self);
    withdraw(self, reason);
    self->view->owes_stop |= reason == TL_EVENT_STOP;
}

/* Such a mode knows nothing of obstacles, and a heartbeat does not say if a person chose it. */
static void forbid_self_driving(TlSupervisor *self)
{
    tl_supervisor_halt(self, TL_EVENT_OVERRULED);
    tl_supervisor_refuse(
        self, _("The vehicle was held, because a failsafe or a transmitter chose a mode that may "
                "cross obstacles. Check its messages, then use Resume or drive it by hand."));
}

/* A person who has taken the sticks keeps them. */
static void give_way(TlSupervisor *self)
{
    if (self->mode == TL_MAV_MODE_HOLD || self->mode == TL_MAV_MODE_AUTO)
        tl_supervisor_halt(self, TL_EVENT_OVERRULED);
    else
        withdraw(self, TL_EVENT_OVERRULED);
}

static void follow_in_run(TlSupervisor *self)
{
    gboolean is_held = self->mode == TL_MAV_MODE_HOLD, is_auto = self->mode == TL_MAV_MODE_AUTO;

    if (self->status->state != TL_STATE_PREPARING) {
        if (!is_auto && !(is_held && self->now < self->set_off + IN_FLIGHT))
            give_way(self);
    } else if (is_auto && self->step == TL_STEP_AUTO) {
        self->is_auto_loose = FALSE;
        tl_supervisor_set_off(self);
    } else if (!is_held) {
        give_way(self);
    }
}

/* It would make straight for the first waypoint that we gave it, across whatever lies between. */
static void forbid_auto(TlSupervisor *self)
{
    tl_supervisor_hold(self);
    tl_supervisor_refuse(
        self,
        _("Auto was chosen elsewhere, and the way from here has not been checked. Use Start."));
}

void tl_supervisor_follow_mode(TlSupervisor *self)
{
    if (self->owes_hold) {
        if (self->mode == TL_MAV_MODE_HOLD && self->now > self->halted + IN_FLIGHT)
            self->owes_hold = self->view->owes_stop = FALSE;
    } else if (self->status->state == TL_STATE_STOPPED) {
        self->view->owes_stop = self->mode != TL_MAV_MODE_HOLD;
        if (self->view->owes_stop)
            tl_supervisor_hold(self);
    } else if (tl_mode_drives_itself(self->mode) && self->mode != TL_MAV_MODE_AUTO) {
        if (tl_supervisor_is_in_charge(self))
            forbid_self_driving(self);
    } else if (tl_robot_state_is_automatic(self->status->state)) {
        follow_in_run(self);
    } else if (self->mode == TL_MAV_MODE_AUTO) {
        if (self->is_auto_loose || self->now < self->halted + ECHO)
            tl_supervisor_hold(self);
        else if (tl_supervisor_has_run(self))
            tl_supervisor_follow_auto(self);
        else if (self->part != NULL)
            forbid_auto(self);
    }
}

/* A vehicle that a transmitter, a failsafe or another station drives is not shown as standing. */
static void show_other_driver(TlSupervisor *self)
{
    TlRobotState state = self->status->state;
    gboolean is_driven = self->status->arming == TL_ARMING_ARMED && !self->owes_hold &&
                         (tl_mode_drives_itself(self->mode) ||
                          (tl_mode_has_sticks(self->mode) && self->now < self->moved + IN_FLIGHT));

    if (state == TL_STATE_STOPPED || tl_robot_state_is_automatic(state) || self->hands.is_driving)
        return;
    if (!is_driven) {
        self->status->state = tl_supervisor_state_at_rest(self);
    } else if (state != TL_STATE_MANUAL) {
        self->status->state = TL_STATE_MANUAL;
        tl_run_log_add_event(self->log, (TlEvent){self->unix_time, TL_EVENT_MANUAL});
    }
}

static void tend(TlSupervisor *self, TlRequest *request, const char *refusal)
{
    tl_request_tick(request, &self->outlet, self->now);
    if (!tl_request_has_failed(request))
        return;

    gboolean was_refused = request->state == TL_REQUEST_REFUSED;
    *request = (TlRequest){0};
    tl_supervisor_refuse(self, was_refused ? refusal : _("The vehicle did not answer. Try again."));
}

void tl_supervisor_tick_modes(TlSupervisor *self)
{
    if (self->owes_hold && self->now >= self->hold_sent + HOLD_REPEAT)
        send_hold(self);
    tend(self, &self->arming, _("The vehicle would not arm or disarm. Its messages say why."));
    tend(self, &self->mode_change,
         _("The vehicle would not change its mode. Its messages say why."));
    show_other_driver(self);
}

void tl_supervisor_arm(TlSupervisor *self, gboolean arms)
{
    if (arms && self->status->state == TL_STATE_STOPPED) {
        tl_supervisor_refuse(self, _("Stop has not been cleared"));
    } else if (arms && tl_mode_drives_itself(self->mode)) {
        tl_supervisor_refuse(
            self, _("In this mode the vehicle would drive off once armed. Choose Hold first."));
    } else {
        if (!arms && (tl_robot_state_is_automatic(self->status->state) ||
                      self->status->state == TL_STATE_MANUAL))
            tl_supervisor_halt(self, TL_EVENT_PAUSED);
        self->arming = tl_request_make(&self->outlet, TL_MAV_CMD_ARM, arms, 0, self->now);
    }
}

void tl_supervisor_choose_mode(TlSupervisor *self, const char *name)
{
    guint i = 0;

    while (i < G_N_ELEMENTS(CHOICES) && !g_str_equal(name, tl_mav_mode_name(CHOICES[i])))
        i++;
    if (i == G_N_ELEMENTS(CHOICES)) {
        tl_supervisor_refuse(self, _("That mode cannot be chosen from here"));
    } else if (CHOICES[i] == TL_MAV_MODE_HOLD) {
        tl_supervisor_command(self, &(TlCommand){TL_DO_PAUSE});
    } else if (self->status->state == TL_STATE_STOPPED) {
        tl_supervisor_refuse(self, _("Stop has not been cleared"));
    } else if (tl_robot_state_is_automatic(self->status->state)) {
        tl_supervisor_refuse(self, _("Pause the run before changing the mode"));
    } else if (self->owes_hold) {
        tl_supervisor_refuse(self, _("The vehicle has yet to confirm that it is held"));
    } else {
        self->hands.has_taken_mode = FALSE;
        self->mode_change = tl_request_make(&self->outlet, TL_MAV_CMD_SET_MODE,
                                            TL_MAV_HAS_CUSTOM_MODE, CHOICES[i], self->now);
    }
}
