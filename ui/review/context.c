#include "ui/review/context.h"

#include <glib/gi18n.h>

#include "core/base/number.h"
#include "ui/units.h"
#include "ui/widgets.h"

static void undo(TlDesk *desk)
{
    tl_desk_step(desk, -1);
}

/* The toast's Undo would now take back something else. */
static void retire(AdwToast *toast, TlDesk *desk)
{
    g_signal_handlers_disconnect_by_data(desk, toast);
    g_signal_handlers_disconnect_by_data(toast, desk);
    adw_toast_dismiss(toast);
}

static void on_dismissed(AdwToast *toast, gpointer desk)
{
    g_signal_handlers_disconnect_by_data(desk, toast);
}

void tl_review_commit_undoable(const TlReviewContext *context, TlNotebook *edited, const char *text)
{
    if (!tl_desk_commit(context->desk, edited))
        return;

    AdwToast *toast = tl_toast_undoable(context->window, text);
    tl_follow(toast, "button-clicked", undo, context->desk);
    tl_follow(context->desk, "edited", retire, toast);
    g_signal_connect_object(toast, "dismissed", G_CALLBACK(on_dismissed), context->desk, 0);
}

void tl_review_go_to(const TlReviewContext *context, TlLonLat place, double metres)
{
    TlView view = tl_map_get_view(context->map);

    if (MIN(view.width, view.height) / tl_view_resolution(&view, place.lat) > 1.5 * metres)
        tl_map_show_place(context->map, place, metres);
    else
        tl_map_centre_on(context->map, place);
}

void tl_review_show_box(const TlReviewContext *context, TlBox box, double margin)
{
    TlFrame *frame = tl_desk_get_review(context->desk)->frame;

    tl_map_show_area(
        context->map,
        (TlMapArea){tl_frame_to_lonlat(frame, box.min), tl_frame_to_lonlat(frame, box.max)},
        margin);
}

char *tl_review_format_value(const TlReviewPicture *picture, double value)
{
    if (!isfinite(value))
        return g_strdup("–");
    return g_strdup_printf("%.*f", picture->decimals, tl_number_shown(value, picture->decimals));
}

void tl_review_show_outcome(GtkImage *icon, TlOutcome outcome)
{
    static const char *const ICONS[] = {
        [TL_OUTCOME_UNKNOWN] = "dialog-question-symbolic",
        [TL_OUTCOME_PASS] = "emblem-ok-symbolic",
        [TL_OUTCOME_FAIL] = "dialog-warning-symbolic",
    };

    gtk_image_set_from_icon_name(icon, ICONS[outcome]);
    tl_widget_set_class(icon, "success", outcome == TL_OUTCOME_PASS);
    tl_widget_set_class(icon, "error", outcome == TL_OUTCOME_FAIL);
}

char *tl_review_format_place(const TlReview *review, TlPoint at)
{
    if (((const TlTrace *)review->traces->pdata[0])->readings->is_local)
        return g_strdup_printf(_("x %.2f m  y %.2f m"), tl_number_shown(at.x, 2),
                               tl_number_shown(at.y, 2));
    return tl_format_place(tl_frame_to_lonlat(review->frame, at));
}

const char *tl_review_describe_verdict(TlReadingVerdict verdict)
{
    static const char *const REASONS[TL_READING_VERDICTS] = {
        [TL_READING_NO_POSITION] = N_("Without a position"),
        [TL_READING_BAD_FIX] = N_("With too poor a fix"),
        [TL_READING_BAD_TIME] = N_("With a corrupt time"),
        [TL_READING_JUMPED] = N_("Where the position jumped"),
        [TL_READING_NO_VALUE] = N_("Without a value"),
    };

    return _(REASONS[verdict]);
}
