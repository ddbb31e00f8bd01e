/*
 * The user's missions and rigs, in one SQLite file. Every call is one transaction, on disk when
 * it returns. For one thread at a time.
 */
#pragma once

#include "core/model/mission.h"

/* Days for which what was deleted stays in the file and can be restored. */
#define TL_LIBRARY_KEEPS_DELETED 30

typedef struct TlLibrary TlLibrary;

typedef enum {
    TL_SHELF_MISSIONS,
    TL_SHELF_RIGS,
} TlShelf;

/* A line of a list. */
typedef struct {
    char *id;
    char *name;
    gint64 modified; /* Unix time in seconds; 0 for a rig preset, which cannot be changed */
} TlLibraryEntry;

/* Under $XDG_DATA_HOME. Free it. */
char *tl_library_default_path(void);

/*
 * Creates or upgrades the file. One that is locked (TL_ERROR_LOCKED), damaged (TL_ERROR_DAMAGED),
 * another program's (TL_ERROR_FORMAT) or newer (TL_ERROR_TOO_NEW) is left as it was.
 * Waits a moment for a lock.
 */
TlLibrary *tl_library_open(const char *path, GError **error);
void tl_library_close(TlLibrary *library);

const char *tl_library_get_path(const TlLibrary *library);

/*
 * A new GPtrArray of TlLibraryEntry, the newest first and rig presets last. With `search`, only
 * those whose names hold each of its words, whatever their case and accents.
 */
GPtrArray *tl_library_list(TlLibrary *library, TlShelf shelf, const char *search, GError **error);

/* `wanted`, or "wanted 2" and so on where that is taken. Free it. */
char *tl_library_unused_name(TlLibrary *library, TlShelf shelf, const char *wanted);

/* Deletes, or takes the deletion back. */
gboolean tl_library_set_deleted(TlLibrary *library, TlShelf shelf, const char *id, gboolean deleted,
                                GError **error);

/* Exactly as it was saved, sound or not. */
TlMission *tl_library_load_mission(TlLibrary *library, const char *id, GError **error);

/*
 * Adds the mission, or replaces the one with its id. Where another program has saved that one
 * since it was loaded here, fails with TL_ERROR_AMBIGUOUS rather than overwrite that work.
 */
gboolean tl_library_save_mission(TlLibrary *library, const TlMission *mission, GError **error);

/* Whether another program has saved the mission since it was loaded or saved here. */
gboolean tl_library_changed_elsewhere(TlLibrary *library, const char *id);

/* A copy with an id and a name of its own, not yet saved. */
TlMission *tl_library_fork_mission(TlLibrary *library, const TlMission *mission);

/* The plan file that a stored mission came with. NULL forgets it. */
gboolean tl_library_save_plan(TlLibrary *library, const char *id, GBytes *plan, GError **error);

/* NULL where there is none. */
GBytes *tl_library_load_plan(TlLibrary *library, const char *id);

/* `id` may be a preset's. */
gboolean tl_library_load_rig(TlLibrary *library, const char *id, TlRig *rig, GError **error);

/* Replaces the rig with that id, or adds a new one where `id` is NULL. */
gboolean tl_library_save_rig(TlLibrary *library, const char *id, const char *name, const TlRig *rig,
                             GError **error);

/* Small things to remember between starts. NULL for a key that was never set; free the value. */
char *tl_library_get_setting(TlLibrary *library, const char *key);
gboolean tl_library_set_setting(TlLibrary *library, const char *key, const char *value,
                                GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlLibrary, tl_library_close)
