#include "core/link/native/pairing.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define GROUP 8

gboolean tl_host_is_loopback(const char *host)
{
    g_autoptr(GInetAddress) address = g_inet_address_new_from_string(host);

    return address != NULL ? g_inet_address_get_is_loopback(address)
                           : g_ascii_strcasecmp(host, "localhost") == 0;
}

static gboolean read_code(TlPairing *pairing, const char *code, GError **error)
{
    g_autoptr(GString) digits = g_string_new(NULL);

    for (; code != NULL && *code != '\0'; code++) {
        if (!g_ascii_isspace(*code) && *code != '-')
            g_string_append_c(digits, g_ascii_tolower(*code));
    }
    if (digits->len == 0)
        return tl_host_is_loopback(pairing->host) ||
               tl_fail(error, TL_ERROR_INVALID,
                       _("A robot on the network needs its pairing code. Run “towline-robot "
                         "--pair” on it to see the code."));
    if (digits->len != TL_TOKEN_DIGITS + TL_PIN_DIGITS ||
        strspn(digits->str, "0123456789abcdef") != digits->len)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("A pairing code has seven groups of eight, from 0 to 9 and a to f."));
    pairing->token = g_strndup(digits->str, TL_TOKEN_DIGITS);
    pairing->pin = g_strdup(digits->str + TL_TOKEN_DIGITS);
    return TRUE;
}

TlPairing *tl_pairing_parse(const char *address, const char *code, GError **error)
{
    g_autofree char *bare = g_strstrip(g_strdup(address));
    g_autoptr(GSocketConnectable) place =
        g_regex_match_simple("^[][[:alnum:]._:-]+\\z", bare, G_REGEX_RAW, 0)
            ? g_network_address_parse(bare, TL_LINK_PORT, NULL)
            : NULL;
    g_autoptr(TlPairing) pairing = g_new0(TlPairing, 1);

    if (place != NULL) {
        pairing->host = g_strdup(g_network_address_get_hostname(G_NETWORK_ADDRESS(place)));
        pairing->port = g_network_address_get_port(G_NETWORK_ADDRESS(place));
    }
    if (pairing->port == 0 || *pairing->host == '\0' ||
        (strpbrk(pairing->host, ":[]") != NULL && !g_hostname_is_ip_address(pairing->host))) {
        tl_fail(error, TL_ERROR_INVALID,
                _("Give the robot’s name or address, such as rover.local or 192.168.4.1:8470."));
        return NULL;
    }
    return read_code(pairing, code, error) ? g_steal_pointer(&pairing) : NULL;
}

void tl_pairing_free(TlPairing *pairing)
{
    g_free(pairing->host);
    g_free(pairing->token);
    g_free(pairing->pin);
    g_free(pairing);
}

char *tl_pairing_pin(GTlsCertificate *certificate)
{
    g_autoptr(GByteArray) der = NULL;

    g_object_get(certificate, "certificate", &der, NULL);

    char *pin = g_compute_checksum_for_data(G_CHECKSUM_SHA256, der->data, der->len);
    pin[TL_PIN_DIGITS] = '\0';
    return pin;
}

char *tl_pairing_code(const char *token, GTlsCertificate *certificate)
{
    g_autofree char *pin = tl_pairing_pin(certificate);
    GString *code = g_string_append(g_string_new(token), pin);

    for (gsize at = GROUP; at < code->len; at += GROUP + 1)
        g_string_insert_c(code, (gssize)at, '-');
    return g_string_free(code, FALSE);
}

SoupSession *tl_pairing_session(void)
{
    SoupSession *session = soup_session_new_with_options(
        "proxy-resolver", NULL, "tls-database", NULL, "timeout", 0, "max-conns-per-host", 8, NULL);

    /* With no compression, the size of a message is what was sent. */
    soup_session_remove_feature_by_type(session, SOUP_TYPE_WEBSOCKET_EXTENSION_MANAGER);
    soup_session_remove_feature_by_type(session, SOUP_TYPE_CONTENT_DECODER);
    return session;
}

static gboolean has_pin(SoupMessage *message, GTlsCertificate *certificate,
                        GTlsCertificateFlags errors, const char *pin)
{
    g_autofree char *found = tl_pairing_pin(certificate);

    return g_str_equal(found, pin);
}

SoupMessage *tl_pairing_request(const TlPairing *pairing, const char *path, const char *station)
{
    g_autofree char *query = g_strconcat("station=", station, NULL);
    g_autoptr(GUri) uri = g_uri_build(SOUP_HTTP_URI_FLAGS, pairing->pin != NULL ? "https" : "http",
                                      NULL, pairing->host, pairing->port, path, query, NULL);
    SoupMessage *message = soup_message_new_from_uri(SOUP_METHOD_GET, uri);

    soup_message_add_flags(message, SOUP_MESSAGE_NO_REDIRECT | SOUP_MESSAGE_NEW_CONNECTION);
    if (pairing->pin != NULL) {
        g_autofree char *bearer = g_strconcat("Bearer ", pairing->token, NULL);
        char *pin = g_strdup(pairing->pin);

        soup_message_disable_feature(message, SOUP_TYPE_AUTH_MANAGER);
        soup_message_headers_append(soup_message_get_request_headers(message), "Authorization",
                                    bearer);
        g_object_set_data_full(G_OBJECT(message), "pin", pin, g_free);
        g_signal_connect(message, "accept-certificate", G_CALLBACK(has_pin), pin);
    }
    return message;
}
