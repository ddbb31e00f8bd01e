#include "ui/map/pick-tool.h"

#include <glib/gi18n.h>

#include "core/model/site-edit.h"
#include "ui/map/lines.h"

struct _TlPickTool {
    TlMapTool parent;
    TlPick target;
    TlGeoPose pose;  /* not valid until the pointer has come */
    gboolean aiming; /* the place is set, and the next click gives the heading */
};

G_DEFINE_FINAL_TYPE(TlPickTool, tl_pick_tool, TL_TYPE_MAP_TOOL)

gboolean tl_pick_get(const TlSurvey *survey, TlPick target, TlGeoPose *pose)
{
    const TlGeoPose poses[] = {{survey->edge}, {survey->anchor}, survey->start, survey->end};
    const gboolean used[] = {survey->heading_mode == TL_HEADING_EDGE, survey->has_anchor,
                             survey->has_start, survey->has_end};

    *pose = poses[target];
    return used[target];
}

void tl_pick_set(TlSurvey *survey, TlPick target, const TlGeoPose *pose)
{
    TlGeoPose value = pose != NULL ? *pose : (TlGeoPose){0};

    switch (target) {
    case TL_PICK_EDGE:
        survey->heading_mode = pose != NULL ? TL_HEADING_EDGE : TL_HEADING_AUTO;
        survey->edge = value.at;
        break;
    case TL_PICK_ANCHOR:
        survey->has_anchor = pose != NULL;
        survey->anchor = value.at;
        break;
    case TL_PICK_START:
        survey->has_start = pose != NULL;
        survey->start = value;
        break;
    case TL_PICK_END:
        survey->has_end = pose != NULL;
        survey->end = value;
        break;
    }
}

void tl_draw_pick(cairo_t *cr, const TlView *view, const TlSite *site, TlPick target,
                  TlGeoPose pose)
{
    static const TlGlyph GLYPHS[] = {[TL_PICK_ANCHOR] = TL_GLYPH_ANCHOR,
                                     [TL_PICK_START] = TL_GLYPH_START,
                                     [TL_PICK_END] = TL_GLYPH_END};
    TlLonLat ends[2];

    if (target != TL_PICK_EDGE) {
        tl_draw_glyph(cr, view, GLYPHS[target], tl_view_locate(view, pose.at),
                      tl_heading_from_compass(pose.heading_deg));
    } else if (tl_site_nearest_edge(site, pose.at, ends)) {
        g_autoptr(TlMapLines) edge = tl_map_lines_new();
        tl_map_lines_add(edge, ends, 2, FALSE);
        tl_ink_line(cr, TL_INK_TEXT);
        cairo_set_line_width(cr, 5);
        tl_map_lines_stroke(edge, cr, view);
    }
}

static void reset(TlMapTool *tool)
{
    static const char *const HINTS[] = {
        [TL_PICK_EDGE] = N_("Click the edge that the passes should run along"),
        [TL_PICK_ANCHOR] = N_("Click a point that a pass should run through"),
        [TL_PICK_START] = N_("Click where the trailer starts"),
        [TL_PICK_END] = N_("Click where the trailer should end"),
    };
    TlPickTool *self = TL_PICK_TOOL(tool);

    self->aiming = FALSE;
    self->pose = (TlGeoPose){{NAN, NAN}, 0};
    tl_map_tool_set_hint(self, _(HINTS[self->target]));
}

void tl_pick_tool_set_target(TlPickTool *self, TlPick target)
{
    self->target = target;
    tl_map_tool_reset(TL_MAP_TOOL(self));
}

static void hover(TlMapTool *tool, TlPoint pixel)
{
    TlPickTool *self = TL_PICK_TOOL(tool);
    TlLonLat place = tl_map_tool_place(self, pixel);

    if (self->aiming)
        self->pose.heading_deg = fmod(round(tl_lonlat_bearing(self->pose.at, place)), 360);
    else
        self->pose.at = place;
    tl_map_layer_redraw(self);
}

static void click(TlMapTool *tool, TlPoint pixel)
{
    TlPickTool *self = TL_PICK_TOOL(tool);
    TlDocument *document = tl_map_tool_get_document(self);

    hover(tool, pixel);
    if (!self->aiming && (self->target == TL_PICK_START || self->target == TL_PICK_END)) {
        self->aiming = TRUE;
        tl_map_tool_set_hint(self, _("Click in the direction that it faces"));
        return;
    }

    TlMission *edited = tl_document_edit(document);
    TlLonLat ends[2];
    /* An edge's middle stays nearest to it while corners are moved. */
    if (self->target == TL_PICK_EDGE && tl_site_nearest_edge(edited->site, self->pose.at, ends))
        self->pose.at = tl_lonlat_between(ends[0], ends[1], 0.5);
    tl_pick_set(&edited->survey, self->target, &self->pose);
    tl_document_commit(document, edited);
    tl_map_tool_finish(self);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlPickTool *self = TL_PICK_TOOL(layer);
    const TlMission *mission = tl_document_get_mission(tl_map_tool_get_document(self));

    if (mission == NULL || !tl_lonlat_is_valid(self->pose.at))
        return;
    tl_draw_pick(cr, view, mission->site, self->target, self->pose);
    if (self->aiming) {
        g_autofree char *text = g_strdup_printf(_("%.0f°"), self->pose.heading_deg);
        tl_draw_label(cr, view, text,
                      tl_point_add(tl_view_locate(view, self->pose.at), (TlPoint){0, 24}));
    }
}

static void tl_pick_tool_class_init(TlPickToolClass *class)
{
    TL_MAP_LAYER_CLASS(class)->draw = draw;
    TL_MAP_TOOL_CLASS(class)->click = click;
    TL_MAP_TOOL_CLASS(class)->hover = hover;
    TL_MAP_TOOL_CLASS(class)->reset = reset;
}

static void tl_pick_tool_init(TlPickTool *self)
{
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "crosshair");
}
