/* What every reader and writer needs of files: safe opening, whole writing, and warnings. */
#pragma once

#include <gio/gio.h>

#define TL_MEGABYTE ((goffset)1000 * 1000)

/* Appends to a GPtrArray of strings, unless it is NULL or holds the same words already. */
void tl_warn(GPtrArray *warnings, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets an error in TL_ERROR, and returns FALSE. */
gboolean tl_fail(GError **error, int code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Sets TL_ERROR_AMBIGUOUS with the option that would settle it, and returns FALSE. */
gboolean tl_ask(GError **error, const char *option, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Sets an error from errno, and returns FALSE. */
gboolean tl_fail_errno(GError **error);

/* Puts the file's name before the message. */
void tl_error_name_file(GError **error, const char *path);

/* In any letter case. `extension` has no dot. */
gboolean tl_path_has_extension(const char *path, const char *extension);

/* A new string: `path` with `ending` in place of its dot and extension. */
char *tl_path_with_ending(const char *path, const char *ending);

/* Whether it is a readable, regular file of 1 to `limit` bytes. */
gboolean tl_file_check(const char *path, goffset limit, GError **error);

/* Up to `size` bytes from the start. */
GBytes *tl_file_read_head(const char *path, gsize size, GError **error);

/* As a new string of hexadecimal digits. */
char *tl_file_sha256(const char *path, GCancellable *cancellable, GError **error);

/* A new string: the file beside `path` with `extension`, in either case; or NULL where none is. */
char *tl_path_find_companion(const char *path, const char *extension);

/* Whole or not at all, and for its owner alone. Makes the folder. */
gboolean tl_key_file_save_private(GKeyFile *file, const char *path, GError **error);

/* A private folder for files, which goes with them when it is freed. */
typedef struct TlScratch TlScratch;

#define TL_SCRATCH_PREFIX ".towline-"

TlScratch *tl_scratch_new(GError **error);
TlScratch *tl_scratch_new_in(const char *parent, GError **error);
void tl_scratch_free(TlScratch *scratch);

/* A new string. `name` must hold no slash. */
char *tl_scratch_path(const TlScratch *scratch, const char *name);

/*
 * Files that are written in a hidden folder and then moved beside their destination together.
 * Freeing it removes whatever was not committed.
 */
typedef struct TlStaging TlStaging;

TlStaging *tl_staging_new(const char *destination, GError **error);

/* Where to write the destination. Its companions go beside it. */
const char *tl_staging_path(const TlStaging *staging);

/* Writes the destination, or its companion with `ending` where that is not NULL. */
gboolean tl_staging_write(TlStaging *staging, const char *ending, const GString *contents,
                          GError **error);

/* Whether a companion is left from an earlier file of the same name. */
gboolean tl_staging_finds(const TlStaging *staging, const char *ending);

/* Has a companion that is left from an earlier file of the same name removed on commit. */
void tl_staging_retire(TlStaging *staging, const char *ending);

/* The destination itself is moved last. */
gboolean tl_staging_commit(TlStaging *staging, GError **error);
void tl_staging_free(TlStaging *staging);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlScratch, tl_scratch_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlStaging, tl_staging_free)
