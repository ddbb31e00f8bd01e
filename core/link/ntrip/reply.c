#include "core/link/ntrip/reply.h"

#include <string.h>

#include "config.h"
#include "core/base/number.h"

#define LONGEST_HEAD 16384
#define LONGEST_CHUNK_LINE 256
#define TABLE_END "ENDSOURCETABLE"
#define TABLE_TAIL 64 /* bytes in which that is looked for */

enum {
    STR_MOUNT = 1,
    STR_PLACE,
    STR_FORMAT,
    STR_LAT = 9,
    STR_LON,
    STR_NEEDS_GGA
};

char *tl_ntrip_request(const TlCaster *caster, guint version, const char *password, const char *gga)
{
    GString *out = g_string_new("GET /");

    g_string_append_uri_escaped(out, caster->mount, "!$&'()*+,=:@/", FALSE);
    g_string_append_printf(out, " HTTP/1.%d\r\nHost: ", version > 1);
    g_string_append(out, strchr(caster->host, ':') != NULL ? "[" : "");
    g_string_append_uri_escaped(out, caster->host, ":", FALSE);
    g_string_append(out, strchr(caster->host, ':') != NULL ? "]" : "");
    g_string_append_printf(out, ":%u\r\nUser-Agent: NTRIP Towline/" TL_VERSION "\r\n",
                           caster->port);
    if (version > 1)
        g_string_append(out, "Ntrip-Version: Ntrip/2.0\r\nConnection: close\r\n");
    if (version > 1 && gga != NULL)
        g_string_append_printf(out, "Ntrip-GGA: %s", gga);
    if (caster->user[0] != '\0' || (password != NULL && password[0] != '\0')) {
        g_autofree char *pair = g_strconcat(caster->user, ":", password, NULL);
        g_autofree char *coded = g_base64_encode((const guint8 *)pair, strlen(pair));

        g_string_append_printf(out, "Authorization: Basic %s\r\n", coded);
    }
    return g_string_free(g_string_append(out, "\r\n"), FALSE);
}

TlReply *tl_reply_new(void)
{
    TlReply *reply = g_new0(TlReply, 1);

    reply->body = g_byte_array_new();
    reply->line = g_string_new(NULL);
    return reply;
}

void tl_reply_free(TlReply *reply)
{
    g_byte_array_unref(reply->body);
    g_string_free(reply->line, TRUE);
    g_free(reply);
}

/* All lines are in lower case. Version 1 has no more of a head than this. */
static void take_first_line(TlReply *reply, const char *line)
{
    const char *space = strchr(line, ' ');

    reply->version = 1;
    reply->code = space != NULL ? MIN(g_ascii_strtoull(space, NULL, 10), 999) : 0;
    reply->promised = TL_REPLY_STREAM;
    if (g_str_has_prefix(line, "error - bad password")) {
        reply->code = 401;
        reply->kind = TL_REPLY_REFUSAL;
    } else if (reply->code < 100 ||
               !g_regex_match_simple("^(icy|sourcetable|http/1\\.\\d) ", line, G_REGEX_RAW, 0)) {
        reply->kind = TL_REPLY_NONSENSE;
    } else if (reply->code != 200) {
        reply->kind = TL_REPLY_REFUSAL;
    } else if (!g_str_has_prefix(line, "http")) {
        reply->kind = g_str_has_prefix(line, "icy") ? TL_REPLY_STREAM : TL_REPLY_TABLE;
    } else if (g_str_has_prefix(line, "http/1.1")) {
        reply->version = 2;
    }
}

static void take_header(TlReply *reply, const char *line)
{
    gboolean is_type = g_str_has_prefix(line, "content-type:");

    if (line[0] == '\0')
        reply->kind = reply->promised;
    else if (g_str_has_prefix(line, "transfer-encoding:"))
        reply->is_chunked = strstr(line, "chunked") != NULL;
    else if (is_type && strstr(line, "gnss/sourcetable") != NULL)
        reply->promised = TL_REPLY_TABLE;
    else if (is_type && strstr(line, "text/html") != NULL)
        reply->promised = TL_REPLY_NONSENSE;
}

/* An empty line is the end of the chunk before. */
static void take_chunk_size(TlReply *reply, const char *line)
{
    if (line[0] == '\0')
        return;
    if (!g_ascii_isxdigit(line[0])) {
        reply->kind = TL_REPLY_NONSENSE;
        return;
    }
    reply->chunk_left = MIN(g_ascii_strtoull(line, NULL, 16), G_MAXSIZE);
    reply->has_ended = reply->chunk_left == 0;
}

static void take_letter(TlReply *reply, char letter)
{
    gboolean is_head = reply->kind == TL_REPLY_PENDING;

    if (is_head ? ++reply->head_size > LONGEST_HEAD : reply->line->len > LONGEST_CHUNK_LINE) {
        reply->kind = TL_REPLY_NONSENSE;
        return;
    }
    if (letter != '\n') {
        g_string_append_c(reply->line, g_ascii_tolower(letter));
        return;
    }

    const char *line = g_strchomp(reply->line->str);
    if (!is_head)
        take_chunk_size(reply, line);
    else if (reply->code == 0)
        take_first_line(reply, line);
    else
        take_header(reply, line);
    g_string_truncate(reply->line, 0);
}

void tl_reply_feed(TlReply *reply, const guint8 *bytes, gsize size)
{
    for (gsize at = 0; at < size && reply->kind < TL_REPLY_REFUSAL && !reply->has_ended;) {
        if (reply->kind == TL_REPLY_PENDING || (reply->is_chunked && reply->chunk_left == 0)) {
            take_letter(reply, (char)bytes[at++]);
            continue;
        }

        gsize count = reply->is_chunked ? MIN(size - at, reply->chunk_left) : size - at;
        g_byte_array_append(reply->body, bytes + at, count);
        reply->chunk_left -= reply->is_chunked ? count : 0;
        at += count;
    }
}

gboolean tl_reply_has_whole_table(const TlReply *reply)
{
    gsize tail = MIN(reply->body->len, TABLE_TAIL);

    return tail > 0 && memmem(reply->body->data + reply->body->len - tail, tail, TABLE_END,
                              strlen(TABLE_END)) != NULL;
}

static void mount_point_free(gpointer data)
{
    TlMountPoint *point = data;

    g_free(point->mount);
    g_free(point->place);
    g_free(point->format);
    g_free(point);
}

/* A semicolon that is not a separator is in quotes. */
static TlMountPoint *read_stream(const char *line)
{
    g_auto(GStrv) cells = g_regex_split_simple("(?<!\");|;(?!\")", line, 0, 0);
    guint count = g_strv_length(cells);
    TlLonLat at = {NAN, NAN};

    if (count <= STR_FORMAT || cells[STR_MOUNT][0] == '\0')
        return NULL;
    if (count > STR_LON && tl_number_parse(cells[STR_LAT], &at.lat) &&
        tl_number_parse(cells[STR_LON], &at.lon))
        at.lon = remainder(at.lon, 360);
    if (!tl_lonlat_is_valid(at) || (at.lon == 0 && at.lat == 0))
        at = (TlLonLat){NAN, NAN};

    TlMountPoint *point = g_new(TlMountPoint, 1);
    *point = (TlMountPoint){g_strdup(cells[STR_MOUNT]), g_strdup(cells[STR_PLACE]),
                            g_strdup(cells[STR_FORMAT]), at,
                            count > STR_NEEDS_GGA && g_str_equal(cells[STR_NEEDS_GGA], "1")};
    return point;
}

GPtrArray *tl_reply_read_table(const TlReply *reply)
{
    GPtrArray *points = g_ptr_array_new_with_free_func(mount_point_free);
    g_autofree char *text = g_utf8_make_valid(
        reply->body->len > 0 ? (const char *)reply->body->data : "", reply->body->len);
    g_auto(GStrv) lines = g_strsplit_set(text, "\r\n", -1);

    for (char **line = lines; *line != NULL; line++) {
        TlMountPoint *point = g_str_has_prefix(*line, "STR;") ? read_stream(*line) : NULL;

        if (point != NULL)
            g_ptr_array_add(points, point);
    }
    return points;
}
