#include "core/plan/cover/layout.h"

#include "core/base/parallel.h"
#include "core/plan/cover/cells.h"
#include "core/plan/order/tour.h"

#define MAX_HEADINGS 4
#define MAX_TOURS 4

/* A layout is toured only if its forecast wastes at most this much more than the best one's. */
#define WORTH_TOURING 1.3

/* Shreds of a cell smaller than this, in square metres, come of rounding where cells meet. */
#define SHRED 1e-4

/* In turn radii: what a cut must save, for the layouts with many cells and with few. */
static const double LEAST_GAINS[] = {12, 60};

typedef struct {
    GArray *layout;
    double forecast;
    double toured;
} Candidate;

static TlLaneRules rules_of(const TlScene *scene)
{
    const TlSurvey *survey = scene->survey;

    return (TlLaneRules){
        .spacing = survey->spacing,
        .swath = scene->rig->swath,
        .turn_radius = scene->rig->turn_radius,
        .run_in = survey->run_in,
        .overhang = survey->overhang,
        /* A classic lane is driven from end to end, across any bay. */
        .bridge = survey->order == TL_ORDER_BEST ? scene->swerve_size : INFINITY,
        .is_lone = TRUE,
        .has_anchor = survey->has_anchor,
        .anchor =
            survey->has_anchor ? tl_frame_to_local(scene->frame, survey->anchor) : (TlPoint){0},
    };
}

static GArray *edges_of(const TlRegion *region)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(region);

    for (guint i = polygons->len; i-- > 0;) {
        if (tl_polygon_area(polygons->pdata[i]) < SHRED)
            g_ptr_array_remove_index(polygons, i);
    }
    return tl_edges_of_polygons(polygons);
}

static void cell_clear(gpointer cell)
{
    g_array_unref(((TlCell *)cell)->spans);
}

static GArray *layout_new(void)
{
    GArray *layout = g_array_new(FALSE, FALSE, sizeof(TlCell));

    g_array_set_clear_func(layout, cell_clear);
    return layout;
}

static GArray *add_cell(GArray *layout, const GArray *edges, const TlLaneRules *rules,
                        TlLaneFit fit)
{
    TlCell cell = {fit.strips, tl_strips_cut(&fit.strips, edges, rules->bridge)};

    return g_array_append_val(layout, cell);
}

GArray *tl_layout_at(const TlScene *scene, const TlRegion *ground, double heading)
{
    TlLaneRules rules = rules_of(scene);
    g_autoptr(GArray) edges = edges_of(ground);

    if (edges->len == 0)
        return layout_new();
    return add_cell(layout_new(), edges, &rules, tl_lanes_fit(edges, &rules, heading));
}

/* Headings are compared on a plainer outline; the lanes are then fitted to the true one. */
static guint fit_cell(const TlRegion *cell, const GArray *edges, const TlLaneRules *rules,
                      guint wanted, TlLaneFit *fits)
{
    g_autoptr(TlRegion) plain = tl_region_simplified(cell, rules->spacing / 20);
    g_autoptr(GArray) plain_edges = edges_of(plain);
    guint count =
        tl_lanes_fit_best(plain_edges->len > 0 ? plain_edges : edges, rules, wanted, fits);

    for (guint i = 0; i < count; i++)
        fits[i] = tl_lanes_fit(edges, rules, fits[i].strips.heading);
    return count;
}

static void add_split(GArray *candidates, const GPtrArray *cells, TlLaneRules rules)
{
    Candidate candidate = {layout_new(), 0};

    rules.is_lone = FALSE;
    for (guint i = 0; i < cells->len; i++) {
        g_autoptr(GArray) edges = edges_of(cells->pdata[i]);
        TlLaneFit fit;

        if (edges->len > 0 && fit_cell(cells->pdata[i], edges, &rules, 1, &fit) > 0) {
            add_cell(candidate.layout, edges, &rules, fit);
            candidate.forecast += fit.cost;
        }
    }
    g_array_append_val(candidates, candidate);
}

static void add_splits(GArray *candidates, const TlRegion *ground, const TlLaneRules *rules)
{
    g_autoptr(GPtrArray) outlines = tl_cells_outline(ground, rules);
    guint last_count = 1;

    for (guint i = 0; i < G_N_ELEMENTS(LEAST_GAINS) && outlines != NULL; i++) {
        g_autoptr(GPtrArray) cells =
            tl_cells_split(ground, outlines, rules, LEAST_GAINS[i] * rules->turn_radius);

        if (cells->len == 1 || tl_region_failed(cells->pdata[cells->len - 1]))
            return;
        if (cells->len != last_count)
            add_split(candidates, cells, *rules);
        last_count = cells->len;
    }
}

/* The lanes and a quick tour of them, as if nothing stood in the way. */
static double tour_length(const GArray *layout, const TlLaneRules *rules)
{
    g_autoptr(GArray) poses = g_array_new(FALSE, FALSE, sizeof(TlPose));
    const TlPose world[] = {{.heading = NAN}, {.heading = NAN}};
    double length = 0;

    for (guint c = 0; c < layout->len; c++) {
        const TlCell *cell = &g_array_index(layout, TlCell, c);
        for (guint i = 0; i < cell->spans->len; i++) {
            TlSpan span = g_array_index(cell->spans, TlSpan, i);
            TlPose ends[] = {tl_pose_reversed(tl_strips_pose(&cell->strips, span.strip, span.from)),
                             tl_strips_pose(&cell->strips, span.strip, span.to)};
            g_array_append_vals(poses, ends, 2);
            length += span.to - span.from + 2 * rules->run_in;
        }
    }
    if (poses->len == 0)
        return INFINITY;
    g_array_append_vals(poses, world, 2);

    g_autoptr(TlPorts) ports =
        tl_ports_new((const TlPose *)poses->data, poses->len, rules->turn_radius, NULL, NULL);
    g_autoptr(TlTour) tour = tl_tour_new(ports);
    return length + tl_tour_cost(tour);
}

static void candidate_clear(gpointer candidate)
{
    g_array_unref(((Candidate *)candidate)->layout);
}

static int compare_forecasts(gconstpointer a, gconstpointer b)
{
    double first = ((const Candidate *)a)->forecast, second = ((const Candidate *)b)->forecast;

    return (first > second) - (first < second);
}

typedef struct {
    const TlScene *scene;
    const TlLaneRules *rules;
    Candidate *candidates;
} Contest;

static void tour_candidate(guint index, gpointer data)
{
    const Contest *contest = data;
    Candidate *candidate = &contest->candidates[index];

    if (!tl_scene_is_cancelled(contest->scene))
        candidate->toured = tour_length(candidate->layout, contest->rules);
}

static GArray *pick(const TlScene *scene, GArray *candidates, const TlLaneRules *rules,
                    double ideal, gboolean by_touring)
{
    g_array_sort(candidates, compare_forecasts);

    Candidate *all = (Candidate *)candidates->data;
    double worst = ideal + WORTH_TOURING * fmax(all[0].forecast - ideal, 0);
    guint count = 1, best = 0;

    while (by_touring && count < MIN(candidates->len, MAX_TOURS) && all[count].forecast <= worst)
        count++;
    if (count > 1)
        tl_parallel(count, tour_candidate, &(Contest){scene, rules, all});
    for (guint i = 1; i < count; i++) {
        if (all[i].toured < all[best].toured)
            best = i;
    }
    return g_array_ref(all[best].layout);
}

/* Of the edge of a field that is nearest to `place`. */
static double heading_of_edge(const TlScene *scene, const TlSite *site, TlLonLat place)
{
    TlPoint point = tl_frame_to_local(scene->frame, place);
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));
    double least = INFINITY, heading = 0;

    for (guint i = 0; i < site->shapes->len; i++) {
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(tl_site_shape(site, i), scene->frame);
        if (tl_site_shape(site, i)->role == TL_ROLE_FIELD)
            tl_edges_add_ring(edges, polygon->rings->pdata[0]);
    }
    for (guint i = 0; i < edges->len; i++) {
        TlEdge edge = g_array_index(edges, TlEdge, i);
        double distance = tl_edge_squared_distance_to(edge, point);
        if (distance < least && tl_point_distance(edge.from, edge.to) > 0) {
            least = distance;
            heading = tl_point_heading_to(edge.from, edge.to);
        }
    }
    return heading;
}

GArray *tl_layout_choose(const TlScene *scene, const TlSite *site, const TlRegion *ground,
                         gboolean thorough)
{
    const TlSurvey *survey = scene->survey;

    if (survey->heading_mode == TL_HEADING_FIXED)
        return tl_layout_at(scene, ground, tl_heading_from_compass(survey->heading_deg));
    if (survey->heading_mode == TL_HEADING_EDGE)
        return tl_layout_at(scene, ground, heading_of_edge(scene, site, survey->edge));

    TlLaneRules rules = rules_of(scene);
    g_autoptr(GArray) edges = edges_of(ground);
    if (edges->len == 0)
        return layout_new();

    gboolean is_free = survey->order == TL_ORDER_BEST;
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    TlLaneFit fits[MAX_HEADINGS];
    guint count = fit_cell(ground, edges, &rules, thorough && is_free ? MAX_HEADINGS : 1, fits);

    g_array_set_clear_func(candidates, candidate_clear);
    for (guint i = 0; i < count; i++) {
        Candidate candidate = {add_cell(layout_new(), edges, &rules, fits[i]), fits[i].cost};
        g_array_append_val(candidates, candidate);
    }
    /* A cross-hatch is square to one heading everywhere. */
    if (is_free && !survey->cross_hatch)
        add_splits(candidates, ground, &rules);
    return pick(scene, candidates, &rules, tl_region_area(ground) / rules.spacing,
                thorough && is_free);
}

double tl_layout_heading(const GArray *layout)
{
    double most = -1, heading = 0;

    for (guint c = 0; c < layout->len; c++) {
        const TlCell *cell = &g_array_index(layout, TlCell, c);
        double length = 0;

        for (guint i = 0; i < cell->spans->len; i++)
            length += g_array_index(cell->spans, TlSpan, i).to -
                      g_array_index(cell->spans, TlSpan, i).from;
        if (length > most) {
            most = length;
            heading = cell->strips.heading;
        }
    }
    return heading;
}
