/* Zipped Shapefiles, KMZ and the like: every file of shapes in the archive is read. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/archive.h"

static const char *const COMPANIONS[] = {"shx", "dbf", "prj", "cpg", NULL};
static const char *const MAY_HOLD_SHAPES[] = {"csv", "json", "zip", "kmz",  "dwg",
                                              "tab", "mif",  "gml", "xlsx", NULL};

static gboolean has_any_extension(const char *name, const char *const *extensions)
{
    while (*extensions != NULL && !tl_path_has_extension(name, *extensions))
        extensions++;
    return *extensions != NULL;
}

/* What macOS adds to an archive. */
static gboolean is_litter(const char *member)
{
    return g_str_has_prefix(member, "._") || strstr(member, "/._") != NULL;
}

static gboolean same_stem(const char *a, const char *b)
{
    g_autofree char *first = tl_path_with_ending(a, "");
    g_autofree char *second = tl_path_with_ending(b, "");

    return g_ascii_strcasecmp(first, second) == 0;
}

/* Under the base name of `main`, which names its layer, with the member's own extension. */
static char *unpacked_path(const TlScratch *scratch, const char *main, const char *member)
{
    g_autofree char *base = g_path_get_basename(main);
    g_autofree char *ending = g_ascii_strdown(strrchr(member, '.'), -1);
    g_autofree char *name = tl_path_with_ending(base, ending);

    return tl_scratch_path(scratch, name);
}

static gboolean read_member(TlReader *reader, TlArchive *archive, const char *main, GError **error)
{
    g_autoptr(TlScratch) scratch = tl_scratch_new(error);

    if (scratch == NULL)
        return FALSE;
    for (const char *const *member = tl_archive_members(archive); *member != NULL; member++) {
        if (*member != main &&
            !(has_any_extension(*member, COMPANIONS) && same_stem(*member, main)))
            continue;

        g_autofree char *path = unpacked_path(scratch, main, *member);
        if (!tl_archive_extract(archive, *member, path, reader->cancellable, error))
            return FALSE;
    }

    g_autofree char *path = unpacked_path(scratch, main, main);
    const char *outer = reader->path;
    reader->path = path;
    gboolean read = tl_read_file(reader, error);
    reader->path = outer;
    if (!read)
        tl_error_name_file(error, main);
    return read;
}

static gboolean read_bundle(TlReader *reader, GError **error)
{
    TlImport *import = reader->import;

    import->format = "bundle";
    import->bundle = tl_bundle_read(reader->path, reader->cancellable, error);
    if (import->bundle == NULL)
        return FALSE;

    const TlMission *mission = import->bundle->mission;
    for (guint i = 0; i < mission->site->shapes->len; i++) {
        TlFeature feature = {TL_FEATURE_AREA, tl_shape_copy(tl_site_shape(mission->site, i)),
                             g_strdup(""), g_strdup(""), TRUE};
        g_ptr_array_add(import->features, g_memdup2(&feature, sizeof feature));
    }
    import->name = mission->name[0] != '\0' ? g_strdup(mission->name) : NULL;
    import->crs_name = g_strdup("WGS 84");
    if (import->bundle->infill != NULL)
        import->infill = tl_mission_copy(import->bundle->infill);
    if (import->bundle->plans->len > 0)
        import->plan = tl_plan_ref(import->bundle->plans->pdata[0]);
    return TRUE;
}

static gboolean lacks_main_file(const char *const *members, const char *member)
{
    if (!tl_path_has_extension(member, "shx"))
        return FALSE;
    while (*members != NULL &&
           !(tl_path_has_extension(*members, "shp") && same_stem(*members, member)))
        members++;
    return *members == NULL;
}

gboolean tl_read_archive(TlReader *reader, GError **error)
{
    g_autoptr(TlArchive) archive = tl_archive_open(reader->path, TL_BINARY_MAX_BYTES, error);
    guint found = 0;

    if (archive == NULL)
        return FALSE;

    const char *const *members = tl_archive_members(archive);
    if (g_strv_contains(members, TL_BUNDLE_MANIFEST) ||
        tl_path_has_extension(reader->path, TL_BUNDLE_EXTENSION))
        return read_bundle(reader, error);

    reader->in_archive = TRUE;
    for (const char *const *member = members; *member != NULL; member++) {
        if (is_litter(*member))
            continue;
        if (lacks_main_file(members, *member))
            return tl_fail(error, TL_ERROR_FORMAT, _("The archive lacks the .shp file of “%s”"),
                           *member);
        if (has_any_extension(*member, MAY_HOLD_SHAPES))
            tl_warn(reader->warnings,
                    _("“%s” in the archive was not read; unpack it if it holds shapes"), *member);
        if (tl_is_shape_file(*member) && !read_member(reader, archive, *member, error))
            return FALSE;
        found += tl_is_shape_file(*member);
    }
    return found > 0 || tl_fail(error, TL_ERROR_FORMAT,
                                _("The archive holds no Shapefile, GeoPackage, KML, GeoJSON, GPX "
                                  "or DXF file"));
}
