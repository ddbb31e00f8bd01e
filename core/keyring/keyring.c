#include "core/keyring/keyring.h"

#include <glib/gi18n-lib.h>
#include <libsecret/secret.h>

#include "config.h"
#include "core/base/error.h"

#define ACCOUNT "account"

static const SecretSchema SCHEMA = {
    TL_APP_ID ".Password", SECRET_SCHEMA_NONE, {{ACCOUNT, SECRET_SCHEMA_ATTRIBUTE_STRING}}};

static void forget(gpointer password)
{
    secret_password_wipe(password);
    g_free(password);
}

/* What was given in this sitting, by account. "" is one that was forgotten. */
static GHashTable *remembered(void)
{
    static GHashTable *table;

    if (table == NULL)
        table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, forget);
    return table;
}

static void on_stored(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (secret_password_store_finish(result, NULL))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_new_error(task, TL_ERROR, TL_ERROR_FAILED,
                                _("There is no unlocked keyring, so the password is kept only "
                                  "until Towline closes."));
}

/* Where there is no keyring, there is nothing in it to forget. */
static void on_cleared(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    secret_password_clear_finish(result, NULL);
    g_task_return_boolean(task, TRUE);
}

void tl_keyring_store_async(const char *account, const char *password, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(NULL, cancellable, callback, data);
    g_autofree char *label = g_strdup_printf(_("Towline: %s"), account);

    g_hash_table_insert(remembered(), g_strdup(account),
                        g_strdup(password != NULL ? password : ""));
    if (password == NULL || password[0] == '\0')
        secret_password_clear(&SCHEMA, cancellable, on_cleared, task, ACCOUNT, account, NULL);
    else
        secret_password_store(&SCHEMA, SECRET_COLLECTION_DEFAULT, label, password, cancellable,
                              on_stored, task, ACCOUNT, account, NULL);
}

gboolean tl_keyring_store_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void on_found(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    char *password = secret_password_lookup_finish(result, NULL);

    g_task_return_pointer(task, g_strdup(password), g_free);
    secret_password_free(password);
}

void tl_keyring_lookup_async(const char *account, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    const char *password = g_hash_table_lookup(remembered(), account);

    if (password != NULL)
        g_task_return_pointer(task, password[0] != '\0' ? g_strdup(password) : NULL, g_free);
    else
        secret_password_lookup(&SCHEMA, cancellable, on_found, g_object_ref(task), ACCOUNT, account,
                               NULL);
}

char *tl_keyring_lookup_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}
