#include "tests/support/rover/rover.h"

typedef struct {
    double period, due;
} Stream;

static const struct {
    const char *name;
    double value;
} DEFAULTS[] = {
    {"FS_GCS_ENABLE", 0},    {"FS_ACTION", 2},        {"FS_GCS_TIMEOUT", 5},   {"FS_TIMEOUT", 1.5},
    {"MAV_GCS_SYSID", 255},  {"RC_OVERRIDE_TIME", 3}, {"FENCE_ENABLE", 0},     {"FENCE_TYPE", 6},
    {"FENCE_ACTION", 2},     {"FENCE_MARGIN", 2},     {"WP_RADIUS", 2},        {"WP_SPEED", 2},
    {"MIS_RESTART", 0},      {"CRUISE_SPEED", 2},     {"CRUISE_THROTTLE", 50}, {"FS_THR_ENABLE", 1},
    {"PILOT_STEER_TYPE", 0}, {"RCMAP_ROLL", 1},       {"RCMAP_THROTTLE", 3},   {"RC1_MIN", 1100},
    {"RC1_MAX", 1900},       {"RC1_TRIM", 1500},      {"RC1_DZ", 30},          {"RC1_REVERSED", 0},
    {"RC3_MIN", 1100},       {"RC3_MAX", 1900},       {"RC3_TRIM", 1500},      {"RC3_DZ", 30},
    {"RC3_REVERSED", 0},
};

/* In the order in which they are sent. */
static const guint STREAMED[] = {0, 1, 2, 24, 30, 251, 33, 42};

void test_rover_set(TestRover *rover, const char *name, double value)
{
    g_hash_table_insert(rover->parameters, g_strdup(name), g_memdup2(&value, sizeof value));
}

double test_rover_get(const TestRover *rover, const char *name)
{
    const double *value = g_hash_table_lookup(rover->parameters, name);

    return value != NULL ? *value : NAN;
}

static void set_stream(TestRover *rover, guint id, double period)
{
    g_hash_table_insert(rover->streams, GUINT_TO_POINTER(id),
                        g_memdup2(&(Stream){period, rover->clock}, sizeof(Stream)));
}

void test_rover_reboot(TestRover *rover)
{
    rover->clock = rover->speed = 0;
    rover->mode = rover->current = 0;
    rover->mission_state = 2;
    rover->is_armed = rover->upload.is_open = FALSE;
    rover->heard = INFINITY;
    rover->sticks_at = rover->guided_at = -INFINITY;
    for (guint i = 0; i < G_N_ELEMENTS(STREAMED); i++)
        set_stream(rover, STREAMED[i], STREAMED[i] == 251 ? 0.1 : 1);
}

TestRover *test_rover_new(TlGeoPose place)
{
    TestRover *rover = g_new(TestRover, 1);

    *rover = (TestRover){
        .pose = {.heading = tl_heading_from_compass(place.heading_deg)},
        .fix_type = 6,
        .battery = 90,
        .capacity = 655,
        .fence_bytes = 672,
        .mission = g_array_new(FALSE, TRUE, sizeof(TlMavMissionItemInt)),
        .fence = g_array_new(FALSE, TRUE, sizeof(TlMavMissionItemInt)),
        .rtcm = g_byte_array_new(),
        .frame = tl_frame_new(place.at),
        .parameters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .streams = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .fragments = g_byte_array_new(),
        .upload.fence = g_array_new(FALSE, TRUE, sizeof(TlMavMissionItemInt)),
    };
    for (guint i = 0; i < G_N_ELEMENTS(DEFAULTS); i++)
        test_rover_set(rover, DEFAULTS[i].name, DEFAULTS[i].value);
    test_rover_reboot(rover);
    rover->clock = 60;
    return rover;
}

void test_rover_free(TestRover *rover)
{
    g_array_unref(rover->mission);
    g_array_unref(rover->fence);
    g_array_unref(rover->upload.fence);
    g_byte_array_unref(rover->rtcm);
    g_byte_array_unref(rover->fragments);
    g_hash_table_unref(rover->parameters);
    g_hash_table_unref(rover->streams);
    g_queue_clear_full(&rover->outbox, g_free);
    tl_frame_unref(rover->frame);
    g_free(rover);
}

void test_rover_send(TestRover *rover, TlMavMessage message)
{
    message.system = 1;
    message.component = message.component != 0 ? message.component : 1;
    g_queue_push_tail(&rover->outbox, g_memdup2(&message, sizeof message));
}

gboolean test_rover_next(TestRover *rover, TlMavMessage *message)
{
    g_autofree TlMavMessage *oldest = g_queue_pop_head(&rover->outbox);

    if (oldest != NULL)
        *message = *oldest;
    return oldest != NULL;
}

void test_rover_say(TestRover *rover, guint8 severity, const char *text)
{
    TlMavMessage message = {253, .statustext = {severity}};

    g_strlcpy(message.statustext.text, text, sizeof message.statustext.text);
    test_rover_send(rover, message);
}

static void send_value(TestRover *rover, const char *name, double value)
{
    TlMavMessage message = {251,
                            .named_value_float = {(guint32)(rover->clock * 1000), (float)value}};

    g_strlcpy(message.named_value_float.name, name, sizeof message.named_value_float.name);
    test_rover_send(rover, message);
}

static void send_heartbeat(TestRover *rover)
{
    test_rover_send(
        rover,
        (TlMavMessage){0, .heartbeat = {rover->mode, 10, 3, rover->is_armed ? 129 : 1,
                                        rover->has_failed_safe ? 5 : 3 + (rover->mode != 4), 3}});
    /* A companion computer, which is not to be believed. */
    test_rover_send(rover, (TlMavMessage){0, .component = 191, .heartbeat = {4, 18, 8, 129, 4, 3}});
}

static gboolean report(TestRover *rover, guint id)
{
    TlGeoPose place = tl_frame_pose_to_geo(rover->frame, rover->pose);
    TlPoint velocity =
        tl_point_step((TlPoint){0, 0}, tl_point_unit(rover->pose.heading), 100 * rover->speed);
    gint32 lat = (gint32)lround(place.at.lat * 1e7), lon = (gint32)lround(place.at.lon * 1e7);
    guint32 ms = (guint32)(rover->clock * 1000);
    TlMavMessage message = {id};

    switch (id) {
    case 0:
        send_heartbeat(rover);
        return TRUE;
    case 1:
        message.sys_status = (TlMavSysStatus){.voltage_battery = 12600,
                                              .current_battery = -1,
                                              .battery_remaining = (gint8)rover->battery};
        break;
    case 2:
        message.system_time = (TlMavSystemTime){0, ms};
        break;
    case 24:
        /* The last fix is repeated, with its time, until the receiver is given up. */
        if (rover->receiver_died > 0)
            ms = (guint32)(rover->receiver_died * 1000);
        message.gps_raw_int = (TlMavGpsRawInt){ms * G_GUINT64_CONSTANT(1000),
                                               lat,
                                               lon,
                                               80000,
                                               70,
                                               65535,
                                               (guint16)fabs(100 * rover->speed),
                                               65535,
                                               rover->clock > ms / 1e3 + 4 ? 0 : rover->fix_type,
                                               21};
        break;
    case 30:
        message.attitude =
            (TlMavAttitude){ms, .yaw = (float)tl_angle_wrap(tl_radians(place.heading_deg)),
                            .yawspeed = (float)-rover->turn};
        break;
    case 33:
        message.global_position_int =
            (TlMavGlobalPositionInt){ms,
                                     lat,
                                     lon,
                                     80000,
                                     0,
                                     (gint16)lround(velocity.y),
                                     (gint16)lround(velocity.x),
                                     0,
                                     lround(place.heading_deg * 100) % 36000};
        break;
    case 42:
        message.mission_current =
            rover->mission->len > 1 ? (TlMavMissionCurrent){rover->current, rover->mission->len - 1,
                                                            rover->mission_state}
                                    : (TlMavMissionCurrent){0, 0, 1};
        break;
    case 251:
        if (rover->tongue > 0)
            send_value(rover, "HITCH", tl_degrees(rover->hitch));
        if (rover->sensor != NULL)
            send_value(rover, "MAG", rover->sensor(rover->pose.at));
        return TRUE;
    default:
        return FALSE;
    }
    test_rover_send(rover, message);
    return TRUE;
}

gboolean test_rover_set_mode(TestRover *rover, guint mode)
{
    if (mode == rover->mode)
        return TRUE;
    if (mode == 2 || mode == 13 || mode == 14 || mode > 15 ||
        (mode == 10 && rover->mission->len < 2))
        return FALSE;
    if (rover->mission_state == 3)
        rover->mission_state = 4;
    if (mode == 10) {
        if (rover->mission_state != 4 || test_rover_get(rover, "MIS_RESTART") == 1)
            rover->current = 1;
        rover->mission_state = 3;
    }

    /* Whatever speed a mission had set is forgotten. */
    rover->cruise = test_rover_get(rover, "WP_SPEED");
    rover->origin = rover->pose.at;
    rover->guided_at = -INFINITY;
    rover->mode = mode;
    return TRUE;
}

static guint8 set_current(TestRover *rover, guint seq)
{
    if (seq >= rover->mission->len)
        return 4;
    rover->current = MAX(seq, 1);
    rover->origin = rover->pose.at;
    rover->mission_state = rover->mission_state == 3 ? 3 : 4;
    report(rover, 42);
    return 0;
}

static guint8 obey(TestRover *rover, const TlMavCommandLong *command)
{
    switch (command->command) {
    case 20:
        return test_rover_set_mode(rover, 11) ? 0 : 4;
    case 176:
        return command->param1 == 1 && test_rover_set_mode(rover, (guint)command->param2) ? 0 : 4;
    case 178:
        if (rover->mode != 10 && rover->mode != 15)
            return 4;
        rover->cruise = command->param2;
        return 0;
    case 224:
        return set_current(rover, (guint)command->param1);
    case 300:
        if (command->param1 != 0 || command->param2 != 0)
            return 2;
        return test_rover_set_mode(rover, 10) ? 0 : 4;
    case 400:
        if (command->param1 == 1 && rover->fix_type < 3 && command->param2 != 21196) {
            test_rover_say(rover, 2, "Arm: GPS 1: Bad fix");
            return 4;
        }
        rover->is_armed = command->param1 == 1;
        return 0;
    case 511:
        set_stream(rover, (guint)command->param1, command->param2 > 0 ? command->param2 / 1e6 : 1);
        return 0;
    case 512:
        return report(rover, (guint)command->param1) ? 0 : 4;
    default:
        return 3;
    }
}

static void send_parameter(TestRover *rover, const char *name)
{
    TlMavMessage message = {
        22, .param_value = {(float)test_rover_get(rover, name), 900, 65535, .param_type = 9}};

    g_strlcpy(message.param_value.param_id, name, sizeof message.param_value.param_id);
    if (!isnan(message.param_value.param_value))
        test_rover_send(rover, message);
}

static void take_rtcm(TestRover *rover, const TlMavGpsRtcmData *data)
{
    if ((data->flags & 6) == 0)
        g_byte_array_set_size(rover->fragments, 0);
    else if (data->flags != rover->next_fragment)
        return;
    g_byte_array_append(rover->fragments, data->data, MIN(data->len, 180));
    rover->next_fragment = data->flags + 2;
    if ((data->flags & 1) == 0 || data->len < 180 || (data->flags & 6) == 6) {
        g_byte_array_append(rover->rtcm, rover->fragments->data, rover->fragments->len);
        rover->next_fragment = 0;
    }
}

void test_rover_take(TestRover *rover, const TlMavMessage *message)
{
    gboolean is_station = message->system == test_rover_get(rover, "MAV_GCS_SYSID") ||
                          message->system == test_rover_get(rover, "SYSID_MYGCS");
    const TlMavSetPositionTargetLocalNed *target = &message->set_position_target_local_ned;

    if (message->id == 0 && is_station) {
        rover->heard = rover->clock;
    } else if (message->id == 69 && is_station && message->manual_control.target == 1) {
        rover->heard = rover->sticks_at = rover->clock;
        rover->steering = message->manual_control.y != 32767 ? message->manual_control.y : 0;
        rover->throttle = message->manual_control.z != 32767 ? message->manual_control.z : 0;
    } else if (message->id == 76 && message->command_long.target_system <= 1) {
        test_rover_send(
            rover, (TlMavMessage){77, .command_ack = {message->command_long.command,
                                                      obey(rover, &message->command_long), 0, 0,
                                                      message->system, message->component}});
    } else if (message->id == 84 && rover->mode == 15 && target->type_mask == 1511 &&
               target->coordinate_frame == 8) {
        rover->guided_at = rover->clock;
        rover->guided_speed = target->vx;
        rover->guided_turn = -target->yaw_rate;
    } else if (message->id == 66 && message->request_data_stream.req_message_rate > 0) {
        for (guint i = 1; i < G_N_ELEMENTS(STREAMED); i++)
            set_stream(rover, STREAMED[i], 1.0 / message->request_data_stream.req_message_rate);
    } else if (message->id == 20) {
        send_parameter(rover, message->param_request_read.param_id);
    } else if (message->id == 23 && !isnan(test_rover_get(rover, message->param_set.param_id))) {
        test_rover_set(rover, message->param_set.param_id, message->param_set.param_value);
        send_parameter(rover, message->param_set.param_id);
    } else if (message->id == 233) {
        take_rtcm(rover, &message->gps_rtcm_data);
    } else {
        test_rover_take_transfer(rover, message);
    }
}

static void watch_station(TestRover *rover)
{
    double timeout = test_rover_get(rover, "FS_GCS_TIMEOUT");
    double enable = test_rover_get(rover, "FS_GCS_ENABLE"),
           action = test_rover_get(rover, "FS_ACTION");
    gboolean had_failed = rover->has_failed_safe;

    rover->has_failed_safe = rover->clock > rover->heard + (isnan(timeout) ? 2 : timeout) +
                                                test_rover_get(rover, "FS_TIMEOUT");
    if (!rover->has_failed_safe || had_failed || enable == 0 || action == 0 || rover->mode == 4 ||
        (enable == 2 && rover->mode == 10))
        return;
    test_rover_say(rover, 4, "GCS Failsafe");
    test_rover_set_mode(rover, action == 2 ? 4 : 11);
}

/* Nothing in the heartbeat tells this from a person's choice. */
static void watch_battery(TestRover *rover)
{
    gboolean was_flat = rover->is_flat;

    rover->is_flat = rover->battery < 10;
    if (rover->is_flat && !was_flat && test_rover_get(rover, "BATT_FS_LOW_ACT") == 1)
        test_rover_set_mode(rover, 11);
}

void test_rover_step(TestRover *rover, double seconds)
{
    rover->clock += seconds;
    watch_station(rover);
    watch_battery(rover);
    test_rover_tend_upload(rover);
    test_rover_move(rover, seconds);
    for (guint i = 0; i < G_N_ELEMENTS(STREAMED); i++) {
        Stream *stream = g_hash_table_lookup(rover->streams, GUINT_TO_POINTER(STREAMED[i]));

        if (rover->clock >= stream->due) {
            stream->due = fmax(stream->due + stream->period, rover->clock);
            report(rover, STREAMED[i]);
        }
    }
}
