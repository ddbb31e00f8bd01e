/* The robots that this user has paired with. Their codes are secret, and so not in the library. */
#pragma once

#include <glib.h>

/* Each is a new string, or NULL. */
char *tl_known_robots_last(void);
char *tl_known_robots_code(const char *address);

gboolean tl_known_robots_remember(const char *address, const char *code, GError **error);

/* Other choices of how to connect: keys and values by turns, and then NULL. Never a password. */
gboolean tl_known_robots_note(const char *const *choices, GError **error);

/* Free it. */
char *tl_known_robots_recall(const char *key, const char *otherwise);
