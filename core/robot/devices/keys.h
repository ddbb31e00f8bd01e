/*
 * Strict reading of a key file. The first mistake is kept, and getters give their fallback from
 * then on, so a reader needs no checks between keys. A key that nobody asks for is a mistake.
 */
#pragma once

#include <glib.h>

typedef struct TlKeys TlKeys;

TlKeys *tl_keys_open(const char *path, GError **error);

/* Frees it. FALSE for any mistake. */
gboolean tl_keys_finish(TlKeys *keys, GError **error);

/* The getters read from this group, whose name and keys must be static. FALSE where it is absent.
 */
gboolean tl_keys_enter(TlKeys *keys, const char *group);

gboolean tl_keys_has(TlKeys *keys, const char *key);
void tl_keys_refuse(TlKeys *keys, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* New, or NULL where the key is absent. A list is split at commas. */
char *tl_keys_text(TlKeys *keys, const char *key);
GStrv tl_keys_list(TlKeys *keys, const char *key);

double tl_keys_number(TlKeys *keys, const char *key, double least, double most, double fallback);
int tl_keys_integer(TlKeys *keys, const char *key, int least, int most, int fallback);

/* Gives how many there are, up to `room`; 0 where the key is absent. */
guint tl_keys_numbers(TlKeys *keys, const char *key, double *values, guint room);

/* The place of its value in `words`, which are separated by ", ". */
int tl_keys_choice(TlKeys *keys, const char *key, const char *words, int fallback);
