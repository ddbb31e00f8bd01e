#include "core/model/event.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *name, *description, *advice;
} EVENTS[] = {
    [TL_EVENT_NONE] = {"none"},
    [TL_EVENT_OTHER] = {"other", N_("An event that this version does not know")},
    [TL_EVENT_STARTED] = {"started", N_("Started")},
    [TL_EVENT_ON_PATH] = {"on-path", N_("On the path")},
    [TL_EVENT_PAUSED] = {"paused", N_("Paused")},
    [TL_EVENT_RESUMED] = {"resumed", N_("Resumed")},
    [TL_EVENT_MANUAL] = {"manual", N_("Driven by hand")},
    [TL_EVENT_CLEARED] = {"cleared", N_("Stop cleared")},
    [TL_EVENT_FINISHED] = {"finished", N_("Reached the end of the plan")},
    [TL_EVENT_ENDED] = {"ended", N_("Run ended")},
    [TL_EVENT_LINK_BACK] = {"link-back", N_("The link is back")},
    [TL_EVENT_STOP] = {"stop", N_("Stop was pressed"), N_("Clear it when it is safe to go on.")},
    [TL_EVENT_LINK_LOST] = {"link-lost", N_("The link was lost"),
                            N_("Move nearer to the robot, or raise the antenna.")},
    [TL_EVENT_FIX_LOST] = {"fix-lost", N_("The RTK fix was lost"),
                           N_("Wait for it, or drive into the open by hand.")},
    [TL_EVENT_OFF_PATH] = {"off-path", N_("Too far from the path"),
                           N_("Look for what pushed the rig aside before you resume.")},
    [TL_EVENT_HITCH] = {"hitch", N_("The hitch is at its limit"),
                        N_("Straighten the rig by hand.")},
    [TL_EVENT_OBSTACLE] = {"obstacle", N_("About to hit an obstacle"),
                           N_("Drive away from it by hand.")},
    [TL_EVENT_FENCE] = {"fence", N_("About to cross the fence"), N_("Drive away from it by hand.")},
    [TL_EVENT_BATTERY] = {"battery", N_("The battery is low"),
                          N_("Drive back by hand, and charge it.")},
    [TL_EVENT_LOG_FAILED] = {"log-failed", N_("The robot cannot write its log"),
                             N_("Make room on its disk.")},
    [TL_EVENT_NO_APPROACH] = {"no-approach", N_("No safe way to the path from here"),
                              N_("Drive by hand to open ground near the path.")},
    [TL_EVENT_RESTARTED] = {"restarted", N_("The robot has restarted"),
                            N_("Check it before you resume.")},
    [TL_EVENT_SITE_CHANGED] = {"site-changed", N_("The site was changed"),
                               N_("Plan what is left to go on.")},
    [TL_EVENT_NOT_STORED] = {"not-stored", N_("The run cannot be stored on this computer"),
                             N_("The robot keeps it until there is room here.")},
    [TL_EVENT_OVERRULED] = {"overruled", N_("The vehicle is not in the mode it was told to be in"),
                            N_("Look at its transmitter and its messages before you resume.")},
    [TL_EVENT_PLAN_LOST] = {"plan-lost", N_("The vehicle does not have the plan"),
                            N_("Resume sends it again.")},
    [TL_EVENT_AUTOPILOT_LOST] = {"autopilot-lost", N_("The autopilot is not answering"),
                                 N_("Check its power and its cable.")},
    [TL_EVENT_NOT_GUIDED] = {"not-guided", N_("The autopilot is not in Guided mode"),
                             N_("Switch it to Guided when the robot may drive.")},
    [TL_EVENT_DISARMED] = {"disarmed", N_("The autopilot is disarmed"),
                           N_("Arm it when the robot may drive.")},
    [TL_EVENT_LOOP_HUNG] = {"loop-hung", N_("The robot's computer hung for a moment"),
                            N_("Look for what else keeps it busy before you resume.")},
    [TL_EVENT_RECEIVER_LOST] = {"receiver-lost", N_("The receiver is not sending positions"),
                                N_("Check its power and its cable.")},
    [TL_EVENT_HEADING_LOST] = {"heading-lost", N_("The heading is not known"),
                               N_("Check the antennas. With only one, drive a little by hand.")},
    [TL_EVENT_HITCH_LOST] = {"hitch-lost", N_("The hitch sensor is not sending its angle"),
                             N_("Check its power and its cable.")},
    [TL_EVENT_INSTRUMENT_LOST] = {"instrument-lost", N_("The instrument is not sending readings"),
                                  N_("Check its power and its cable.")},
};

const char *tl_event_name(TlEventKind kind)
{
    return EVENTS[kind].name;
}

TlEventKind tl_event_from_name(const char *name)
{
    for (guint i = 0; name != NULL && i < G_N_ELEMENTS(EVENTS); i++) {
        if (g_str_equal(name, EVENTS[i].name))
            return (TlEventKind)i;
    }
    return name != NULL ? TL_EVENT_OTHER : TL_EVENT_NONE;
}

const char *tl_event_describe(TlEventKind kind)
{
    return EVENTS[kind].description != NULL ? _(EVENTS[kind].description) : "";
}

const char *tl_event_advise(TlEventKind kind)
{
    return EVENTS[kind].advice != NULL ? _(EVENTS[kind].advice) : "";
}
