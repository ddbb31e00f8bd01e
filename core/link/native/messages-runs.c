/* Runs and their parts, on the data connection. */
#include "core/link/native/messages.h"

#define MOST_LETTERS 64
#define MOST_FIELDS 256
#define NO_COLUMN G_MAXUINT

void tl_run_write(GString *out, const TlRun *run)
{
    tl_json_put_text(g_string_append_c(out, '{'), "id", run->id);
    tl_json_put_text(out, "mission", run->mission);
    tl_json_put_text(out, "plan", run->plan);
    tl_json_put_text(out, "robot", run->robot);
    tl_channels_write(out, run->channels);
    tl_driving_write(out, &run->driving);
    tl_json_put_flag(out, "simulated", run->simulated);
    tl_json_put_flag(out, "continues", run->continues);
    tl_json_put_number(out, "started", run->started);
    tl_json_put_number(out, "samples", run->samples);
    tl_json_put_number(out, "events", run->events);
    tl_json_put_flag(out, "ended", run->ended);
    g_string_append_c(out, '}');
}

TlRun *tl_run_read(JsonNode *object)
{
    char id[TL_UUID_SIZE], mission[TL_UUID_SIZE], plan[TL_HASH_SIZE];
    g_autofree char *robot = tl_message_tidy_text(tl_json_get_text(object, "robot"), MOST_LETTERS);
    g_auto(GStrv) channels = tl_channels_read(object);
    TlRun run = {id,
                 mission,
                 plan,
                 robot,
                 channels,
                 .simulated = tl_json_get_flag(object, "simulated"),
                 .continues = tl_json_get_flag(object, "continues"),
                 .started = tl_json_get_number(object, "started"),
                 .ended = tl_json_get_flag(object, "ended")};

    if (channels == NULL || !isfinite(run.started) || !tl_message_get_uuid(object, "id", id) ||
        !tl_message_get_uuid(object, "mission", mission) ||
        !tl_message_get_hash(object, "plan", plan) ||
        !tl_driving_read(object, &run.driving, NULL) ||
        !tl_json_get_count(object, "samples", &run.samples) ||
        !tl_json_get_count(object, "events", &run.events))
        return NULL;
    return tl_run_copy(&run);
}

void tl_part_write(GString *out, const TlRunPart *part)
{
    guint columns = tl_run_columns(part->run);

    tl_json_append_key(out, "run");
    tl_run_write(out, part->run);
    tl_json_put_number(out, "sample", part->first_sample);
    tl_json_put_number(out, "event", part->first_event);
    tl_json_open(out, "fields", '[');
    for (guint i = 0; i < TL_SAMPLE_FIELDS; i++) {
        tl_json_append_comma(out, "");
        tl_json_append_string(out, tl_sample_fields[i].name);
    }
    tl_json_open(g_string_append_c(out, ']'), "samples", '[');
    for (guint i = 0; i < part->samples->len; i++) {
        tl_json_append_comma(out, "[");
        for (guint column = 0; column < columns; column++) {
            tl_json_append_comma(out, "");
            tl_sample_append(out, &g_array_index(part->samples, TlSample, i), column, "null");
        }
        g_string_append_c(out, ']');
    }
    tl_json_open(g_string_append_c(out, ']'), "events", '[');
    for (guint i = 0; i < part->events->len; i++) {
        TlEvent event = g_array_index(part->events, TlEvent, i);

        tl_json_append_comma(out, "{");
        tl_json_put_number(out, "time", event.time);
        tl_json_put_text(out, "name", tl_event_name(event.kind));
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, ']');
}

static guint find_field(const char *name)
{
    for (guint i = 0; i < TL_SAMPLE_FIELDS; i++) {
        if (g_strcmp0(name, tl_sample_fields[i].name) == 0)
            return i;
    }
    return NO_COLUMN;
}

static gboolean read_samples(TlRunPart *part, JsonNode *names, JsonNode *rows)
{
    guint columns[MOST_FIELDS + TL_MAX_CHANNELS];
    guint fields = tl_json_length(names);
    guint count = fields + tl_run_columns(part->run) - TL_SAMPLE_FIELDS;
    const TlSample unknown = tl_sample_unknown();

    if (fields > MOST_FIELDS)
        return FALSE;
    for (guint i = 0; i < count; i++)
        columns[i] = i < fields ? find_field(tl_json_string(tl_json_element(names, i)))
                                : TL_SAMPLE_FIELDS + i - fields;
    for (guint i = 0; i < tl_json_length(rows); i++) {
        JsonNode *row = tl_json_element(rows, i);
        TlSample sample = unknown;

        for (guint k = 0; k < count; k++) {
            double value = 0;

            if (columns[k] != NO_COLUMN && tl_json_number(tl_json_element(row, k), &value))
                tl_sample_set(&sample, columns[k], value);
        }
        if (tl_json_length(row) != count || isnan(sample.time))
            return FALSE;
        g_array_append_val(part->samples, sample);
    }
    return TRUE;
}

TlRunPart *tl_part_read(JsonNode *message)
{
    TlRun *run = tl_run_read(tl_json_member(message, "run"));
    g_autoptr(TlRunPart) part = run != NULL ? tl_run_part_new(run, 0, 0) : NULL;
    JsonNode *events = tl_json_member(message, "events");

    if (part == NULL || !tl_json_get_count(message, "sample", &part->first_sample) ||
        !tl_json_get_count(message, "event", &part->first_event) ||
        !read_samples(part, tl_json_member(message, "fields"), tl_json_member(message, "samples")))
        return NULL;
    for (guint i = 0; i < tl_json_length(events); i++) {
        JsonNode *object = tl_json_element(events, i);
        TlEvent event = {tl_json_get_number(object, "time"),
                         tl_event_from_name(tl_json_get_text(object, "name"))};

        if (isnan(event.time))
            return NULL;
        g_array_append_val(part->events, event);
    }
    return g_steal_pointer(&part);
}
