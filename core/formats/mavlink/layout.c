#include "core/formats/mavlink/layout.h"

#define MEMBER(path) (((TlMavMessage *)NULL)->path)

/* clang-format off */
#define TYPE_OF(value) _Generic((value), \
    guint8: TL_MAV_U8, guint8 *: TL_MAV_U8, gint8: TL_MAV_I8, char *: TL_MAV_TEXT, \
    guint16: TL_MAV_U16, gint16: TL_MAV_I16, guint32: TL_MAV_U32, gint32: TL_MAV_I32, \
    guint64: TL_MAV_U64, float: TL_MAV_FLOAT, float *: TL_MAV_FLOAT)

/* A field of the message that M names. Its type and size are those of the struct's member. */
#define F(name) \
    {#name, TYPE_OF(MEMBER(M.name)), offsetof(TlMavMessage, M.name), \
     sizeof MEMBER(M.name) - (TYPE_OF(MEMBER(M.name)) == TL_MAV_TEXT)}

#define LAYOUT(name, crc_extra, base_size) \
    {#name, TL_MAV_##name, crc_extra, base_size, G_N_ELEMENTS(name), name}

#define M heartbeat
static const TlMavField HEARTBEAT[] = {
    F(custom_mode), F(type), F(autopilot), F(base_mode), F(system_status), F(mavlink_version)};
#undef M

#define M sys_status
static const TlMavField SYS_STATUS[] = {
    F(onboard_control_sensors_present), F(onboard_control_sensors_enabled),
    F(onboard_control_sensors_health), F(load), F(voltage_battery), F(current_battery),
    F(drop_rate_comm), F(errors_comm), F(errors_count1), F(errors_count2), F(errors_count3),
    F(errors_count4), F(battery_remaining), F(onboard_control_sensors_present_extended),
    F(onboard_control_sensors_enabled_extended), F(onboard_control_sensors_health_extended)};
#undef M

#define M system_time
static const TlMavField SYSTEM_TIME[] = {
    F(time_unix_usec), F(time_boot_ms)};
#undef M

#define M param_request_read
static const TlMavField PARAM_REQUEST_READ[] = {
    F(param_index), F(target_system), F(target_component), F(param_id)};
#undef M

#define M param_value
static const TlMavField PARAM_VALUE[] = {
    F(param_value), F(param_count), F(param_index), F(param_id), F(param_type)};
#undef M

#define M param_set
static const TlMavField PARAM_SET[] = {
    F(param_value), F(target_system), F(target_component), F(param_id), F(param_type)};
#undef M

#define M gps_raw_int
static const TlMavField GPS_RAW_INT[] = {
    F(time_usec), F(lat), F(lon), F(alt), F(eph), F(epv), F(vel), F(cog), F(fix_type),
    F(satellites_visible), F(alt_ellipsoid), F(h_acc), F(v_acc), F(vel_acc), F(hdg_acc), F(yaw)};
#undef M

#define M attitude
static const TlMavField ATTITUDE[] = {
    F(time_boot_ms), F(roll), F(pitch), F(yaw), F(rollspeed), F(pitchspeed), F(yawspeed)};
#undef M

#define M global_position_int
static const TlMavField GLOBAL_POSITION_INT[] = {
    F(time_boot_ms), F(lat), F(lon), F(alt), F(relative_alt), F(vx), F(vy), F(vz), F(hdg)};
#undef M

#define M mission_item
static const TlMavField MISSION_ITEM[] = {
    F(param1), F(param2), F(param3), F(param4), F(x), F(y), F(z), F(seq), F(command),
    F(target_system), F(target_component), F(frame), F(current), F(autocontinue), F(mission_type)};
#undef M

#define M mission_request
static const TlMavField MISSION_REQUEST[] = {
    F(seq), F(target_system), F(target_component), F(mission_type)};
#undef M

#define M mission_current
static const TlMavField MISSION_CURRENT[] = {
    F(seq), F(total), F(mission_state), F(mission_mode)};
#undef M

#define M mission_request_list
static const TlMavField MISSION_REQUEST_LIST[] = {
    F(target_system), F(target_component), F(mission_type)};
#undef M

#define M mission_count
static const TlMavField MISSION_COUNT[] = {
    F(count), F(target_system), F(target_component), F(mission_type)};
#undef M

#define M mission_clear_all
static const TlMavField MISSION_CLEAR_ALL[] = {
    F(target_system), F(target_component), F(mission_type)};
#undef M

#define M mission_item_reached
static const TlMavField MISSION_ITEM_REACHED[] = {
    F(seq)};
#undef M

#define M mission_ack
static const TlMavField MISSION_ACK[] = {
    F(target_system), F(target_component), F(type), F(mission_type)};
#undef M

#define M mission_request_int
static const TlMavField MISSION_REQUEST_INT[] = {
    F(seq), F(target_system), F(target_component), F(mission_type)};
#undef M

#define M nav_controller_output
static const TlMavField NAV_CONTROLLER_OUTPUT[] = {
    F(nav_roll), F(nav_pitch), F(alt_error), F(aspd_error), F(xtrack_error), F(nav_bearing),
    F(target_bearing), F(wp_dist)};
#undef M

#define M request_data_stream
static const TlMavField REQUEST_DATA_STREAM[] = {
    F(req_message_rate), F(target_system), F(target_component), F(req_stream_id), F(start_stop)};
#undef M

#define M manual_control
static const TlMavField MANUAL_CONTROL[] = {
    F(x), F(y), F(z), F(r), F(buttons), F(target), F(buttons2), F(enabled_extensions), F(s), F(t),
    F(aux1), F(aux2), F(aux3), F(aux4), F(aux5), F(aux6)};
#undef M

#define M mission_item_int
static const TlMavField MISSION_ITEM_INT[] = {
    F(param1), F(param2), F(param3), F(param4), F(x), F(y), F(z), F(seq), F(command),
    F(target_system), F(target_component), F(frame), F(current), F(autocontinue), F(mission_type)};
#undef M

#define M vfr_hud
static const TlMavField VFR_HUD[] = {
    F(airspeed), F(groundspeed), F(alt), F(climb), F(heading), F(throttle)};
#undef M

#define M command_int
static const TlMavField COMMAND_INT[] = {
    F(param1), F(param2), F(param3), F(param4), F(x), F(y), F(z), F(command), F(target_system),
    F(target_component), F(frame), F(current), F(autocontinue)};
#undef M

#define M command_long
static const TlMavField COMMAND_LONG[] = {
    F(param1), F(param2), F(param3), F(param4), F(param5), F(param6), F(param7), F(command),
    F(target_system), F(target_component), F(confirmation)};
#undef M

#define M command_ack
static const TlMavField COMMAND_ACK[] = {
    F(command), F(result), F(progress), F(result_param2), F(target_system), F(target_component)};
#undef M

#define M set_position_target_local_ned
static const TlMavField SET_POSITION_TARGET_LOCAL_NED[] = {
    F(time_boot_ms), F(x), F(y), F(z), F(vx), F(vy), F(vz), F(afx), F(afy), F(afz), F(yaw),
    F(yaw_rate), F(type_mask), F(target_system), F(target_component), F(coordinate_frame)};
#undef M

#define M radio_status
static const TlMavField RADIO_STATUS[] = {
    F(rxerrors), F(fixed), F(rssi), F(remrssi), F(txbuf), F(noise), F(remnoise)};
#undef M

#define M fence_status
static const TlMavField FENCE_STATUS[] = {
    F(breach_time), F(breach_count), F(breach_status), F(breach_type), F(breach_mitigation)};
#undef M

#define M gps_rtcm_data
static const TlMavField GPS_RTCM_DATA[] = {
    F(flags), F(len), F(data)};
#undef M

#define M home_position
static const TlMavField HOME_POSITION[] = {
    F(latitude), F(longitude), F(altitude), F(x), F(y), F(z), F(q), F(approach_x), F(approach_y),
    F(approach_z), F(time_usec)};
#undef M

#define M named_value_float
static const TlMavField NAMED_VALUE_FLOAT[] = {
    F(time_boot_ms), F(value), F(name)};
#undef M

#define M statustext
static const TlMavField STATUSTEXT[] = {
    F(severity), F(text), F(id), F(chunk_seq)};
#undef M

const TlMavLayout tl_mav_layouts[] = {
    LAYOUT(HEARTBEAT, 50, 9),
    LAYOUT(SYS_STATUS, 124, 31),
    LAYOUT(SYSTEM_TIME, 137, 12),
    LAYOUT(PARAM_REQUEST_READ, 214, 20),
    LAYOUT(PARAM_VALUE, 220, 25),
    LAYOUT(PARAM_SET, 168, 23),
    LAYOUT(GPS_RAW_INT, 24, 30),
    LAYOUT(ATTITUDE, 39, 28),
    LAYOUT(GLOBAL_POSITION_INT, 104, 28),
    LAYOUT(MISSION_ITEM, 254, 37),
    LAYOUT(MISSION_REQUEST, 230, 4),
    LAYOUT(MISSION_CURRENT, 28, 2),
    LAYOUT(MISSION_REQUEST_LIST, 132, 2),
    LAYOUT(MISSION_COUNT, 221, 4),
    LAYOUT(MISSION_CLEAR_ALL, 232, 2),
    LAYOUT(MISSION_ITEM_REACHED, 11, 2),
    LAYOUT(MISSION_ACK, 153, 3),
    LAYOUT(MISSION_REQUEST_INT, 196, 4),
    LAYOUT(NAV_CONTROLLER_OUTPUT, 183, 26),
    LAYOUT(REQUEST_DATA_STREAM, 148, 6),
    LAYOUT(MANUAL_CONTROL, 243, 11),
    LAYOUT(MISSION_ITEM_INT, 38, 37),
    LAYOUT(VFR_HUD, 20, 20),
    LAYOUT(COMMAND_INT, 158, 35),
    LAYOUT(COMMAND_LONG, 152, 33),
    LAYOUT(COMMAND_ACK, 143, 3),
    LAYOUT(SET_POSITION_TARGET_LOCAL_NED, 143, 53),
    LAYOUT(RADIO_STATUS, 185, 9),
    LAYOUT(FENCE_STATUS, 189, 8),
    LAYOUT(GPS_RTCM_DATA, 35, 182),
    LAYOUT(HOME_POSITION, 104, 52),
    LAYOUT(NAMED_VALUE_FLOAT, 170, 18),
    LAYOUT(STATUSTEXT, 83, 51),
    {NULL},
};
/* clang-format on */

const TlMavLayout *tl_mav_layout_find(guint32 id)
{
    for (const TlMavLayout *layout = tl_mav_layouts; layout->name != NULL; layout++) {
        if (layout->id == id)
            return layout;
    }
    return NULL;
}

gsize tl_mav_layout_size(const TlMavLayout *layout)
{
    gsize size = 0;

    for (guint i = 0; i < layout->field_count; i++)
        size += layout->fields[i].size;
    return size;
}

gsize tl_mav_type_size(TlMavType type)
{
    static const guint8 SIZES[] = {
        [TL_MAV_U8] = 1,  [TL_MAV_I8] = 1,  [TL_MAV_TEXT] = 1,  [TL_MAV_U16] = 2, [TL_MAV_I16] = 2,
        [TL_MAV_U32] = 4, [TL_MAV_I32] = 4, [TL_MAV_FLOAT] = 4, [TL_MAV_U64] = 8,
    };

    return SIZES[type];
}

/* Between the host's byte order and the wire's, in either direction. */
static void copy_field(guint8 *to, const guint8 *from, const TlMavField *field)
{
    gsize flip = G_BYTE_ORDER == G_LITTLE_ENDIAN ? 0 : tl_mav_type_size(field->type) - 1;

    for (gsize i = 0; i < field->size; i++)
        to[i] = from[i ^ flip];
}

gsize tl_mav_layout_pack(const TlMavLayout *layout, const TlMavMessage *message,
                         guint8 payload[TL_MAV_MAX_PAYLOAD])
{
    gsize size = 0;

    for (guint i = 0; i < layout->field_count; i++) {
        const TlMavField *field = &layout->fields[i];
        const guint8 *value = (const guint8 *)message + field->offset;

        if (field->type == TL_MAV_TEXT) {
            memset(payload + size, 0, field->size);
            memcpy(payload + size, value, strnlen((const char *)value, field->size));
        } else {
            copy_field(payload + size, value, field);
        }
        size += field->size;
    }
    return size;
}

void tl_mav_layout_unpack(const TlMavLayout *layout, const guint8 *payload, gsize size,
                          TlMavMessage *message)
{
    guint8 padded[TL_MAV_MAX_PAYLOAD] = {0};
    gsize at = 0;

    memcpy(padded, payload, MIN(size, sizeof padded));
    memset(message, 0, sizeof *message);
    message->id = layout->id;
    for (guint i = 0; i < layout->field_count; i++) {
        const TlMavField *field = &layout->fields[i];

        copy_field((guint8 *)message + field->offset, padded + at, field);
        at += field->size;
    }
}
