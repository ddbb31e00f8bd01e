/*
 * The MAVLink messages that Towline knows, with the protocol's own names and units. Fields are in
 * wire order. Text has room for a NUL, which a decoded message always has.
 */
#pragma once

#include <glib.h>

typedef enum {
    TL_MAV_HEARTBEAT = 0,
    TL_MAV_SYS_STATUS = 1,
    TL_MAV_SYSTEM_TIME = 2,
    TL_MAV_PARAM_REQUEST_READ = 20,
    TL_MAV_PARAM_VALUE = 22,
    TL_MAV_PARAM_SET = 23,
    TL_MAV_GPS_RAW_INT = 24,
    TL_MAV_ATTITUDE = 30,
    TL_MAV_GLOBAL_POSITION_INT = 33,
    TL_MAV_MISSION_ITEM = 39,
    TL_MAV_MISSION_REQUEST = 40,
    TL_MAV_MISSION_CURRENT = 42,
    TL_MAV_MISSION_REQUEST_LIST = 43,
    TL_MAV_MISSION_COUNT = 44,
    TL_MAV_MISSION_CLEAR_ALL = 45,
    TL_MAV_MISSION_ITEM_REACHED = 46,
    TL_MAV_MISSION_ACK = 47,
    TL_MAV_MISSION_REQUEST_INT = 51,
    TL_MAV_NAV_CONTROLLER_OUTPUT = 62,
    TL_MAV_REQUEST_DATA_STREAM = 66,
    TL_MAV_MANUAL_CONTROL = 69,
    TL_MAV_MISSION_ITEM_INT = 73,
    TL_MAV_VFR_HUD = 74,
    TL_MAV_COMMAND_INT = 75,
    TL_MAV_COMMAND_LONG = 76,
    TL_MAV_COMMAND_ACK = 77,
    TL_MAV_SET_POSITION_TARGET_LOCAL_NED = 84,
    TL_MAV_RADIO_STATUS = 109,
    TL_MAV_FENCE_STATUS = 162,
    TL_MAV_GPS_RTCM_DATA = 233,
    TL_MAV_HOME_POSITION = 242,
    TL_MAV_NAMED_VALUE_FLOAT = 251,
    TL_MAV_STATUSTEXT = 253,
} TlMavId;

typedef struct {
    guint32 custom_mode;
    guint8 type, autopilot, base_mode, system_status, mavlink_version;
} TlMavHeartbeat;

typedef struct {
    guint32 onboard_control_sensors_present, onboard_control_sensors_enabled,
        onboard_control_sensors_health;
    guint16 load;            /* 0.1% */
    guint16 voltage_battery; /* mV */
    gint16 current_battery;  /* 0.01 A */
    guint16 drop_rate_comm;  /* 0.01% */
    guint16 errors_comm, errors_count1, errors_count2, errors_count3, errors_count4;
    gint8 battery_remaining; /* % */
    guint32 onboard_control_sensors_present_extended, onboard_control_sensors_enabled_extended,
        onboard_control_sensors_health_extended;
} TlMavSysStatus;

typedef struct {
    guint64 time_unix_usec;
    guint32 time_boot_ms;
} TlMavSystemTime;

typedef struct {
    gint16 param_index;
    guint8 target_system, target_component;
    char param_id[16 + 1];
} TlMavParamRequestRead;

typedef struct {
    float param_value;
    guint16 param_count, param_index;
    char param_id[16 + 1];
    guint8 param_type;
} TlMavParamValue;

typedef struct {
    float param_value;
    guint8 target_system, target_component;
    char param_id[16 + 1];
    guint8 param_type;
} TlMavParamSet;

typedef struct {
    guint64 time_usec;
    gint32 lat, lon; /* 1e-7 degrees */
    gint32 alt;      /* mm */
    guint16 eph, epv;
    guint16 vel; /* cm/s */
    guint16 cog; /* 0.01 degrees */
    guint8 fix_type, satellites_visible;
    gint32 alt_ellipsoid; /* mm */
    guint32 h_acc, v_acc; /* mm */
    guint32 vel_acc;      /* mm/s */
    guint32 hdg_acc;      /* 1e-5 degrees */
    guint16 yaw;          /* 0.01 degrees */
} TlMavGpsRawInt;

typedef struct {
    guint32 time_boot_ms;
    float roll, pitch, yaw;                /* rad */
    float rollspeed, pitchspeed, yawspeed; /* rad/s */
} TlMavAttitude;

typedef struct {
    guint32 time_boot_ms;
    gint32 lat, lon;          /* 1e-7 degrees */
    gint32 alt, relative_alt; /* mm */
    gint16 vx, vy, vz;        /* cm/s */
    guint16 hdg;              /* 0.01 degrees */
} TlMavGlobalPositionInt;

typedef struct {
    float param1, param2, param3, param4, x, y, z;
    guint16 seq, command;
    guint8 target_system, target_component, frame, current, autocontinue, mission_type;
} TlMavMissionItem;

typedef struct {
    guint16 seq;
    guint8 target_system, target_component, mission_type;
} TlMavMissionRequest;

typedef struct {
    guint16 seq, total;
    guint8 mission_state, mission_mode;
} TlMavMissionCurrent;

typedef struct {
    guint8 target_system, target_component, mission_type;
} TlMavMissionRequestList;

typedef struct {
    guint16 count;
    guint8 target_system, target_component, mission_type;
} TlMavMissionCount;

typedef struct {
    guint16 seq;
} TlMavMissionItemReached;

typedef struct {
    guint8 target_system, target_component, type, mission_type;
} TlMavMissionAck;

typedef struct {
    float nav_roll, nav_pitch;          /* degrees */
    float alt_error;                    /* m */
    float aspd_error;                   /* m/s */
    float xtrack_error;                 /* m */
    gint16 nav_bearing, target_bearing; /* degrees */
    guint16 wp_dist;                    /* m */
} TlMavNavControllerOutput;

typedef struct {
    guint16 req_message_rate; /* Hz */
    guint8 target_system, target_component, req_stream_id, start_stop;
} TlMavRequestDataStream;

typedef struct {
    gint16 x, y, z, r;
    guint16 buttons;
    guint8 target;
    guint16 buttons2;
    guint8 enabled_extensions;
    gint16 s, t, aux1, aux2, aux3, aux4, aux5, aux6;
} TlMavManualControl;

typedef struct {
    float param1, param2, param3, param4;
    gint32 x, y;
    float z;
    guint16 seq, command;
    guint8 target_system, target_component, frame, current, autocontinue, mission_type;
} TlMavMissionItemInt;

typedef struct {
    float airspeed, groundspeed; /* m/s */
    float alt;                   /* m */
    float climb;                 /* m/s */
    gint16 heading;              /* degrees */
    guint16 throttle;            /* % */
} TlMavVfrHud;

typedef struct {
    float param1, param2, param3, param4;
    gint32 x, y;
    float z;
    guint16 command;
    guint8 target_system, target_component, frame, current, autocontinue;
} TlMavCommandInt;

typedef struct {
    float param1, param2, param3, param4, param5, param6, param7;
    guint16 command;
    guint8 target_system, target_component, confirmation;
} TlMavCommandLong;

typedef struct {
    guint16 command;
    guint8 result, progress;
    gint32 result_param2;
    guint8 target_system, target_component;
} TlMavCommandAck;

typedef struct {
    guint32 time_boot_ms;
    float x, y, z;       /* m */
    float vx, vy, vz;    /* m/s */
    float afx, afy, afz; /* m/s² */
    float yaw;           /* rad */
    float yaw_rate;      /* rad/s */
    guint16 type_mask;
    guint8 target_system, target_component, coordinate_frame;
} TlMavSetPositionTargetLocalNed;

typedef struct {
    guint16 rxerrors, fixed;
    guint8 rssi, remrssi;
    guint8 txbuf; /* % */
    guint8 noise, remnoise;
} TlMavRadioStatus;

typedef struct {
    guint32 breach_time; /* ms */
    guint16 breach_count;
    guint8 breach_status, breach_type, breach_mitigation;
} TlMavFenceStatus;

typedef struct {
    guint8 flags, len, data[180];
} TlMavGpsRtcmData;

typedef struct {
    gint32 latitude, longitude; /* 1e-7 degrees */
    gint32 altitude;            /* mm */
    float x, y, z;              /* m */
    float q[4];
    float approach_x, approach_y, approach_z; /* m */
    guint64 time_usec;
} TlMavHomePosition;

typedef struct {
    guint32 time_boot_ms;
    float value;
    char name[10 + 1];
} TlMavNamedValueFloat;

typedef struct {
    guint8 severity;
    char text[50 + 1];
    guint16 id;
    guint8 chunk_seq;
} TlMavStatustext;

/* Such as {TL_MAV_MISSION_COUNT, .mission_count = {.count = 3}}. */
typedef struct {
    guint32 id;               /* TlMavId, which says which member of the union holds */
    guint8 system, component; /* of its sender; not needed for sending */
    union {
        TlMavHeartbeat heartbeat;
        TlMavSysStatus sys_status;
        TlMavSystemTime system_time;
        TlMavParamRequestRead param_request_read;
        TlMavParamValue param_value;
        TlMavParamSet param_set;
        TlMavGpsRawInt gps_raw_int;
        TlMavAttitude attitude;
        TlMavGlobalPositionInt global_position_int;
        TlMavMissionItem mission_item;
        TlMavMissionRequest mission_request;
        TlMavMissionCurrent mission_current;
        TlMavMissionRequestList mission_request_list;
        TlMavMissionCount mission_count;
        TlMavMissionRequestList mission_clear_all;
        TlMavMissionItemReached mission_item_reached;
        TlMavMissionAck mission_ack;
        TlMavMissionRequest mission_request_int;
        TlMavNavControllerOutput nav_controller_output;
        TlMavRequestDataStream request_data_stream;
        TlMavManualControl manual_control;
        TlMavMissionItemInt mission_item_int;
        TlMavVfrHud vfr_hud;
        TlMavCommandInt command_int;
        TlMavCommandLong command_long;
        TlMavCommandAck command_ack;
        TlMavSetPositionTargetLocalNed set_position_target_local_ned;
        TlMavRadioStatus radio_status;
        TlMavFenceStatus fence_status;
        TlMavGpsRtcmData gps_rtcm_data;
        TlMavHomePosition home_position;
        TlMavNamedValueFloat named_value_float;
        TlMavStatustext statustext;
    };
} TlMavMessage;
