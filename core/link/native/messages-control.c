/* The messages of the control connection. */
#include "core/link/native/messages.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/mission-json.h"

#define MOST_LETTERS 64
#define IN_COMMAND(member) G_STRUCT_OFFSET(TlCommand, member)

static const char *const CONTROLS[] = {
    [TL_CONTROL_NOBODY] = "nobody", [TL_CONTROL_YOU] = "you", [TL_CONTROL_OTHER] = "other"};

/* The members that a command has. */
enum {
    CLOCK = 1 << 0,
    HALTS = 1 << 1,
    RUN = 1 << 2,
    PLAN = 1 << 3,
    DRIVING = 1 << 4,
};

static const struct {
    const char *type;
    guint members;
    TlParameter numbers[3];
} COMMANDS[] = {
    [TL_DO_PING] = {"ping", CLOCK},
    [TL_DO_TAKE] = {"take"},
    [TL_DO_START] = {"start", CLOCK | HALTS | RUN | PLAN | DRIVING},
    [TL_DO_RESUME] = {"resume", CLOCK | HALTS | RUN | DRIVING},
    [TL_DO_PAUSE] = {"pause"},
    [TL_DO_STOP] = {"stop"},
    [TL_DO_CLEAR] = {"clear", CLOCK | HALTS},
    [TL_DO_END] = {"end", RUN},
    [TL_DO_MANUAL] = {"manual",
                      CLOCK | HALTS,
                      {{"speed", .min = -100, 100, IN_COMMAND(motion.speed)},
                       {"yaw_rate", .min = -100, 100, IN_COMMAND(motion.yaw_rate)}}},
    [TL_DO_AIM] = {"aim",
                   0,
                   {{"pan_deg", .min = -TL_MAX_PAN, TL_MAX_PAN, IN_COMMAND(pan_deg)},
                    {"tilt_deg", .min = -TL_MAX_TILT, TL_MAX_TILT, IN_COMMAND(tilt_deg)}}},
    [TL_DO_SPEED_UP] = {"speed-up", 0, {{"times", .min = 1, TL_MAX_SPEED_UP, IN_COMMAND(amount)}}},
    [TL_DO_LOSE_FIX] = {"lose-fix", 0, {{"seconds", .min = 0, 3600, IN_COMMAND(amount)}}},
    [TL_DO_SET_BATTERY] = {"set-battery", 0, {{"percent", .min = 0, 100, IN_COMMAND(amount)}}},
    [TL_DO_CARRY_TO_START] = {"carry-to-start"},
};

void tl_hello_write(GString *out, const TlRobotInfo *info)
{
    tl_json_put_number(out, "version", TL_LINK_VERSION);
    tl_json_put_text(out, "name", info->name);
    tl_channels_write(out, info->channels);
    tl_json_put_text(out, "antenna", tl_antenna_name(info->antenna));
    tl_json_put_flag(out, "simulated", info->simulated);
    tl_json_put_flag(out, "camera", info->has_camera);
    tl_json_put_flag(out, "aim", info->can_aim);
}

TlRobotInfo *tl_hello_read(JsonNode *message, GError **error)
{
    TlRobotInfo read = {
        .name = tl_message_tidy_text(tl_json_get_text(message, "name"), MOST_LETTERS),
        .channels = tl_channels_read(message),
        .simulated = tl_json_get_flag(message, "simulated"),
        .has_camera = tl_json_get_flag(message, "camera"),
        .can_aim = tl_json_get_flag(message, "aim"),
    };
    g_autoptr(TlRobotInfo) info = g_memdup2(&read, sizeof read);

    tl_antenna_from_name(tl_json_get_text(message, "antenna"), &info->antenna);
    if (tl_json_get_number(message, "version") != TL_LINK_VERSION)
        tl_fail(error, TL_ERROR_TOO_NEW,
                _("The robot speaks another version of the link; update Towline on both"));
    else if (info->channels != NULL || tl_message_fail(error, "channels"))
        return g_steal_pointer(&info);
    return NULL;
}

void tl_status_write(GString *out, const TlStatus *status, guint channels)
{
    tl_json_put_number(out, "clock", floor(status->clock * 1000) / 1000);
    tl_json_put_number(out, "halts", status->halts);
    tl_json_put_text(out, "state", tl_robot_state_name(status->state));
    tl_json_put_text(out, "reason", tl_event_name(status->reason));
    tl_json_put_text(out, "control", CONTROLS[status->control]);
    tl_json_put_text(out, "plan", status->plan);
    tl_json_put_text(out, "run", status->run);
    tl_json_put_flag(out, "carry_on", status->carries_on);
    tl_json_put_flag(out, "logging", status->is_logging);
    tl_json_put_number(out, "speed_up", status->speed_up);

    tl_json_open(out, "log", '{');
    tl_json_put_text(out, "run", status->log.run);
    tl_json_put_number(out, "samples", status->log.samples);
    tl_json_put_number(out, "events", status->log.events);
    tl_json_put_flag(out, "ended", status->log.ended);

    tl_json_open(g_string_append_c(out, '}'), "sample", '{');
    for (guint i = 0; i < TL_SAMPLE_FIELDS; i++) {
        tl_json_append_key(out, tl_sample_fields[i].name);
        tl_sample_append(out, &status->sample, i, "null");
    }
    tl_json_append_key(g_string_append_c(out, '}'), "readings");
    tl_json_append_numbers(out, status->sample.channels, channels);
}

gboolean tl_status_read(JsonNode *message, TlStatus *status)
{
    JsonNode *log = tl_json_member(message, "log"), *sample = tl_json_member(message, "sample");
    const char *control = tl_json_get_text(message, "control");

    *status = (TlStatus){
        .clock = tl_json_get_number(message, "clock"),
        .reason = tl_event_from_name(tl_json_get_text(message, "reason")),
        .carries_on = tl_json_get_flag(message, "carry_on"),
        .is_logging = tl_json_get_flag(message, "logging"),
        .speed_up = fmin(fmax(tl_json_get_number(message, "speed_up"), 1), TL_MAX_SPEED_UP),
        .log = {.ended = tl_json_get_flag(log, "ended")},
        .sample = tl_sample_unknown(),
    };
    for (guint i = 0; i < G_N_ELEMENTS(CONTROLS); i++) {
        if (g_strcmp0(control, CONTROLS[i]) == 0)
            status->control = (TlControl)i;
    }
    tl_message_get_hash(message, "plan", status->plan);
    tl_message_get_uuid(message, "run", status->run);
    tl_message_get_uuid(log, "run", status->log.run);
    tl_json_get_count(log, "samples", &status->log.samples);
    tl_json_get_count(log, "events", &status->log.events);
    for (guint i = 0; i < TL_SAMPLE_FIELDS; i++)
        tl_sample_set(&status->sample, i, tl_json_get_number(sample, tl_sample_fields[i].name));
    for (guint i = 0; i < TL_MAX_CHANNELS; i++)
        tl_json_number(tl_json_element(tl_json_member(message, "readings"), i),
                       &status->sample.channels[i]);
    return isfinite(status->clock) && tl_json_get_count(message, "halts", &status->halts) &&
           tl_robot_state_from_name(tl_json_get_text(message, "state"), &status->state);
}

GString *tl_command_write(const TlCommand *command)
{
    GString *out = tl_message_new(COMMANDS[command->kind].type);
    guint members = COMMANDS[command->kind].members;

    if (members & CLOCK)
        tl_json_put_number(out, "clock", command->clock);
    if (members & HALTS)
        tl_json_put_number(out, "halts", command->halts);
    if (members & RUN)
        tl_json_put_text(out, "run", command->run);
    if (members & PLAN) {
        tl_json_put_text(out, "plan", command->plan);
        tl_json_put_flag(out, "continues", command->continues);
    }
    if (members & DRIVING)
        tl_driving_write(out, &command->driving);
    for (const TlParameter *number = COMMANDS[command->kind].numbers; number->key != NULL; number++)
        tl_json_put_number(out, number->key, tl_parameter_get(number, command));
    return out;
}

static gboolean read_members(JsonNode *message, TlCommand *command, GError **error)
{
    guint members = COMMANDS[command->kind].members;

    if (members & CLOCK && !tl_json_number(tl_json_member(message, "clock"), &command->clock))
        return tl_message_fail(error, "clock");
    if (members & HALTS && !tl_json_get_count(message, "halts", &command->halts))
        return tl_message_fail(error, "halts");
    if (members & RUN && !tl_message_get_uuid(message, "run", command->run))
        return tl_message_fail(error, "run");
    if (members & PLAN && !tl_message_get_hash(message, "plan", command->plan))
        return tl_message_fail(error, "plan");
    for (const TlParameter *number = COMMANDS[command->kind].numbers; number->key != NULL;
         number++) {
        double value = tl_json_get_number(message, number->key);

        if (!(value >= number->min && value <= number->max))
            return tl_message_fail(error, number->key);
        tl_parameter_set(number, command, value);
    }
    return !(members & DRIVING) || tl_driving_read(message, &command->driving, error);
}

gboolean tl_command_read(JsonNode *message, TlCommand *command, GError **error)
{
    const char *type = tl_json_get_text(message, "type");

    for (guint i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (g_strcmp0(type, COMMANDS[i].type) == 0) {
            *command = (TlCommand){i, .continues = tl_json_get_flag(message, "continues")};
            return read_members(message, command, error);
        }
    }
    return tl_message_fail(error, "type");
}

void tl_approach_write(GString *out, const GArray *places)
{
    tl_json_open(out, "line", '[');
    for (guint i = 0; i < places->len; i++) {
        tl_json_append_comma(out, "[");
        tl_number_append(out, g_array_index(places, TlLonLat, i).lon, 7);
        tl_number_append(g_string_append_c(out, ','), g_array_index(places, TlLonLat, i).lat, 7);
        g_string_append_c(out, ']');
    }
    g_string_append_c(out, ']');
}

GArray *tl_approach_read(JsonNode *message)
{
    JsonNode *line = tl_json_member(message, "line");
    GArray *places = g_array_new(FALSE, FALSE, sizeof(TlLonLat));

    for (guint i = 0; i < tl_json_length(line); i++) {
        TlLonLat place;

        if (!tl_json_place(tl_json_element(line, i), &place))
            return g_array_set_size(places, 0);
        g_array_append_val(places, place);
    }
    return places;
}
