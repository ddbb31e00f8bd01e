/*
 * The files that a review gives, in the format that the extension names. Each appears whole or not
 * at all. These block, and may be called from any thread. `warnings` is as in formats/import.h.
 */
#pragma once

#include "core/formats/export.h"
#include "core/review/review.h"

typedef enum {
    TL_PRODUCT_REPORT,
    TL_PRODUCT_GRID,
    TL_PRODUCT_TARGETS,
    TL_PRODUCT_GAPS,     /* a site, ready to plan */
    TL_PRODUCT_READINGS, /* raw and processed */
    TL_PRODUCT_LOGS,     /* the vehicle-state log, and three more beside it, named after it */
    TL_PRODUCTS,
} TlProduct;

/* In the user's words. */
const char *tl_product_describe(TlProduct product);

/* Counts from 0, the usual one; NULL past the last. */
const TlExportFormat *tl_product_format(TlProduct product, guint index);

/* Whether the product can have that extension. The error lists those that it can. */
gboolean tl_product_check_path(TlProduct product, const char *path, GError **error);

/* Whether the review has what the product needs. The error says what it lacks. */
gboolean tl_product_check_review(TlProduct product, const TlReview *review, GError **error);

/* `options` may be NULL. */
gboolean tl_product_write(TlProduct product, const TlReview *review, const char *path,
                          const TlWriteOptions *options, GPtrArray *warnings,
                          GCancellable *cancellable, GError **error);
