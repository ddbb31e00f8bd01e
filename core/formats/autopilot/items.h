/* The mission and fence items of autopilot files and links. */
#pragma once

#include "core/geo/frame.h"

/* MAVLink's MAV_CMD numbers. */
enum {
    TL_COMMAND_WAYPOINT = 16,
    TL_COMMAND_SPLINE_WAYPOINT = 82,
    TL_COMMAND_CHANGE_SPEED = 178,
    TL_COMMAND_INCLUSION_VERTEX = 5001,
    TL_COMMAND_EXCLUSION_VERTEX = 5002,
    TL_COMMAND_INCLUSION_CIRCLE = 5003,
    TL_COMMAND_EXCLUSION_CIRCLE = 5004,
};

/* MAVLink's MAV_FRAME numbers. */
enum {
    TL_MAV_FRAME_GLOBAL = 0,
    TL_MAV_FRAME_NO_POSITION = 2,
    TL_MAV_FRAME_ABOVE_HOME = 3,
};

/* A fence is loaded apart from its mission, so it has a file of its own with this extension. */
#define TL_FENCE_EXTENSION "fence.waypoints"

/* The member of a .plan file that keeps the fields, for which a list of waypoints has no place. */
#define TL_FIELDS_MEMBER "towlineFields"

typedef struct {
    int command;
    int frame;
    double parameters[4];
    TlLonLat place;
    double distance; /* m along the plan, of the trailer, for a waypoint of tl_route_items() */
} TlMissionItem;
