/* Where a robot is, and how it and a station know each other. */
#pragma once

#include <libsoup/soup.h>

#define TL_LINK_PORT 8470

/* Hexadecimal digits. A pairing code is the token and then the pin. */
#define TL_TOKEN_DIGITS 24
#define TL_PIN_DIGITS 32

typedef struct {
    char *host;
    guint16 port;
    char *token, *pin; /* both NULL for a plain link, which only this computer may have */
} TlPairing;

/* `address` is HOST or HOST:PORT. `code` may be NULL or empty. */
TlPairing *tl_pairing_parse(const char *address, const char *code, GError **error);
void tl_pairing_free(TlPairing *pairing);

/* A new string: the start of the certificate's SHA-256. */
char *tl_pairing_pin(GTlsCertificate *certificate);

/* A new string, in groups that can be read aloud. */
char *tl_pairing_code(const char *token, GTlsCertificate *certificate);

gboolean tl_host_is_loopback(const char *host);

/* A new session that trusts no authority and uses no proxy. */
SoupSession *tl_pairing_session(void);

/* A new GET request for such a session. It reaches the robot that has the pin, or none. */
SoupMessage *tl_pairing_request(const TlPairing *pairing, const char *path, const char *station);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPairing, tl_pairing_free)
