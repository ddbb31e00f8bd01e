/*
 * The open mission's runs, and the trails of its latest survey: the last run, and those that it
 * continues. Simulated and real runs are never mixed in one survey.
 *
 * Signals:
 *   loaded  the list and the trails are new
 *   grew    a run or its trail is longer
 */
#pragma once

#include "core/review/trail.h"
#include "ui/drive/session.h"

#define TL_TYPE_RECORD (tl_record_get_type())
G_DECLARE_FINAL_TYPE(TlRecord, tl_record, TL, RECORD, GObject)

/* It reads nothing until it is woken. */
TlRecord *tl_record_new(TlDocument *document, TlSession *session);
void tl_record_wake(TlRecord *self);

/* For when runs have come or gone by other means than the link. */
void tl_record_reload(TlRecord *self);

/* Of TlRun and of TlTrail, the oldest first. Valid until the next "loaded". */
const GPtrArray *tl_record_get_runs(TlRecord *self);
const GPtrArray *tl_record_get_trails(TlRecord *self);

/* Of those trails. */
gboolean tl_record_is_simulated(TlRecord *self);

/* Why some of it could not be read, or NULL. */
const GError *tl_record_get_error(TlRecord *self);

/* Changes when a run is added, ended or deleted. 0 while some of one is still to come. */
guint tl_record_get_edition(TlRecord *self);
