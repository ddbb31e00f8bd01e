#include "ui/drive/dispatch-private.h"

#include "ui/widgets.h"

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TlDispatch, tl_dispatch, G_TYPE_OBJECT)

gboolean tl_dispatch_has_run(TlDispatch *self)
{
    const TlStatus *status = tl_session_status(self->session);

    return status != NULL && *status->run != '\0';
}

const TlOrders *tl_dispatch_get_orders(TlDispatch *self)
{
    return self->orders;
}

const TlMission *tl_dispatch_get_run_mission(TlDispatch *self)
{
    return tl_dispatch_has_run(self) && self->orders != NULL ? self->orders->picture->plan->mission
                                                             : NULL;
}

gboolean tl_dispatch_shows_run(TlDispatch *self)
{
    const TlMission *driven = tl_dispatch_get_run_mission(self);
    const TlMission *open = tl_document_get_mission(self->document);

    return driven != NULL && open != NULL && g_str_equal(driven->id, open->id);
}

gboolean tl_dispatch_is_outdated(TlDispatch *self)
{
    return tl_dispatch_shows_run(self) &&
           !tl_mission_same_walls(tl_dispatch_get_run_mission(self),
                                  tl_document_get_mission(self->document));
}

gboolean tl_dispatch_can_continue(TlDispatch *self)
{
    const GPtrArray *trails = tl_record_get_trails(self->record);

    for (guint i = 0; i < trails->len; i++) {
        const GArray *done = tl_session_is_cart(self->session)
                                 ? tl_trail_get_crossbars(trails->pdata[i])
                                 : tl_trail_get_stretches(trails->pdata[i]);

        if (done->len > 0)
            return TRUE;
    }
    return FALSE;
}

gboolean tl_dispatch_continues(TlDispatch *self)
{
    const GPtrArray *trails = tl_record_get_trails(self->record);

    if (!tl_dispatch_can_continue(self))
        return FALSE;
    if (self->chosen_in != 0 && self->chosen_in == tl_record_get_edition(self->record))
        return self->chose_to_continue;
    return !tl_trail_is_finished(trails->pdata[trails->len - 1]);
}

static void update(TlDispatch *self);

static void on_orders(gpointer owner, TlOrders *orders, const GError *error)
{
    TlDispatch *self = owner;

    g_clear_object(&self->job);
    self->orders = orders;
    self->error = error != NULL ? g_error_copy(error) : NULL;
    update(self);
}

static void forget(TlDispatch *self)
{
    g_cancellable_cancel(self->job);
    g_clear_object(&self->job);
    g_clear_pointer(&self->orders, tl_orders_free);
    g_clear_error(&self->error);
    g_clear_pointer(&self->basis, tl_plan_unref);
    g_clear_pointer(&self->purpose, g_free);
    self->has_sent = FALSE;
}

/* Takes `purpose`. Where it is a new one, drops what there is and fills in the call for a job. */
static gboolean turn_to(TlDispatch *self, char *purpose, TlOrdersCall *call)
{
    if (g_strcmp0(purpose, self->purpose) == 0) {
        g_free(purpose);
        return FALSE;
    }
    forget(self);
    self->purpose = purpose;
    self->job = g_cancellable_new();
    *call = (TlOrdersCall){self, self->job, on_orders};
    return TRUE;
}

static void follow_run(TlDispatch *self, const char *sha256)
{
    TlOrdersCall call;

    if (self->orders != NULL && g_str_equal(self->orders->sha256, sha256)) {
        g_free(self->purpose);
        self->purpose = g_strdup(sha256);
    } else if (turn_to(self, g_strdup(sha256), &call)) {
        tl_orders_load(call, tl_document_get_runs(self->document), sha256);
    }
}

static void prepare_next(TlDispatch *self)
{
    TlPlan *plan = tl_replanner_get_plan(self->replanner);
    guint edition = tl_record_get_edition(self->record);
    /* A person goes on along the same passes, and is led past those that are done. */
    gboolean continues = tl_dispatch_continues(self) && !tl_session_is_cart(self->session);
    TlOrdersCall call;

    if (!self->is_active || plan == NULL || edition == 0) {
        forget(self);
        return;
    }
    if (!turn_to(self, g_strdup_printf("%p %u", (void *)plan, continues ? edition : 0), &call))
        return;
    self->basis = tl_plan_ref(plan);
    if (continues)
        tl_orders_make_rest(
            call, plan->mission, tl_record_get_trails(self->record),
            tl_session_is_live(self->session) ? &tl_session_status(self->session)->sample : NULL);
    else
        tl_orders_make_whole(call, tl_replanner_get_picture(self->replanner));
}

/* Once for each time that this station gains control, so that a refusal is not asked for again. */
static void keep_on_board(TlDispatch *self)
{
    if (!tl_session_can_command(self->session) || self->orders == NULL ||
        tl_dispatch_has_run(self) ||
        g_str_equal(tl_session_status(self->session)->plan, self->orders->sha256)) {
        self->has_sent = FALSE;
    } else if (!self->has_sent) {
        self->has_sent = TRUE;
        tl_session_upload(self->session, self->orders->route);
    }
}

/* The robot knows only the obstacles that came with its plan. */
static void guard_site(TlDispatch *self)
{
    const TlStatus *status = tl_session_status(self->session);
    gboolean is_outdated = tl_dispatch_is_outdated(self);
    gboolean must_pause = is_outdated && tl_robot_state_is_automatic(status->state) &&
                          status->control == TL_CONTROL_YOU;
    gboolean had_paused = self->has_paused;

    self->has_paused = must_pause;
    if (!is_outdated)
        tl_session_lower(self->session, TL_EVENT_SITE_CHANGED);
    if (must_pause && !had_paused) {
        tl_session_raise(self->session, TL_EVENT_SITE_CHANGED);
        tl_session_command(self->session, (TlCommand){TL_DO_PAUSE});
    }
}

static void update(TlDispatch *self)
{
    if (tl_dispatch_has_run(self))
        follow_run(self, tl_session_status(self->session)->plan);
    else
        prepare_next(self);
    keep_on_board(self);
    guard_site(self);
    g_signal_emit(self, changed_signal, 0);
}

/* The plan of another station's run is in the library by the time that any of the run is. */
static void on_recorded(TlDispatch *self)
{
    if (tl_dispatch_has_run(self) && self->error != NULL)
        forget(self);
}

void tl_dispatch_set_active(TlDispatch *self, gboolean is_active)
{
    self->is_active = is_active;
    update(self);
}

void tl_dispatch_set_continues(TlDispatch *self, gboolean continues)
{
    self->chosen_in = tl_record_get_edition(self->record);
    self->chose_to_continue = continues;
    update(self);
}

gboolean tl_dispatch_was_refused(TlDispatch *self)
{
    return self->has_sent && tl_session_get_refusal(self->session) != NULL &&
           tl_session_is_live(self->session) && isnan(tl_session_view(self->session)->uploaded);
}

void tl_dispatch_send_again(TlDispatch *self)
{
    self->has_sent = FALSE;
    update(self);
}

void tl_dispatch_go(TlDispatch *self)
{
    if (!tl_dispatch_can_go(self))
        return;

    g_autofree char *fresh = g_uuid_string_random();
    gboolean resumes = tl_dispatch_has_run(self);
    TlCommand command = {resumes ? TL_DO_RESUME : TL_DO_START,
                         .continues = tl_session_is_cart(self->session)
                                          ? tl_dispatch_continues(self)
                                          : self->orders->continues,
                         .driving = *tl_session_get_driving(self->session)};
    g_strlcpy(command.run, resumes ? tl_session_status(self->session)->run : fresh, TL_UUID_SIZE);
    g_strlcpy(command.plan, self->orders->sha256, TL_HASH_SIZE);
    tl_session_command(self->session, command);
}

void tl_dispatch_end_run(TlDispatch *self)
{
    TlCommand command = {TL_DO_END};

    if (!tl_dispatch_has_run(self))
        return;
    g_strlcpy(command.run, tl_session_status(self->session)->run, TL_UUID_SIZE);
    tl_session_command(self->session, command);
}

static void finalize(GObject *object)
{
    TlDispatch *self = TL_DISPATCH(object);

    forget(self);
    g_object_unref(self->record);
    g_object_unref(self->session);
    g_object_unref(self->replanner);
    g_object_unref(self->document);
    G_OBJECT_CLASS(tl_dispatch_parent_class)->finalize(object);
}

static void tl_dispatch_class_init(TlDispatchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = tl_signal_new(class, "changed");
}

static void tl_dispatch_init(TlDispatch *self)
{
}

TlDispatch *tl_dispatch_new(TlDocument *document, TlReplanner *replanner, TlSession *session,
                            TlRecord *record)
{
    TlDispatch *self = g_object_new(TL_TYPE_DISPATCH, NULL);

    self->document = g_object_ref(document);
    self->replanner = g_object_ref(replanner);
    self->session = g_object_ref(session);
    self->record = g_object_ref(record);
    tl_follow(replanner, "changed", update, self);
    tl_follow(session, "changed", update, self);
    tl_follow(session, "recorded", on_recorded, self);
    tl_follow(record, "loaded", update, self);
    return self;
}
