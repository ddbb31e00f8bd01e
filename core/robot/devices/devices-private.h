/* What devices.c shares with report.c, which puts it into words. */
#pragma once

#include "core/formats/mavlink/parser.h"
#include "core/link/nmea.h"
#include "core/link/port.h"
#include "core/robot/devices/devices.h"
#include "core/robot/devices/guided.h"

typedef enum {
    TL_AUTOPILOT,
    TL_RECEIVER,
    TL_HITCH,
    TL_INSTRUMENT,
    TL_DEVICE_COUNT
} TlDeviceKind;

/* One port, which may carry the lines of several devices. */
typedef struct {
    TlDevices *devices;
    TlPort *port;
    char *trouble; /* the port's, for other threads to read */
    guint64 bytes; /* since it was opened */
} TlCable;

struct TlDevices {
    const TlRobotConfig *config;
    GMainContext *context;
    GThread *thread;
    GSource *tick;
    guint8 halt[TL_MAV_MAX_FRAME];
    gsize halt_size;
    TlCable cables[TL_DEVICE_COUNT];
    TlCable *cable_of[TL_DEVICE_COUNT]; /* NULL where there is no such device */

    GMutex lock; /* for all that follows, and the cables' counts and troubles */
    gboolean is_ending;
    TlMavParser *mavlink;
    TlGuided guided;
    TlMavGpsRawInt gps; /* the autopilot's receiver */
    double gps_heard;   /* when that last had something new */
    TlNmeaParser *nmea;
    TlLocator *locator;
    TlLineReader hitch, instrument;
    gboolean has_trailer;    /* by the plan's rig */
    GByteArray *corrections; /* on their way to the receiver */
    double corrected;        /* when some last went to the autopilot */
};

double tl_devices_clock(void);

/* With the lock held. */
TlFaults tl_devices_find_faults(const TlDevices *self, double now);

/* With the lock held. Radians, or NaN. */
double tl_devices_hitch_angle(const TlDevices *self, double now);

/* With the lock held. A new string, for one of the faults that there are. */
char *tl_devices_explain(const TlDevices *self, TlFaults fault);
