#include "core/robot/server/identity.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <gnutls/crypto.h>
#include <gnutls/x509.h>

#include "core/base/error.h"
#include "core/formats/file.h"
#include "core/link/native/pairing.h"

#define GROUP "identity"
#define SCHEME "Bearer "

/* Takes `datum`. */
static void keep_text(GKeyFile *file, const char *key, gnutls_datum_t datum)
{
    g_autofree char *text = g_strndup((const char *)datum.data, datum.size);

    g_key_file_set_string(file, GROUP, key, text);
    gnutls_free(datum.data);
}

/* It is known by its hash alone, so it names nobody and never expires. */
static gboolean sign(gnutls_x509_crt_t certificate, gnutls_x509_privkey_t key)
{
    return gnutls_x509_privkey_generate(key, GNUTLS_PK_ECDSA,
                                        GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_SECP256R1), 0) >= 0 &&
           gnutls_x509_crt_set_version(certificate, 3) >= 0 &&
           gnutls_x509_crt_set_serial(certificate, "\x01", 1) >= 0 &&
           gnutls_x509_crt_set_dn(certificate, "CN=towline-robot", NULL) >= 0 &&
           gnutls_x509_crt_set_activation_time(certificate, 1) >= 0 &&
           gnutls_x509_crt_set_expiration_time(certificate, (time_t)-1) >= 0 &&
           gnutls_x509_crt_set_key(certificate, key) >= 0 &&
           gnutls_x509_crt_sign2(certificate, certificate, key, GNUTLS_DIG_SHA256, 0) >= 0;
}

static gboolean invent(GKeyFile *file)
{
    guint8 secret[TL_TOKEN_DIGITS / 2];
    gnutls_x509_crt_t certificate = NULL;
    gnutls_x509_privkey_t key = NULL;
    gnutls_datum_t token = {0}, certificate_text = {0}, key_text = {0};
    gboolean is_made =
        gnutls_rnd(GNUTLS_RND_KEY, secret, sizeof secret) >= 0 &&
        gnutls_hex_encode2(&(gnutls_datum_t){secret, sizeof secret}, &token) >= 0 &&
        gnutls_x509_crt_init(&certificate) >= 0 && gnutls_x509_privkey_init(&key) >= 0 &&
        sign(certificate, key) &&
        gnutls_x509_crt_export2(certificate, GNUTLS_X509_FMT_PEM, &certificate_text) >= 0 &&
        gnutls_x509_privkey_export2_pkcs8(key, GNUTLS_X509_FMT_PEM, NULL, GNUTLS_PKCS_PLAIN,
                                          &key_text) >= 0;

    if (is_made) {
        keep_text(file, "token", token);
        keep_text(file, "certificate", certificate_text);
        keep_text(file, "key", key_text);
    }
    gnutls_x509_crt_deinit(certificate);
    gnutls_x509_privkey_deinit(key);
    return is_made;
}

static gboolean create(const char *path, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();

    if (!invent(file))
        return tl_fail(error, TL_ERROR_FAILED, _("No certificate could be made"));
    return tl_key_file_save_private(file, path, error);
}

static TlIdentity *read_identity(const char *path, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(TlIdentity) identity = g_new0(TlIdentity, 1);

    if (!g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, error))
        return NULL;

    g_autofree char *certificate = g_key_file_get_string(file, GROUP, "certificate", NULL);
    g_autofree char *key = g_key_file_get_string(file, GROUP, "key", NULL);
    g_autofree char *both =
        certificate != NULL && key != NULL ? g_strconcat(certificate, key, NULL) : NULL;
    identity->token = g_key_file_get_string(file, GROUP, "token", NULL);
    if (both == NULL || identity->token == NULL || strlen(identity->token) != TL_TOKEN_DIGITS) {
        tl_fail(error, TL_ERROR_FORMAT, _("It is damaged. Remove it, and pair again."));
        return NULL;
    }
    identity->certificate = g_tls_certificate_new_from_pem(both, -1, error);
    return identity->certificate != NULL ? g_steal_pointer(&identity) : NULL;
}

TlIdentity *tl_identity_load(const char *path, GError **error)
{
    TlIdentity *identity = g_file_test(path, G_FILE_TEST_EXISTS) || create(path, error)
                               ? read_identity(path, error)
                               : NULL;

    if (identity == NULL)
        tl_error_name_file(error, path);
    return identity;
}

void tl_identity_free(TlIdentity *identity)
{
    g_free(identity->token);
    g_clear_object(&identity->certificate);
    g_free(identity);
}

gboolean tl_identity_admits(const TlIdentity *identity, const char *authorization)
{
    /* The comparison takes as long wherever the first wrong digit is. */
    return authorization != NULL && g_str_has_prefix(authorization, SCHEME) &&
           strlen(authorization) == strlen(SCHEME) + TL_TOKEN_DIGITS &&
           gnutls_memcmp(authorization + strlen(SCHEME), identity->token, TL_TOKEN_DIGITS) == 0;
}
