#include "core/formats/bundle.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/base/error.h"
#include "core/formats/archive.h"
#include "core/formats/export.h"
#include "core/formats/import.h"
#include "core/formats/infill-json.h"
#include "core/formats/mission-json.h"

#define VERSION 1
#define PLAN_KIND "plan"
#define MISSION_KIND "mission"

static void attachment_free(gpointer data)
{
    TlAttachment *attachment = data;

    g_free(attachment->kind);
    g_free(attachment->path);
    g_free(attachment->sha256);
    g_free(attachment);
}

TlBundle *tl_bundle_new(const TlMission *mission)
{
    TlBundle *bundle = g_new0(TlBundle, 1);

    bundle->mission = mission != NULL ? tl_mission_copy(mission) : NULL;
    bundle->plans = g_ptr_array_new_with_free_func((GDestroyNotify)tl_plan_unref);
    bundle->attachments = g_ptr_array_new_with_free_func(attachment_free);
    return bundle;
}

static void attach(TlBundle *bundle, const char *kind, const char *path, const char *sha256)
{
    TlAttachment attachment = {g_strdup(kind), g_strdup(path), g_strdup(sha256)};

    g_ptr_array_add(bundle->attachments, g_memdup2(&attachment, sizeof attachment));
}

void tl_bundle_attach(TlBundle *bundle, const char *kind, const char *path)
{
    attach(bundle, kind, path, NULL);
}

void tl_bundle_free(TlBundle *bundle)
{
    g_clear_pointer(&bundle->mission, tl_mission_free);
    g_clear_pointer(&bundle->infill, tl_mission_free);
    g_ptr_array_unref(bundle->plans);
    g_ptr_array_unref(bundle->attachments);
    g_clear_pointer(&bundle->scratch, tl_scratch_free);
    g_free(bundle);
}

guint tl_bundle_count(const TlBundle *bundle, const char *kind)
{
    guint count = 0;

    for (guint i = 0; i < bundle->attachments->len; i++)
        count += g_str_equal(((TlAttachment *)bundle->attachments->pdata[i])->kind, kind);
    return count;
}

/* Kinds and extensions become parts of file names. */
static gboolean is_plain_word(const char *text)
{
    return text != NULL && g_regex_match_simple("^[a-z0-9-]{1,32}\\z", text, 0, 0);
}

static char *part_name(const char *kind, guint number, const char *like)
{
    const char *dot = strrchr(like, '.');

    return g_strdup_printf("%s-%u%s", kind, number, dot && is_plain_word(dot + 1) ? dot : "");
}

static gboolean read_mission(TlBundle *bundle, const char *path, GError **error)
{
    g_autoptr(JsonNode) root = tl_json_read(path, NULL, NULL, error);
    g_autoptr(TlMission) mission = tl_mission_new("");
    const char *id = tl_json_string(tl_json_member(root, "id"));

    if (root == NULL)
        return FALSE;
    if (id == NULL || !g_uuid_string_is_valid(id) || bundle->mission != NULL)
        return tl_json_fail_member(error, "id");
    if (!tl_mission_from_json(mission, root, error) ||
        !tl_site_from_json(mission->site, root, error) ||
        !tl_infill_from_json(root, &bundle->infill, error))
        return FALSE;
    g_free(mission->id);
    mission->id = g_strdup(id);
    bundle->mission = g_steal_pointer(&mission);
    return TRUE;
}

static gboolean read_part(TlBundle *bundle, TlArchive *archive, JsonNode *entry, guint number,
                          GCancellable *cancellable, GError **error)
{
    const char *kind = tl_json_string(tl_json_member(entry, "kind"));
    const char *member = tl_json_string(tl_json_member(entry, "file"));

    if (!is_plain_word(kind) || member == NULL)
        return tl_json_fail_member(error, "parts");

    g_autofree char *name = part_name(kind, number, member);
    g_autofree char *path = tl_scratch_path(bundle->scratch, name);
    g_autofree char *sha256 = tl_archive_extract(archive, member, path, cancellable, error)
                                  ? tl_file_sha256(path, cancellable, error)
                                  : NULL;
    if (sha256 == NULL)
        return FALSE;
    if (g_strcmp0(sha256, tl_json_string(tl_json_member(entry, "sha256"))) != 0)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The bundle is damaged: “%.80s” does not match its checksum"), member);
    if (g_str_equal(kind, MISSION_KIND))
        return read_mission(bundle, path, error);
    if (!g_str_equal(kind, PLAN_KIND)) {
        attach(bundle, kind, path, sha256);
        return TRUE;
    }

    /* Under any other name it could be a bundle again, and so on without end. */
    if (!tl_path_has_extension(path, "geojson"))
        return tl_json_fail_member(error, "parts");

    TlPlan *plan = tl_plan_read(path, error);
    if (plan != NULL)
        g_ptr_array_add(bundle->plans, plan);
    return plan != NULL;
}

TlBundle *tl_bundle_read(const char *path, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlBundle) bundle = tl_bundle_new(NULL);
    g_autoptr(TlArchive) archive = tl_archive_open(path, TL_BUNDLE_MAX_BYTES, error);

    if (archive == NULL || (bundle->scratch = tl_scratch_new(error)) == NULL)
        return NULL;

    g_autofree char *listing = tl_scratch_path(bundle->scratch, TL_BUNDLE_MANIFEST);
    g_autoptr(JsonNode) manifest =
        tl_archive_extract(archive, TL_BUNDLE_MANIFEST, listing, cancellable, error)
            ? tl_json_read(listing, NULL, NULL, error)
            : NULL;
    if (manifest == NULL || !tl_json_check_version(manifest, VERSION, error))
        return NULL;

    JsonNode *parts = tl_json_member(manifest, "parts");
    gboolean listed = tl_json_length(parts) <= TL_ARCHIVE_MAX_MEMBERS;
    for (guint i = 0; listed && i < tl_json_length(parts); i++) {
        if (!read_part(bundle, archive, tl_json_element(parts, i), i + 1, cancellable, error))
            return NULL;
    }
    if (bundle->mission == NULL) {
        tl_json_fail_member(error, "parts");
        return NULL;
    }
    return g_steal_pointer(&bundle);
}

/* The archive as it is put together. */
typedef struct {
    TlScratch *scratch;
    GString *manifest;
    GPtrArray *names;
    GPtrArray *paths;
    goffset size;
    GCancellable *cancellable;
} Packing;

static gboolean pack(Packing *packing, const char *kind, const char *path, GError **error)
{
    g_autofree char *sha256 = tl_file_sha256(path, packing->cancellable, error);
    GStatBuf status = {0};

    if (sha256 == NULL)
        return FALSE;
    packing->size += g_stat(path, &status) == 0 ? status.st_size : 0;
    if (packing->size > TL_BUNDLE_MAX_BYTES - TL_MEGABYTE ||
        packing->names->len + 1 >= TL_ARCHIVE_MAX_MEMBERS)
        return tl_fail(error, TL_ERROR_LIMIT, _("The bundle would be too large; leave out a map"));

    /* The same file twice is one part. */
    if (strstr(packing->manifest->str, sha256) != NULL)
        return TRUE;

    char *name = part_name(kind, packing->names->len + 1, path);
    g_ptr_array_add(packing->names, name);
    g_ptr_array_add(packing->paths, g_strdup(path));
    tl_json_append_comma(packing->manifest, "\n");
    g_string_append_printf(packing->manifest, "{\"kind\":\"%s\",\"file\":\"%s\",\"sha256\":\"%s\"}",
                           kind, name, sha256);
    return TRUE;
}

static gboolean pack_mission(Packing *packing, const TlBundle *bundle, GError **error)
{
    const TlMission *mission = bundle->mission;
    g_autoptr(GString) text = g_string_new("{\"id\":");
    g_autofree char *path = tl_scratch_path(packing->scratch, "mission.json");

    tl_json_append_string(text, mission->id);
    tl_mission_append_json(text, mission);
    if (bundle->infill != NULL)
        tl_infill_append_json(text, bundle->infill);
    tl_site_append_json(text, mission->site);
    g_string_append(text, "}\n");
    return g_file_set_contents(path, text->str, (gssize)text->len, error) &&
           pack(packing, MISSION_KIND, path, error);
}

static gboolean pack_all(Packing *packing, const TlBundle *bundle, GError **error)
{
    if (!pack_mission(packing, bundle, error))
        return FALSE;
    for (guint i = 0; i < bundle->plans->len; i++) {
        g_autofree char *name = part_name(PLAN_KIND, i, ".geojson");
        g_autofree char *path = tl_scratch_path(packing->scratch, name);

        if (!tl_plan_write(bundle->plans->pdata[i], path, NULL, NULL, error) ||
            !pack(packing, PLAN_KIND, path, error))
            return FALSE;
    }
    for (guint i = 0; i < bundle->attachments->len; i++) {
        const TlAttachment *attachment = bundle->attachments->pdata[i];

        g_return_val_if_fail(is_plain_word(attachment->kind), FALSE);
        if (!pack(packing, attachment->kind, attachment->path, error))
            return FALSE;
    }

    char *listing = tl_scratch_path(packing->scratch, TL_BUNDLE_MANIFEST);
    g_ptr_array_insert(packing->names, 0, g_strdup(TL_BUNDLE_MANIFEST));
    g_ptr_array_insert(packing->paths, 0, listing);
    return g_file_set_contents(listing, g_string_append(packing->manifest, "\n]}\n")->str, -1,
                               error);
}

gboolean tl_bundle_write(const TlBundle *bundle, const char *path, GCancellable *cancellable,
                         GError **error)
{
    g_autoptr(TlStaging) output = tl_staging_new(path, error);
    g_autoptr(TlScratch) scratch = output != NULL ? tl_scratch_new(error) : NULL;
    g_autoptr(GString) manifest = g_string_new("{\"version\":" G_STRINGIFY(VERSION) ",\"parts\":[");
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(4, g_free, TRUE);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(4, g_free, TRUE);
    Packing packing = {scratch, manifest, names, paths, 0, cancellable};

    return scratch != NULL && pack_all(&packing, bundle, error) &&
           tl_archive_write(tl_staging_path(output), (const char *const *)names->pdata,
                            (const char *const *)paths->pdata, cancellable, error) &&
           tl_staging_commit(output, error);
}
