/* How the rover moves in each mode. It is skid-steered. */
#include "tests/support/rover/rover.h"

#define ACCELERATION 2.0 /* m/s² */
#define COASTING 1.0     /* m/s², since Hold does not brake */
#define MOST_TURN 2.0    /* rad/s */
#define LOOK_AHEAD 0.4   /* m */

typedef struct {
    double speed, turn;
} Demand;

static TlPoint locate(const TestRover *rover, const TlMavMissionItemInt *item)
{
    return tl_frame_to_local(rover->frame, (TlLonLat){item->y / 1e7, item->x / 1e7});
}

static Demand pursue(const TestRover *rover, TlPoint to)
{
    TlPoint nearest = tl_point_on_edge(rover->pose.at, rover->origin, to);
    double left = tl_point_distance(nearest, to);
    TlPoint aim = left > LOOK_AHEAD ? tl_point_between(nearest, to, LOOK_AHEAD / left) : to;
    double off = tl_angle_wrap(tl_point_heading_to(rover->pose.at, aim) - rover->pose.heading);

    if (fabs(off) > 1)
        return (Demand){0, off};
    return (Demand){rover->cruise, 2 * fmax(rover->speed, 0.2) * sin(off) / LOOK_AHEAD};
}

static Demand follow_mission(TestRover *rover)
{
    for (; rover->mission_state == 3 && rover->current < rover->mission->len; rover->current++) {
        const TlMavMissionItemInt *item =
            &g_array_index(rover->mission, TlMavMissionItemInt, rover->current);

        if (item->command == 178)
            rover->cruise = item->param2;
        if (item->command != 16)
            continue;

        TlPoint to = locate(rover, item);
        if (tl_point_distance(rover->pose.at, to) > test_rover_get(rover, "WP_RADIUS") &&
            tl_point_dot(tl_point_sub(to, rover->pose.at), tl_point_sub(to, rover->origin)) > 0)
            return pursue(rover, to);
        rover->origin = to;
        test_rover_send(rover, (TlMavMessage){46, .mission_item_reached = {rover->current}});
    }

    /* It stays in Auto. */
    if (rover->mission_state == 3) {
        rover->mission_state = 5;
        rover->current = rover->mission->len - 1;
    }
    return (Demand){0, 0};
}

static double get_rc(const TestRover *rover, const char *map, const char *suffix)
{
    g_autofree char *name = g_strdup_printf("RC%.0f_%s", test_rover_get(rover, map), suffix);

    return test_rover_get(rover, name);
}

/* The value becomes a pulse between MIN and MAX, which is then measured from TRIM in `steps`. */
static double read_stick(const TestRover *rover, const char *map, int value, double steps)
{
    double min = get_rc(rover, map, "MIN"), max = get_rc(rover, map, "MAX");
    double low = get_rc(rover, map, "TRIM") - get_rc(rover, map, "DZ");
    double high = get_rc(rover, map, "TRIM") + get_rc(rover, map, "DZ");
    double pulse = floor(min + (max - min) * (value + 1000) / 2000);
    double count = pulse > high  ? steps * (pulse - high) / (max - high)
                   : pulse < low ? steps * (pulse - low) / (low - min)
                                 : 0;

    return trunc(get_rc(rover, map, "REVERSED") == 1 ? -count : count) / steps;
}

/* No transmitter's sticks take over, so without the radio failsafe the last values stay. */
static gboolean has_sticks(const TestRover *rover)
{
    double life = test_rover_get(rover, "RC_OVERRIDE_TIME");

    return isfinite(rover->sticks_at) && life != 0 &&
           (life < 0 || test_rover_get(rover, "FS_THR_ENABLE") == 0 ||
            rover->clock < rover->sticks_at + life);
}

static Demand follow_sticks(const TestRover *rover)
{
    double type = test_rover_get(rover, "PILOT_STEER_TYPE");
    double first = read_stick(rover, "RCMAP_ROLL", rover->steering, 4500);
    double second = read_stick(rover, "RCMAP_THROTTLE", rover->throttle, 100);
    double throttle = type == 1 ? (first + second) / 2 : second;
    double clockwise = type == 1 ? (first - second) / 2 : type != 3 && second < 0 ? -first : first;

    return (Demand){100 * throttle / test_rover_get(rover, "CRUISE_THROTTLE") *
                        test_rover_get(rover, "CRUISE_SPEED"),
                    -clockwise};
}

static Demand decide(TestRover *rover)
{
    double top = test_rover_get(rover, "WP_SPEED");

    if (!rover->is_armed)
        return (Demand){0, 0};
    if (rover->mode == 10)
        return follow_mission(rover);
    if (rover->mode == 11 && hypot(rover->pose.at.x, rover->pose.at.y) > 1)
        return pursue(rover, (TlPoint){0, 0});
    if (rover->mode == 15 && rover->clock < rover->guided_at + 3)
        return (Demand){CLAMP(rover->guided_speed, -top, top), rover->guided_turn};
    if (rover->mode <= 3 && has_sticks(rover))
        return follow_sticks(rover);
    return (Demand){0, 0};
}

static gboolean is_beyond_fence(const TestRover *rover)
{
    TlPoint at = rover->pose.at;

    for (guint i = 0; i < rover->fence->len;) {
        const TlMavMissionItemInt *item = &g_array_index(rover->fence, TlMavMissionItemInt, i);
        guint count = item->command <= 5002 ? (guint)item->param1 : 1;
        gboolean is_inside =
            count == 1 && tl_point_distance(at, locate(rover, item)) < item->param1;

        for (guint j = 0; count > 1 && j < count; j++) {
            TlPoint a = locate(rover, &item[j]), b = locate(rover, &item[(j + 1) % count]);

            if ((a.y > at.y) != (b.y > at.y) &&
                at.x < a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x))
                is_inside = !is_inside;
        }
        if (is_inside != (item->command == 5001 || item->command == 5003))
            return TRUE;
        i += count;
    }
    return FALSE;
}

static void watch_fence(TestRover *rover)
{
    gboolean was_breached = rover->is_breached;
    double action = test_rover_get(rover, "FENCE_ACTION");

    rover->is_breached = test_rover_get(rover, "FENCE_ENABLE") == 1 &&
                         ((int)test_rover_get(rover, "FENCE_TYPE") & 4) != 0 &&
                         is_beyond_fence(rover);
    if (rover->is_breached && !was_breached && action != 0) {
        test_rover_say(rover, 2, "Polygon fence breached");
        test_rover_set_mode(rover, action == 2 ? 4 : 11);
    }
}

void test_rover_move(TestRover *rover, double seconds)
{
    Demand demand = decide(rover);
    double change = (rover->mode == 4 ? COASTING : ACCELERATION) * seconds;

    rover->speed += CLAMP(demand.speed - rover->speed, -change, change);
    rover->turn = CLAMP(demand.turn, -MOST_TURN, MOST_TURN);
    rover->pose.heading += rover->turn * seconds / 2;
    rover->pose = tl_pose_ahead(rover->pose, rover->speed * seconds);
    rover->pose.heading = tl_angle_wrap(rover->pose.heading + rover->turn * seconds / 2);
    if (rover->tongue > 0)
        rover->hitch +=
            seconds * (rover->turn - (rover->speed * sin(rover->hitch) -
                                      rover->hitch_offset * rover->turn * cos(rover->hitch)) /
                                         rover->tongue);
    if (rover->speed != 0)
        watch_fence(rover);
}
