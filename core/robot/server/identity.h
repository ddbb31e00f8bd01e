/* A robot's token and certificate, which it makes once and keeps. */
#pragma once

#include <gio/gio.h>

typedef struct {
    char *token;
    GTlsCertificate *certificate; /* with its key */
} TlIdentity;

/* Creates the file, for its owner alone, where there is none. */
TlIdentity *tl_identity_load(const char *path, GError **error);
void tl_identity_free(TlIdentity *identity);

/* Whether an Authorization header, which may be NULL, holds the token. */
gboolean tl_identity_admits(const TlIdentity *identity, const char *authorization);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlIdentity, tl_identity_free)
