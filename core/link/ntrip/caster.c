/* A caster's address. */
#include "core/link/ntrip.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define TLS_PORT 443
#define KEPT_IN_USER "@+"

void tl_caster_free(TlCaster *caster)
{
    g_free(caster->host);
    g_free(caster->mount);
    g_free(caster->user);
    g_free(caster);
}

TlCaster *tl_caster_copy(const TlCaster *caster)
{
    TlCaster *copy = g_new(TlCaster, 1);

    *copy = (TlCaster){g_strdup(caster->host), caster->port, caster->is_tls,
                       g_strdup(caster->mount != NULL ? caster->mount : ""),
                       g_strdup(caster->user != NULL ? caster->user : "")};
    return copy;
}

/* People paste passwords as they are, so a % that escapes nothing stands for itself. */
static char *unescape(const char *text)
{
    char *plain = g_uri_unescape_string(text, NULL);

    return plain != NULL ? plain : g_strdup(text);
}

/* Returns what follows it, or NULL for one that is not NTRIP's. */
static char *take_scheme(char *text, gboolean *is_tls)
{
    char *end = text + strspn(text, G_CSET_a_2_z G_CSET_A_2_Z);

    if (!g_str_has_prefix(end, "://"))
        return text;
    *end = '\0';
    *is_tls = g_ascii_strcasecmp(text, "ntrips") == 0 || g_ascii_strcasecmp(text, "https") == 0;
    return *is_tls || g_ascii_strcasecmp(text, "ntrip") == 0 ||
                   g_ascii_strcasecmp(text, "http") == 0
               ? end + strlen("://")
               : NULL;
}

/* Ends the text at `mark`, which may be NULL, and returns what followed it. */
static const char *cut(char *mark)
{
    if (mark == NULL)
        return "";
    *mark = '\0';
    return mark + 1;
}

static gboolean take_host(TlCaster *caster, const char *text)
{
    g_autoptr(GSocketConnectable) address =
        text[0] != '\0'
            ? g_network_address_parse(text, caster->is_tls ? TLS_PORT : TL_NTRIP_PORT, NULL)
            : NULL;

    if (address == NULL)
        return FALSE;
    caster->host = g_hostname_to_ascii(g_network_address_get_hostname(G_NETWORK_ADDRESS(address)));
    caster->port = g_network_address_get_port(G_NETWORK_ADDRESS(address));
    return caster->host != NULL && caster->host[0] != '\0' && caster->port != 0 &&
           (g_hostname_is_ip_address(caster->host) ||
            caster->host[strspn(caster->host, G_CSET_a_2_z G_CSET_DIGITS ".-_")] == '\0');
}

TlCaster *tl_caster_parse(const char *address, char **password, GError **error)
{
    g_autoptr(TlCaster) caster = g_new0(TlCaster, 1);
    g_autofree char *text = g_strstrip(g_strdup(address));
    char *user = take_scheme(text, &caster->is_tls);
    char *last_at = user != NULL ? strrchr(user, '@') : NULL;
    char *host = last_at != NULL ? last_at + 1 : user;

    if (host != NULL)
        caster->mount = unescape(cut(strchr(host, '/')));
    if (host == NULL || !take_host(caster, host)) {
        tl_fail(error, TL_ERROR_INVALID,
                _("That is not a caster’s address. Write it as in caster.example.org:2101/MOUNT."));
        return NULL;
    }
    cut(last_at);

    const char *secret = last_at != NULL ? cut(strchr(user, ':')) : "";
    caster->user = unescape(last_at != NULL ? user : "");
    if (password != NULL)
        *password = secret[0] != '\0' ? unescape(secret) : NULL;
    return g_steal_pointer(&caster);
}

char *tl_caster_to_string(const TlCaster *caster)
{
    GString *out = g_string_new(caster->is_tls ? "ntrips://" : "ntrip://");

    if (caster->user != NULL && caster->user[0] != '\0')
        g_string_append_c(g_string_append_uri_escaped(out, caster->user, KEPT_IN_USER, TRUE), '@');
    g_string_append_printf(out, strchr(caster->host, ':') != NULL ? "[%s]:%u/" : "%s:%u/",
                           caster->host, caster->port);
    if (caster->mount != NULL)
        g_string_append_uri_escaped(out, caster->mount, NULL, TRUE);
    return g_string_free(out, FALSE);
}
