/* The picks as the operator has edited them, and how they compare with known items. */
#pragma once

#include "core/review/sensor-map.h"

#define TL_NO_TARGET G_MAXUINT

typedef struct {
    TlPoint at;
    TlLonLat place;
    double peak; /* of one added by hand, the map's value there; NaN where that is blank */
    double size; /* m; NaN for one added by hand */
    gboolean is_dipole;
    gboolean is_picked; /* or else it stands by the operator's mark alone */
    const char *note;   /* "" for none; the notebook's */
    guint mark;         /* its index in the notebook, or TL_NO_TARGET */
    guint number;       /* that users see, from 1; no mark by hand changes that of another */
} TlTarget;

/* Of the known item with the same index. */
typedef struct {
    TlPoint at;    /* the item's */
    guint target;  /* an index, or TL_NO_TARGET where it was missed */
    double offset; /* m; NaN where it was missed */
} TlMatch;

/* A new GArray of TlTarget: the picks, strongest first, then those by hand. `map` may be NULL. */
GArray *tl_targets_new(const TlSensorMap *map, const TlNotebook *notebook, TlFrame *frame);

/* Likewise, those that the operator has deleted. */
GArray *tl_targets_new_deleted(const TlSensorMap *map, const TlNotebook *notebook, TlFrame *frame);

/* A new GArray of TlMatch. A target stands for one item at most. */
GArray *tl_targets_match(const GArray *targets, const TlNotebook *notebook, TlFrame *frame);

/* Edits of a copy of the notebook that the target was made with. To add one, add a mark. */
void tl_target_delete(const TlTarget *target, TlNotebook *notebook);
void tl_target_restore(const TlTarget *deleted, TlNotebook *notebook);
void tl_target_annotate(const TlTarget *target, TlNotebook *notebook, const char *note);
