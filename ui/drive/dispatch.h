/*
 * Which plan the robot drives: that of its open run, or else the one that Start would begin, which
 * is kept on board. It also pauses a run whose site is changed. Emits "changed".
 */
#pragma once

#include "core/link/readiness.h"
#include "ui/drive/orders.h"
#include "ui/drive/record.h"
#include "ui/plan/replanner.h"

#define TL_TYPE_DISPATCH (tl_dispatch_get_type())
G_DECLARE_FINAL_TYPE(TlDispatch, tl_dispatch, TL, DISPATCH, GObject)

TlDispatch *tl_dispatch_new(TlDocument *document, TlReplanner *replanner, TlSession *session,
                            TlRecord *record);

/* Only while it is active does it make and send the next plan. */
void tl_dispatch_set_active(TlDispatch *self, gboolean is_active);

/* NULL while there are none. */
const TlOrders *tl_dispatch_get_orders(TlDispatch *self);

/* The mission of the open run, as it was planned. NULL where none is open, or it is not known. */
const TlMission *tl_dispatch_get_run_mission(TlDispatch *self);

/* Whether the window shows that mission; and whether its site has been changed since. */
gboolean tl_dispatch_shows_run(TlDispatch *self);
gboolean tl_dispatch_is_outdated(TlDispatch *self);

/* Whether earlier runs have covered anything, and whether the next plan leaves that out. */
gboolean tl_dispatch_can_continue(TlDispatch *self);
gboolean tl_dispatch_continues(TlDispatch *self);
void tl_dispatch_set_continues(TlDispatch *self, gboolean continues);

typedef enum {
    TL_CHECK_FIX,
    TL_CHECK_PLAN,
    TL_CHECK_POSITION,
    TL_CHECK_BATTERY,
    TL_CHECK_ARMED,
    TL_CHECKS
} TlCheck;

/* While there is a robot. One that does not apply to its kind of link holds nothing up. */
gboolean tl_dispatch_needs_check(TlDispatch *self, TlCheck check);
TlVerdict tl_dispatch_check(TlDispatch *self, TlCheck check);

/* Whether every check passes, and the robot stands ready for this station's word. */
gboolean tl_dispatch_can_go(TlDispatch *self);

/* Whether the plan was sent, and did not arrive. */
gboolean tl_dispatch_was_refused(TlDispatch *self);
void tl_dispatch_send_again(TlDispatch *self);

/* Starts, or resumes. */
void tl_dispatch_go(TlDispatch *self);
void tl_dispatch_end_run(TlDispatch *self);
