/* One file that carries a mission between computers. docs/formats.md has its layout. */
#pragma once

#include "core/formats/file.h"
#include "core/model/plan.h"

#define TL_BUNDLE_EXTENSION "towline"
#define TL_BUNDLE_MANIFEST "towline.json"
#define TL_BUNDLE_MAX_BYTES (4000 * TL_MEGABYTE)

/* Kinds of attachment. A bundle from a later version may hold others. */
#define TL_ATTACHMENT_MAP "map" /* an MBTiles file */
#define TL_ATTACHMENT_RUN "run"
#define TL_ATTACHMENT_REVIEW "review"

typedef struct {
    char *kind;
    char *path;   /* of the file that holds it; in a bundle that was read, until that is freed */
    char *sha256; /* of that file, which tells it from any other; NULL unless it was read */
} TlAttachment;

typedef struct {
    TlMission *mission;
    GPtrArray *plans;       /* of TlPlan, the current one first; not verified */
    GPtrArray *attachments; /* of TlAttachment */
    TlScratch *scratch;
    TlMission *infill; /* the settings to plan it with, where it is a file of gaps; else NULL */
} TlBundle;

/* Copies the mission. */
TlBundle *tl_bundle_new(const TlMission *mission);
void tl_bundle_attach(TlBundle *bundle, const char *kind, const char *path);
void tl_bundle_free(TlBundle *bundle);

guint tl_bundle_count(const TlBundle *bundle, const char *kind);

/* These block. Every part is checked before a bundle is returned. The errors name no file. */
TlBundle *tl_bundle_read(const char *path, GCancellable *cancellable, GError **error);
gboolean tl_bundle_write(const TlBundle *bundle, const char *path, GCancellable *cancellable,
                         GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlBundle, tl_bundle_free)
