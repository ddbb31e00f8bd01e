/*
 * Passwords, in the desktop's keyring. Where there is none, they are kept until the program ends.
 * For the main thread. Only the window links this, as `core_keyring`.
 *
 * `account` says what a password is for, and is not secret: a caster's address, or a robot's port.
 */
#pragma once

#include <gio/gio.h>

/* NULL or "" for `password` forgets it. */
void tl_keyring_store_async(const char *account, const char *password, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);

/* On FALSE it is kept for this sitting only, and the error says so in the user's words. */
gboolean tl_keyring_store_finish(GAsyncResult *result, GError **error);

void tl_keyring_lookup_async(const char *account, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data);

/* A new string, or NULL where there is none. The only error is that it was cancelled. */
char *tl_keyring_lookup_finish(GAsyncResult *result, GError **error);
