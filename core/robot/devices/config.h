/* A real robot's key file. data/towline-robot.conf explains every key. */
#pragma once

#include "core/robot/devices/line-reader.h"
#include "core/robot/devices/locator.h"

typedef enum {
    TL_PLACE_FROM_AUTOPILOT,
    TL_PLACE_FROM_NMEA
} TlPlaceSource;
typedef enum {
    TL_HEADING_FROM_AUTOPILOT,
    TL_HEADING_FROM_RECEIVER,
    TL_HEADING_FROM_COURSE,
} TlHeadingSource;
typedef enum {
    TL_CORRECT_AUTOPILOT,
    TL_CORRECT_RECEIVER,
    TL_CORRECT_NOTHING,
} TlCorrectionsTarget;

typedef struct {
    char *port; /* NULL where there is no such device */
    TlLineLayout layout;
    GStrv channels;
} TlLineDevice;

typedef struct {
    /* What flags can say too: NULL, or 0, where the file does not. */
    char *name, *listen, *log, *identity, *camera, *nmea;
    gboolean secure;
    int rate, nmea_rate, keep_days;

    char *autopilot; /* its port */
    int system;
    double heartbeat_patience, watchdog; /* s */

    TlPlaceSource place_source;
    TlHeadingSource heading_source;
    TlCorrectionsTarget corrections;
    char *receiver; /* its port, for NMEA */
    TlMounting mounting;

    TlLineDevice hitch; /* its one value is in degrees */
    TlLineDevice instrument;
} TlRobotConfig;

/* Errors name the file, and the key or the line. */
TlRobotConfig *tl_robot_config_load(const char *path, GError **error);
void tl_robot_config_free(TlRobotConfig *config);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRobotConfig, tl_robot_config_free)
