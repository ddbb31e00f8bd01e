/* The robot's command line. */
#pragma once

#include <gio/gio.h>

#include "core/robot/devices/config.h"
#include "core/robot/sim/simulator.h"

typedef struct {
    gboolean version, pair, json, secure, simulate, check, exit_with_stdin;
    char *name, *log, *identity, *camera, *nmea;
    GInetSocketAddress *address;
    int rate, nmea_rate, keep_days;
    TlLonLat place;
    TlSimOptions simulator;
    TlRobotConfig *config; /* NULL for the simulator */
} TlRobotOptions;

/* Fills in every default. `options` is to be cleared whatever the result. */
gboolean tl_robot_options_parse(TlRobotOptions *options, char **arguments, GError **error);
void tl_robot_options_clear(TlRobotOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TlRobotOptions, tl_robot_options_clear)
