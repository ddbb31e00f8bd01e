#include "core/tiles/web-source.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/file.h"

TlWebSource *tl_web_source_copy(const TlWebSource *source)
{
    TlWebSource copy = {g_strdup(source->name), g_strdup(source->address),
                        g_strdup(source->attribution), source->max_zoom, source->allows_download};

    return g_memdup2(&copy, sizeof copy);
}

TlWebSource *tl_web_source_new_openstreetmap(void)
{
    char name[] = "OpenStreetMap", address[] = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

    return tl_web_source_copy(&(TlWebSource){name, address, _("© OpenStreetMap contributors"), 19});
}

void tl_web_source_free(TlWebSource *source)
{
    g_free(source->name);
    g_free(source->address);
    g_free(source->attribution);
    g_free(source);
}

char *tl_tile_address(const char *pattern, TlTileId tile)
{
    static const char *const MARKS[] = {"{z}", "{x}", "{y}", "{-y}"};
    const guint numbers[] = {tile.zoom, tile.x, tile.y, (1U << tile.zoom) - 1 - tile.y};
    GString *address = g_string_new(pattern);

    for (guint i = 0; i < G_N_ELEMENTS(MARKS); i++) {
        g_autofree char *number = g_strdup_printf("%u", numbers[i]);
        g_string_replace(address, MARKS[i], number, 0);
    }
    /* Web maps spread their requests over the hosts a, b and c. */
    g_string_replace(address, "{s}", "a", 0);
    return g_string_free(address, FALSE);
}

/* NULL where the address is not one on the web. */
static char *host_of(const TlWebSource *source)
{
    g_autofree char *address = tl_tile_address(source->address, (TlTileId){0});
    g_autoptr(GUri) uri = strpbrk(address, "{} ") == NULL ? g_uri_parse(address, 0, NULL) : NULL;

    if (uri == NULL || g_uri_get_host(uri) == NULL || g_uri_get_host(uri)[0] == '\0' ||
        !g_strv_contains((const char *const[]){"http", "https", NULL}, g_uri_get_scheme(uri)))
        return NULL;
    return g_strdup(g_uri_get_host(uri));
}

gboolean tl_web_source_check(const TlWebSource *source, GError **error)
{
    g_autofree char *host = host_of(source);

    if (source->name[0] == '\0')
        return tl_fail(error, TL_ERROR_INVALID, _("Give the source a name"));
    if (strstr(source->address, "{z}") == NULL || strstr(source->address, "{x}") == NULL ||
        (strstr(source->address, "{y}") == NULL && strstr(source->address, "{-y}") == NULL))
        return tl_fail(error, TL_ERROR_INVALID, _("The address must hold {z}, {x} and {y}"));
    if (host == NULL)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("The address must start with https:// or http://, with no spaces, and "
                         "with any other part in braces filled in"));
    return source->max_zoom <= TL_TILE_MAX_ZOOM ||
           tl_fail(error, TL_ERROR_INVALID, _("The deepest zoom is %d at most"), TL_TILE_MAX_ZOOM);
}

gboolean tl_web_source_check_download(const TlWebSource *source, GError **error)
{
    g_autofree char *host = host_of(source);

    if (!tl_web_source_check(source, error))
        return FALSE;
    if (g_regex_match_simple("(^|\\.)(openstreetmap|osm)\\.org\\.?$", host, G_REGEX_CASELESS, 0))
        return tl_fail(error, TL_ERROR_INVALID,
                       _("OpenStreetMap’s own servers do not allow downloading an area; add a "
                         "source that does, or a map file"));
    return source->allows_download ||
           tl_fail(error, TL_ERROR_INVALID,
                   _("“%s” is not marked as allowing downloads; check its terms, and then edit it"),
                   source->name);
}
